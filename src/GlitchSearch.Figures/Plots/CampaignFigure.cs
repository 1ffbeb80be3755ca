using GlitchSearch.Figures.Drawing;
using GlitchSearch.Searches;
using SkiaSharp;

namespace GlitchSearch.Figures.Plots;

/// <summary>One candidate of a campaign; a repeat is the same source as an earlier one.</summary>
internal readonly record struct CampaignPoint(double Frequency, double TwoF, Verdict Verdict, bool IsRepeat)
{
    public static CampaignPoint Of(FollowUpResult result) =>
        new(result.Best.F0, result.TrackTwoF ?? result.TwoF, result.Verdict, result.SameAs is not null);
}

/// <summary>All the candidates of a campaign, by frequency and verdict.</summary>
internal static class CampaignFigure
{
    // From the back of the figure to its front.
    private static readonly (Verdict Verdict, SKColor Colour, Symbol Symbol)[] Styles =
    [
        (Verdict.Noise, new(0x99, 0x99, 0x99), Symbol.Circle),
        (Verdict.Instrumental, Pen.Purple, Symbol.Cross),
        (Verdict.Inconclusive, Pen.Orange, Symbol.Square),
        (Verdict.Smooth, Pen.Blue, Symbol.Circle),
        (Verdict.Transient, Pen.Green, Symbol.Square),
        (Verdict.Wandering, Pen.SkyBlue, Symbol.Triangle),
        (Verdict.Glitch, Pen.Vermilion, Symbol.Diamond),
    ];

    public static Figure Of(IReadOnlyList<CampaignPoint> points)
    {
        var (low, high) = (points.Min(point => point.Frequency), points.Max(point => point.Frequency));
        var scale = high - low > 1e-3 || high == low ? new(0, 1, "f (Hz)") : Scale.Of("f", "Hz", low, high);
        static double Height(CampaignPoint point) => Math.Log10(Math.Max(point.TwoF, 1));
        List<Layer> repeats = [], layers = [];
        foreach (var (verdict, colour, symbol) in Styles)
        {
            var own = points.Where(point => point.Verdict == verdict).ToLookup(point => point.IsRepeat);
            var count = own[true].Count() + own[false].Count();
            var size = count > 1000 ? 1.8f : count > 100 || verdict == Verdict.Noise ? 3 : 6;
            Dots Marks(bool isRepeat) =>
                new(scale.Map(own[isRepeat].Select(point => point.Frequency)), [.. own[isRepeat].Select(Height)], colour, size, symbol);
            layers.AddRange(count > 0 ? [Marks(false) with { Label = Invariant($"{verdict} ({count})") }] : []);
            repeats.AddRange(own[true].Any() ? [Marks(true) with { Colour = colour.WithAlpha(90), Size = Math.Min(size, 4) }] : []);
        }

        var x = Axis.Around(scale.Map([low, high]), scale.Label, margin: 0.03);
        var y = Axis.Around(points.Select(Height), Scale.TwoF, Ticking.Logarithmic, 0.08);
        return new("The 2F of every candidate against its frequency, by verdict.", [new(x, y, [.. repeats, .. layers])])
        {
            PanelSize = (520, 170),
            Notes = repeats.Count > 0 ? ["A pale mark is the same source as an earlier candidate."] : [],
        };
    }
}
