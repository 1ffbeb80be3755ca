using GlitchSearch.Data;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>The narrow band that one injection needs, so that its cost does not grow with the data around it.</summary>
internal static class InjectionBand
{
    private const double MostDoppler = 1.1e-4;
    private const int Instants = 16;

    // The kernel's 8 bins, 8 more for an SFT's weight, and half of the running median's window.
    private const int MarginBins = 70;

    /// <summary>The frequencies in Hz that the analysis of a box of templates may read.</summary>
    public static Interval Of(TemplateBounds bounds, (double Start, double End) span, double sftDuration)
    {
        var lasting = Enumerable.Range(0, Instants + 1)
            .Select(k => bounds.SpinOfAnyStretch(0, double.Lerp(span.Start, span.End, (double)k / Instants)))
            .Aggregate((x, y) => x.Union(y));
        var decays = bounds.Glitches.SelectMany(glitch => glitch.Decays).Sum(decay => Math.Abs(decay.F0.Largest))
            + bounds.OngoingDecays.Sum(each => Math.Abs(each.Decay.F0));
        var (slowest, fastest) = bounds.Wander?.FrequencyRange(span.Start, span.End) ?? default;
        var orbit = bounds.Orbit is { } o ? Math.Tau * o.Asini.High / o.Period.Low / (1 - o.Eccentricity.High) : 0;
        var margin = (MostDoppler + orbit) * lasting.High + decays + Math.Max(-slowest, fastest) + MarginBins / sftDuration;
        return new(Math.Max(0, lasting.Low - margin), lasting.High + margin);
    }

    /// <summary>That band of the data, as far as there is data. Heterodyned data belongs to one star, and stays whole.</summary>
    public static SftData Load(BandSource source, Interval band, RunContext context)
    {
        var data = source.Load(band.Low, band.High, context with { Progress = null });
        var first = (int)Math.Max(data.FirstBin, Math.Floor(band.Low * data.SftDuration));
        var count = (int)Math.Min(data.FirstBin + data.BinCount - 1, Math.Ceiling(band.High * data.SftDuration)) - first + 1;
        if (data.Heterodyne is not null || count == data.BinCount || count < RunningMedian.Window)
        {
            return data;
        }

        return data.WithSeries(data.Series.Select(Cut), first);

        SftSeries Cut(SftSeries series)
        {
            var bins = new float[2 * count * series.Count];
            for (var sft = 0; sft < series.Count; sft++)
            {
                series.Row(sft).Slice(2 * (first - data.FirstBin), 2 * count).CopyTo(bins.AsSpan(2 * count * sft));
            }

            return new(series.Detector, series.Times, bins, series.Window);
        }
    }
}
