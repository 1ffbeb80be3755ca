using GlitchSearch.Data;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Figures.Plots;

/// <summary>Expresses a known signal in the terms of a search.</summary>
internal static class KnownSignal
{
    /// <summary>The same wave at another reference time, with glitches before the data in its spins and later ones left out.</summary>
    public static Template During(Template signal, SftData data, double referenceTime)
    {
        var earlier = signal.GlitchesBy(data.StartTime);
        return new(signal.SpinsAfter(earlier, referenceTime), signal.Sky, referenceTime, signal.Glitches.Skip(earlier).Where(g => g.Time < data.EndTime));
    }

    /// <summary>The true value of a parameter, or NaN where the signal has none: a search for other glitches than it has.</summary>
    public static double Value(Template? signal, SearchResult result, Parameter parameter)
    {
        if (signal is null)
        {
            return double.NaN;
        }

        var truth = During(signal, result.Data, result.Space.ReferenceTime);
        return parameter.Kind is not (ParameterKind.GlitchTime or ParameterKind.Jump) || truth.Glitches.Count == result.Space.Glitches.Count ? parameter.ValueIn(truth)
            : parameter.Kind == ParameterKind.Jump && truth.Glitches.Count == 0 ? 0 : double.NaN;
    }

    /// <summary>The barycentric frequency at a GPS time, with every jump up to then.</summary>
    public static double Frequency(Template template, double time) => template.SpinsAfter(template.GlitchesBy(time), time)[0];

    /// <summary>The same angle within half a turn of <paramref name="centre"/>; any other value as it is.</summary>
    public static double Near(Parameter parameter, double value, double centre) =>
        parameter.Kind is ParameterKind.Alpha or ParameterKind.PhaseJump ? value - Math.Tau * Math.Round((value - centre) / Math.Tau) : value;

    /// <summary>Evenly spaced times from start to end, with a pair at each glitch so that a track steps there.</summary>
    public static double[] TrackTimes(IEnumerable<Glitch> glitches, double start, double end) =>
    [
        .. Enumerable.Range(0, 801).Select(i => start + (end - start) * i / 800)
            .Concat(glitches.SelectMany(g => new[] { g.Time - 1e-3, g.Time }).Where(t => t > start && t < end)).Order(),
    ];
}
