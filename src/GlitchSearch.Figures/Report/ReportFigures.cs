using GlitchSearch.Figures.Drawing;
using GlitchSearch.Figures.Plots;
using GlitchSearch.Searches;
using SkiaSharp;

namespace GlitchSearch.Figures.Report;

/// <summary>The figures that a report shows of each result, as images within the page.</summary>
internal static class ReportFigures
{
    private const float ScreenPixelsPerPoint = 1.45f, Oversampling = 1.5f;

    private const int Quality = 75;

    // Below the residuals, one large figure and five small ones fill three rows of the page.
    private const int MostFigures = 7;

    // Beyond so many parameters, a glitch shows only its epoch and its jump.
    private const int MostMarginals = 20;

    // A larger corner plot would fill the screen, half of it with its empty triangle.
    private const int MostInCorner = 5;

    public static FigureKind[] KindsOf(object source)
    {
        var kinds = source is not UpperLimitResult[] && FigureCatalog.DataOf(source) is null ? [] : FigureCatalog.KindsOf(source, new());
        FigureKind[] Those(params FigureKind[] wanted) => [.. wanted.Where(kinds.Contains).Distinct().Take(MostFigures)];

        // With several detectors, each one's 2F says more than their sum.
        var cumulative = kinds.Contains(FigureKind.Detectors) ? FigureKind.Detectors : FigureKind.Cumulative;
        return source switch
        {
            FollowUpResult { Verdict: Verdict.Noise } => Those(FigureKind.Ladder, FigureKind.OffSource),
            FollowUpResult { Verdict: Verdict.Instrumental } => Those(FigureKind.Spectrogram, cumulative, FigureKind.SlidingWindow),
            FollowUpResult result => Those(
                FigureKind.Residuals,
                FigureCatalog.Preferred(result).Parameters.Length > MostInCorner ? FigureKind.Marginals : kinds[0],
                FigureKind.Ladder,
                FigureKind.SlidingWindow,
                FigureKind.Cumulative,
                cumulative,
                FigureKind.OffSource,
                FigureKind.GlitchCount),
            McmcResult { Parameters.Length: > 0 } => [kinds[0], FigureKind.Traces, FigureKind.Cumulative],
            TransientSearchResult => Those(FigureKind.Map, FigureKind.Corner, cumulative, FigureKind.OffSource),
            NarrowBandResult or UpperLimitResult[] => Those(FigureKind.Band, FigureKind.Limits, FigureKind.Efficiency),
            SearchResult => [.. kinds.Take(1).Union([FigureKind.Cumulative])],
            TemplateCountResult => [],
            _ => [.. kinds.Take(1)],
        };
    }

    /// <summary>The figures of some results, by the index of each.</summary>
    public static ILookup<int, (FigureKind Kind, Html Markup)> Draw(IEnumerable<(int Index, object Source)> results, RunContext context)
    {
        var jobs =
            results.SelectMany(result => KindsOf(result.Source), (result, kind) => (result.Index, result.Source, Kind: kind)).ToArray();
        var figures = new Html[jobs.Length];
        var done = 0;
        context.For(jobs.Length, i =>
        {
            figures[i] = Draw(jobs[i].Source, jobs[i].Kind, context.Inner);
            context.Report("Drawing the figures", (double)Interlocked.Increment(ref done) / jobs.Length);
        });
        return jobs.Zip(figures).ToLookup(pair => pair.First.Index, pair => (pair.First.Kind, pair.Second));
    }

    /// <summary>A figure as an image with its caption.</summary>
    public static Html Markup(Figure figure, RunContext context)
    {
        var page = Page.Fit(figure);
        using var bitmap = FigureFile.Rasterise(page, ScreenPixelsPerPoint * Oversampling, context.Cancellation);
        using var image = bitmap.Encode(SKEncodedImageFormat.Webp, Quality);
        var width = (int)(page.Width * ScreenPixelsPerPoint);
        var height = (int)(page.Height * ScreenPixelsPerPoint);
        return Html.Of($"""
            <figure class="{SizeOf(width, height)}"><img width="{width}" height="{height}" loading="lazy" alt="{figure.Description}"
            src="data:image/webp;base64,{Convert.ToBase64String(image.AsSpan())}">
            <figcaption>{figure.Description}</figcaption></figure>
            """);
    }

    private static string[] ChosenParameters(object source)
    {
        var all = (source is FollowUpResult result ? FigureCatalog.Preferred(result) : source as McmcResult)?.Parameters ?? [];
        var chief = all.Where(each => !each.Info.OfGlitch || each is { Kind: ParameterKind.GlitchTime or ParameterKind.Jump, Order: 0 });
        return all.Length > MostMarginals ? [.. chief.Select(each => each.Name)] : [];
    }

    // The cells of the page's grid that a figure of so many pixels takes: one, two by one, two by two, or a whole row.
    private static string SizeOf(int width, int height) =>
        width > 900 ? "whole" : width <= 580 ? "small" : height > 500 ? "large" : "wide";

    // A figure that cannot be made, such as a window that leaves the data's band, must not cost the report.
    private static Html Draw(object source, FigureKind kind, RunContext context)
    {
        try
        {
            PlotOptions options = new() { Truth = FigureCatalog.DataOf(source)?.Signal, Parameters = ChosenParameters(source), Context = context };
            return Markup(FigureCatalog.Make(source, kind, options), context);
        }
        catch (InputException e)
        {
            return Html.Of($"<p class=\"data\">No {kind.ToString()} figure: {e.Message}</p>");
        }
    }
}
