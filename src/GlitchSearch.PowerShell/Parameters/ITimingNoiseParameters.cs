namespace GlitchSearch.PowerShell;

/// <summary>The strengths of timing noise: values in a simulation, priors in a follow-up, and distributions in a study.</summary>
internal interface ITimingNoiseParameters
{
    /// <summary>
    /// The strength of a random walk in the wave's frequency, in Hz per root second. The Crab's wave has about 1.6e-11.
    /// </summary>
    /// <template>The walk is drawn from -Seed, and the spins hold at the reference time. The default is none.</template>
    /// <search>For candidates it is the follow-up's prior: a value, 0 for none, or a range whose decades are equally likely. A study draws
    /// it for each signal from a value, a range or a prior.</search>
    [Parameter, ValidateNotNull]
    object? TimingNoise { get; set; }

    /// <summary>The strength of a random walk in the wave's spin-down, in Hz/s per root second.</summary>
    /// <template>The default is none.</template>
    /// <search>For candidates it is the follow-up's prior: a value, 0 for none, or a range whose decades are equally likely. A study draws
    /// it for each signal from a value, a range or a prior.</search>
    [Parameter, ValidateNotNull]
    object? SpinDownNoise { get; set; }
}
