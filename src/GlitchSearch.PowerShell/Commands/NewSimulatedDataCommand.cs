using GlitchSearch.Data;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>Simulates SFTs of Gaussian noise with a glitching signal, or injects a signal into data.</summary>
/// <remarks>
/// <para>By default the data is 50 days of H1 from GPS 1000000000, in SFTs of 1800 s, with a noise level of 1e-22 per root
/// hertz. The band fits the signal and the default searches around it. Without -H0 the data is noise alone, around -F0 or
/// between -MinFrequency and -MaxFrequency.</para>
/// <para>Data that is piped in keeps its noise, gaps and band, and a copy of it gets the signal.</para>
/// <para>The data remembers the signal, so later commands need no template. Its Origin property holds the command that gives
/// the same data again.</para>
/// </remarks>
/// <example>
/// <code>
/// New-SimulatedData -F0 30 -F1 -1e-10 -Alpha 83.6292deg -Delta 22.0144deg -H0 5e-24 -Duration 50d `
///     -GlitchTime 25d -DeltaF0 5e-6 -Seed 1
/// </code>
/// <para>The paper's example: a glitch of 5e-6 Hz halfway through 50 days.</para>
/// </example>
/// <example>
/// <code>
/// New-SimulatedData -F0 100 -Alpha 4.28 -Delta -0.27 -H0 1e-23 -Duration 5d -SftDuration 300 -OrbitAsini 1.4 -OrbitPeriod 19h `
///     -OrbitTasc 1d -GlitchTime 2d -DeltaF0 1e-5 -DecayF0 5e-6 -DecayTime 1d
/// </code>
/// <para>A star in a circular orbit, with a glitch of which a third recovers.</para>
/// </example>
/// <example>
/// <code>
/// New-SimulatedData -F0 60 -F1 -7e-10 -Alpha 1.46 -Delta 0.38 -H0 5e-24 -Duration 100d -TimingNoise 1e-10 -Seed 1
/// </code>
/// <para>A star with six times the Crab's timing noise. The Wander property of the data's Signal holds the phase that was drawn.</para>
/// </example>
/// <example>
/// <code>
/// New-SimulatedData -MinFrequency 100 -MaxFrequency 100.1 -SqrtSn @{ H1 = 1e-23; L1 = 2e-23 } -StartTime 2019-04-01 -Duration 5d
/// </code>
/// <para>Noise alone in two detectors.</para>
/// </example>
/// <example>
/// <code>
/// Import-Sft ./sfts/*.sft |
///     New-SimulatedData -F0 30.01 -Alpha 1 -Delta -0.5 -H0 1e-23 -GlitchTime 3d, 7d -DeltaF0 1e-5, 2e-5 |
///     Get-FStatistic
/// </code>
/// <para>Injects a signal with two glitches into data from files, and measures it.</para>
/// </example>
[Cmdlet(VerbsCommon.New, "SimulatedData")]
[OutputType(typeof(SftData))]
public sealed partial class NewSimulatedDataCommand
    : TemplateCmdlet, IAmplitudeParameters, ITimingNoiseParameters, ISimulationParameters, ISeedParameters
{
    /// <summary>Data to inject the signal into, or a candidate to simulate.</summary>
    [Parameter(ValueFromPipeline = true), ValidateNotNull]
    public object? InputObject { get; set; }

    /// <summary>Data to inject the signal into.</summary>
    [Parameter, ValidateNotNull]
    public object? Data { get; set; }

    /// <summary>The window of the SFTs to inject into, where they do not state it: Rectangular, Hann or 'Tukey 0.001'.</summary>
    [Parameter, ValidateNotNull]
    public object? Window { get; set; }

    private SpinWalk Walk =>
        new(Given.Read(nameof(TimingNoise), Values.Number) ?? 0, Given.Read(nameof(SpinDownNoise), Values.Number) ?? 0);

    private protected override void Process()
    {
        var hasOnlyEpochs = GlitchTime is not null && Values.Items(GlitchTime).Length > 0 && !Given.Without(nameof(GlitchTime)).HasGlitch;
        if (hasOnlyEpochs && Candidate is null && Values.Unwrap(InputObject) is null or SftData)
        {
            Warn("GlitchTime is given without a jump, so the signal does not change there. Give -DeltaF0.");
        }

        var injects = Data is not null || Values.Unwrap(InputObject) is SftData;
        foreach (var source in GivenCandidates)
        {
            WriteObject(injects ? Inject(AnalysisInput.Of(Data, InputObject), source) : Simulate(source));
        }
    }

    private SftData Simulate(object? source)
    {
        if (Window is not null)
        {
            throw new InputException(
                "Window describes data that a signal is injected into; simulated SFTs are rectangular. Leave out -Window.");
        }

        var settings = Simulations.Read(Given, Paths, Context);
        var span = TimeRange.Of(settings);
        var candidate = Candidates.Combine(Given, span, source, InputObject);
        var isNoise = !(candidate.H0 is { } h0 && h0 != 0);
        var onlyBand = isNoise && (candidate.Alpha is null || candidate.Delta is null);
        var signal = isNoise && candidate.Spins.Count == 0
            ? null
            : SignalOf(onlyBand ? candidate with { Alpha = 0, Delta = 0 } : candidate, span);
        if (candidate is { H0: null, Glitches.Count: > 0 })
        {
            Warn(
                "H0 is not given, so the data is noise alone and holds no glitch. "
                + "Give -H0 for a signal, or -H0 0 if noise is what you want.");
        }

        var seed = Seed ?? DrawSeed();
        if (Walk != new SpinWalk() && candidate.H0 is null)
        {
            throw new InputException("TimingNoise and SpinDownNoise describe a signal, but H0 is not given. Give -H0, or leave them out.");
        }

        var wandering = signal is null ? null : Walk.AddTo(signal, span.Start, span.End, seed);
        var data = Run(context => Simulator.Simulate(settings, wandering, seed, context));
        data = onlyBand ? data with { Signal = null } : data;
        return data with { Origin = SimulationOrigin.Of(data with { Signal = onlyBand ? null : signal }, settings, Walk, Given, Paths, seed) };
    }

    private SftData Inject(AnalysisInput input, object? source)
    {
        if (Blocks.Names<ISimulationParameters>().FirstOrDefault(IsGiven) is { } name)
        {
            throw new InputException(
                $"{name} cannot be changed in data that exists: an injection keeps its detectors, times, band and noise. "
                + $"Leave out -{name}.");
        }

        // Noise simulated around a template lends that template, and heterodyned data its star; an earlier signal lends nothing.
        var blank = input.Data.Signal is { H0: 0 } ? input.Data.Signal : null;
        var candidate = Candidates.Combine(Given, input.Span, input.Data.Heterodyne?.Candidate, blank, source, input.Item);
        var signal = SignalOf(
            candidate.H0 is not (null or 0) || H0 is not null ? candidate : throw Signals.Candidate.Missing(nameof(H0)), input.Span);
        var seed = Walk == new SpinWalk() ? 0 : Seed ?? DrawSeed();
        var wandering = Walk.AddTo(signal, input.Span.Start, input.Span.End, seed);
        var data = Run(context => Simulator.Inject(WindowArgument.Apply(input.Data, Window), wandering, context));
        if (data.Warnings.Contains(SftTaper.UnknownWarning))
        {
            Warn(SftTaper.UnknownWarning);
        }

        var origin = SimulationOrigin.OfInjection(input.Data, signal, Walk, seed);
        return data with { Origin = origin.Length > 0 ? origin + WindowArgument.Text(Window) : "" };
    }

    private Signal SignalOf(Candidate candidate, TimeRange span) =>
        new(TemplateOf(candidate, span), Candidates.AmplitudeOf(candidate) ?? new(0));
}
