using GlitchSearch.Data;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Formats.Results;

/// <summary>The bins of one data set that a result needs in order to be computed again, drawn and searched further.</summary>
internal sealed class ResultBand(SftData data, RunContext context)
{
    // Half the running median, the bins that an SFT's weight averages over, and the range of a sliding window's figure.
    private const int Margin = RunningMedian.Window / 2 + 8 + 6;

    // A search that the result is piped into allows, by default, for jumps of this size in Hz.
    private const double Jumps = 1e-4;

    private SftLayout? _layout;

    private BinRange Whole => new(data.FirstBin, data.FirstBin + data.BinCount - 1);

    /// <summary>The bins of a result; all of them for anything else, such as the data itself.</summary>
    public BinRange BinsOf(object item)
    {
        // The few bins of heterodyned data belong to one star.
        if (data.Heterodyne is not null)
        {
            return Whole;
        }

        Interval[] parts;
        try
        {
            parts = PartsOf(item);
        }
        catch (InputException)
        {
            // The result does not fit its data, as one that a program has edited may not. Nothing is cut then.
            return Whole;
        }

        if (parts.Length == 0)
        {
            return Whole;
        }

        var margin = Margin + Jumps * data.SftDuration;
        var first = Math.Max(Whole.First, Math.Floor(parts.Min(part => part.Low) - TemplateBounds.BinsBelow - margin));
        var last = Math.Min(Whole.Last, Math.Ceiling(parts.Max(part => part.High) + TemplateBounds.BinsAbove + margin));
        return first <= last ? new((int)first, (int)last) : Whole;
    }

    // In bins.
    private Interval[] PartsOf(object item) => item switch
    {
        FollowUpResult result => [FollowUpBand(result), .. Track(result.Space.Bounds()), .. Track(TemplateBounds.Of(TimingSolution.TrackOf(result)))],
        TransientSearchResult result => [.. result.Band.Select(frequency => new Interval(frequency * data.SftDuration))],
        SearchResult result => Track(result.Space.Bounds()),
        TemplateCountResult result => Track(result.Space.Bounds()),
        SlidingWindowResult result => [.. Slid(result).SelectMany(template => Track(TemplateBounds.Of(template)))],
        TemplateResult result => Track(TemplateBounds.Of(result.Template.With(TimingSolution.WanderOf(result)))),
        _ => [],
    };

    private Interval FollowUpBand(FollowUpResult result)
    {
        var request = result.Request with { Candidate = result.Request.Candidate ?? result.Candidate };
        return FollowUp.Band(request, result.Settings, data.StartTime, data.EndTime, data.SftDuration) * new Interval(data.SftDuration);
    }

    // The template with its glitches and without, at each end of the range and at some values between.
    private static IEnumerable<Template> Slid(SlidingWindowResult result)
    {
        var values = result.Values;
        var templates = Enumerable.Range(0, 9).Select(k => result.Parameter.With(result.Template, values[(values.Length - 1) * k / 8]));
        return templates.Append(result.Template).SelectMany(template => new[] { template, new Template(template) { Glitches = [] } });
    }

    private Interval[] Track(TemplateBounds bounds) => bounds.Track(_layout ??= new(data, context));
}
