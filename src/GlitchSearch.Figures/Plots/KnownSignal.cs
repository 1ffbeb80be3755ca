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
        var inside = signal.Between(data.StartTime, data.EndTime);
        return new(inside) { Spins = inside.SpinsAfter(0, referenceTime), ReferenceTime = referenceTime };
    }

    /// <summary>The true value of a parameter, or NaN where the signal has none: a search for other glitches than it has.</summary>
    public static double Value(Template? signal, SearchResult result, Parameter parameter)
    {
        if (signal is null)
        {
            return double.NaN;
        }

        var truth = During(signal, result.Data, result.Space.ReferenceTime);
        var info = parameter.Info;
        if (info.OfGlitch && truth.Glitches.Count != result.Space.Glitches.Count)
        {
            return info.Quantity == ParameterQuantity.Frequency && truth.Glitches.Count == 0 ? 0 : double.NaN;
        }

        // An epoch of the orbit comes again with each of the signal's own periods.
        var value = parameter.ValueIn(truth);
        return info.PeriodKind is { } kind ? Nearest(value, parameter.ValueIn(result.Best), Parameter.Of(kind).ValueIn(truth)) : value;
    }

    /// <summary>The barycentric frequency at a GPS time, with the orbit and every jump and decay up to then.</summary>
    public static double Frequency(Template template, double time) => template.Phase(time).Frequency;

    /// <summary>False before the start and after the end of a transient.</summary>
    public static bool IsOn(Template template, double time) => template.Transient is not { } window || window.Weight(time) > 0;

    public static Template WithoutGlitches(Template template) => new(template) { Glitches = [] };

    /// <summary>The same angle within half a turn of <paramref name="centre"/>; any other value as it is.</summary>
    public static double Near(Parameter parameter, double value, double centre) =>
        parameter.Info.Period is { } period ? Nearest(value, centre, period) : value;

    /// <summary>Evenly spaced times from start to end, with a pair at each glitch so that a track steps there.</summary>
    public static double[] TrackTimes(IEnumerable<Glitch> glitches, double start, double end) =>
    [
        .. Enumerable.Range(0, 801).Select(i => start + (end - start) * i / 800)
            .Concat(glitches.SelectMany(g => new[] { g.Time - 1e-3, g.Time }).Where(t => t > start && t < end)).Order(),
    ];

    private static double Nearest(double value, double centre, double period) => value - period * Math.Round((value - centre) / period);
}
