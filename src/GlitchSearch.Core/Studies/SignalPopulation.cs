using GlitchSearch.Sampling;
using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>One signal of a study, with the values that were drawn for it by the names of their columns.</summary>
internal sealed record DrawnSignal(long Seed, Signal Signal, (string Name, object Value)[] Columns);

/// <summary>Draws the signals of a study. Each depends only on the study's seed and its own index.</summary>
internal static class SignalPopulation
{
    private const double Year = 365.25 * Durations.Day;

    // Apart from the streams of the detectors' noise and of the timing noise.
    private const long ParameterStream = -2, CountStream = -4;

    /// <summary>The distributions of the phase parameters, for signals with so many glitches where a rate decides that.</summary>
    public static SearchSpace SpaceOf(StudySettings study, int glitches = 1)
    {
        var (start, end) = study.Span;
        var signals = study.Signals;
        if (study.GlitchesPerYear is { } rate)
        {
            // Beyond this mean, more than one signal in 300 would exceed the glitches that a signal may have.
            InputException.RequireBetween(rate, 0, Math.Floor(10 * 4 * Year / (end - start)) / 10, "For data of this span, GlitchesPerYear");
            if (signals.GlitchCount is not null || signals.Priors().Any(each => each.Priors.Count > 1))
            {
                throw new InputException("GlitchesPerYear draws the number of each signal's glitches. "
                    + "Leave out GlitchCount, and give one range for all glitches.");
            }

            signals = signals.GlitchTime.Count > 0 ? signals : signals with { GlitchTime = [Prior.Uniform(start, end)] };
            signals = signals.PriorsOf(ParameterKind.Jump).Count > 0 ? signals : signals.With(ParameterKind.Jump, [Prior.GlitchPopulation()]);
            signals = signals with { GlitchCount = glitches };
        }

        return SpaceResolver.Resolve(signals, start, end, null, boxed: false);
    }

    public static DrawnSignal Draw(StudySettings study, int index)
    {
        // Seeds stay below 2^53, so that they survive a spreadsheet or JSON.
        var seed = RandomStream.Derive(study.Seed, index) >> 16;
        var (start, end) = study.Span;
        var random = new RandomStream(seed, ParameterStream);
        var map = new ParameterMap(SpaceOf(study, GlitchCount((study.GlitchesPerYear ?? 0) * (end - start) / Year, seed)));
        var values = map.Medians();
        map.Draw(ref random, values);
        if (study.IsotropicSky && map.Space.Delta is { Kind: PriorKind.Uniform } range)
        {
            ref var delta = ref values[map.AlphaIndex + 1];
            delta = Math.Asin(double.Lerp(Math.Sin(range.Minimum), Math.Sin(range.Maximum), range.Cumulative(delta)));
        }

        var amplitude = new Amplitude(
            study.H0.Quantile(random.NextDouble()),
            study.CosIota.Quantile(random.NextDouble()),
            study.Psi.Quantile(random.NextDouble()),
            study.Phi0.Quantile(random.NextDouble()));
        var walk = new SpinWalk(
            study.TimingNoise?.Quantile(random.NextDouble()) ?? 0, study.SpinDownNoise?.Quantile(random.NextDouble()) ?? 0);
        var signal = walk.AddTo(new(map.ToTemplate(values), amplitude), start, end, seed);
        return new(seed, signal,
        [
            .. study.GlitchesPerYear is null ? Columns(map.Parameters, signal) : ColumnsOfLargestGlitch(study, signal),
            ("ReferenceTime", signal.ReferenceTime),
            ("H0", signal.H0),
            ("CosIota", signal.CosIota),
            ("Psi", signal.Psi),
            ("Phi0", signal.Phi0),
            .. (study.TimingNoise ?? study.SpinDownNoise) is null
                ? Array.Empty<(string, object)>()
                : [(nameof(walk.TimingNoise), walk.TimingNoise), (nameof(walk.SpinDownNoise), walk.SpinDownNoise)],
        ]);
    }

    // The events of a Poisson process, counted by their waiting times.
    private static int GlitchCount(double mean, long seed)
    {
        var random = new RandomStream(seed, CountStream);
        var count = 0;
        for (var waited = -Math.Log(random.NextDouble()); waited < mean && count < Limits.Glitches; count++)
        {
            waited -= Math.Log(random.NextDouble());
        }

        return count;
    }

    private static IEnumerable<(string, object)> Columns(Parameter[] parameters, Template signal) =>
        parameters.Select(parameter => (parameter.Name, (object)parameter.ValueIn(signal)));

    // Every row has the same columns, however many glitches its signal has.
    private static IEnumerable<(string, object)> ColumnsOfLargestGlitch(StudySettings study, Signal signal)
    {
        var largest = signal.Glitches.OrderByDescending(glitch => Math.Abs(glitch.Jump(0))).Take(1).Freeze();
        return Columns(new ParameterMap(SpaceOf(study)).Parameters, new Template(signal) { Glitches = largest })
            .Append(("InjectedGlitchCount", (long)signal.Glitches.Count));
    }
}
