using GlitchSearch.Searches;

namespace GlitchSearch.Figures.Tables;

/// <summary>What a paper says of a search that found nothing, as rows of tables.</summary>
internal static class LimitRows
{
    public static TableRow Of(UpperLimitResult limit)
    {
        // The edges of a band have the digits that tell them apart.
        var width = limit.MaxFrequency - limit.MinFrequency;
        var decimals = width > 0 ? Math.Clamp(2 - (int)Math.Floor(Math.Log10(width) + 1e-6), 1, 12) : 4;
        return new(limit.Duration is null
            ? "Upper limits on the amplitude, by band."
            : "Upper limits on the amplitude of a transient, by duration.",
        [
            (Heading.Name, Words.Of(limit.Name)),
            (Heading.Of("From", "Hz"), Rounded.Fixed(limit.MinFrequency, decimals)),
            (Heading.Of("To", "Hz"), Rounded.Fixed(limit.MaxFrequency, decimals)),
            (Heading.Symbol("τ", @"\tau", "d"), Rounded.Of(limit.Duration / Durations.Day)),
            (Heading.Symbol("Threshold 2F", @"2\mathcal{F}_\mathrm{th}"), Rounded.Fixed(limit.Threshold, 1)),
            (Heading.Limit(limit.Confidence), (Cell?)Rounded.Of(limit.H0, limit.H0Error) ?? new Words("none")),
            (Heading.Of("Depth").In("1/√Hz", "Hz$^{-1/2}$"), Scaled(limit.Depth, limit)),
            (Heading.Ellipticity, Scaled(limit.Ellipticity, limit)),
            (Heading.Symbol("Spin-down limit", @"h_0^\mathrm{sd}"), Rounded.Of(limit.SpinDownLimit, digits: 2)),
            (Heading.SpinDownRatio, Scaled(limit.SpinDownRatio, limit)),
            (Heading.Symbol("Age limit", @"h_0^\mathrm{age}"), Rounded.Of(limit.AgeLimit, digits: 2)),
            (Heading.Symbol("Energy limit", @"h_0^\mathrm{energy}"), Rounded.Of(limit.EnergyLimit, digits: 2)),
        ]);
    }

    public static TableRow Of(NarrowBandResult result) => new("The loudest template of each narrow-band search, and the limit on its band.",
    [
        (Heading.Name, Words.Of(result.Name)),
        (Heading.Frequency, Rounded.Of(result.Best.F0, digits: 10)),
        (Heading.Of("Width"), Rounded.Of(result.Width, digits: 2)),
        (Heading.Of("Templates"), Rounded.Fixed(result.TemplateCount, 0)),
        (Heading.TwoF, Rounded.Fixed(result.TwoF, 1)),
        (Heading.FalseAlarm, Rounded.Probability(result.FalseAlarmProbability)),
        (Heading.Limit(result.Limit?.Confidence ?? 0.95), Rounded.Of(result.UpperLimit, result.UpperLimitError)),
        (Heading.Ellipticity, Scaled(result.Ellipticity, result.Limit)),
        (Heading.SpinDownRatio, Scaled(result.SpinDownRatio, result.Limit)),
    ]);

    public static TableRow Of(FalseDismissalResult result) =>
        new("The share of injected signals that the follow-up lost, with its 90 % interval.",
    [
        (Heading.Name, Words.Of(result.Name)),
        (Heading.Of("Injections"), Rounded.Fixed(result.Count, 0)),
        (Heading.Of("Lost"), Rounded.Fixed(result.Lost, 0)),
        (Heading.Of("False dismissal"), Rounded.Of(result.FalseDismissal, result.FalseDismissalError)),
        (Heading.Of("From"), Rounded.Of(result.Lower90, digits: 2)),
        (Heading.Of("To"), Rounded.Of(result.Upper90, digits: 2)),
    ]);

    // What is proportional to the limit, or to its inverse, has the same relative error.
    private static Rounded? Scaled(double? value, UpperLimitResult? limit) => Rounded.Of(value, value * limit?.H0Error / limit?.H0);
}
