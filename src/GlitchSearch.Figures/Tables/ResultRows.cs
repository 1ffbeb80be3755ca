using GlitchSearch.Data;
using GlitchSearch.Figures.Report;
using GlitchSearch.Formats;
using GlitchSearch.Searches;
using Entry = (GlitchSearch.Figures.Tables.Heading Heading, GlitchSearch.Figures.Tables.Cell? Cell);

namespace GlitchSearch.Figures.Tables;

/// <summary>A row of the table that has a caption. A cell that does not apply is null.</summary>
internal sealed record TableRow(string Caption, IReadOnlyList<Entry> Cells);

/// <summary>What a paper says of each kind of result, as rows of tables.</summary>
internal static class ResultRows
{
    private const string Verdicts = "The verdict on each candidate.";

    public static TableRow Failure(string name) =>
        new(Verdicts, [(Heading.Name, Words.Of(name)), (Heading.Of("Verdict"), new Words(Sections.Failed))]);

    /// <summary>The rows of data or a result, which is the one with this number in its list; null for any other object.</summary>
    public static TableRow[]? Of(object source, int number) => source switch
    {
        FollowUpResult r => FollowUp(r, number),
        AmplitudePosteriorResult r => [Amplitudes(r)],
        UpperLimitResult r => [LimitRows.Of(r)],
        NarrowBandResult r => [LimitRows.Of(r)],
        FalseDismissalResult r => [LimitRows.Of(r)],
        BayesFactorResult r => Search("Bayes factors of glitches against a smooth signal", r, number,
            (Heading.Of("Glitches"), Whole(r.GlitchCount)), (Heading.Symbol("ln B", @"\ln B"), Rounded.Of(r.LnBayesFactor, r.LnError))),
        TransientSearchResult r => Search("The loudest transient of each search", r, number,
            (Heading.Symbol("ln B", @"\ln B_\mathrm{tS/G}"), Rounded.Fixed(r.LnBtSG, 1)),
            (Heading.FalseAlarm, Rounded.Probability(r.FalseAlarmProbability))),
        SearchResult r => Search("The loudest template of each search", r, number),
        TimingResidualResult r => Search("The timing residuals of each template", r, number,
            (Heading.Of("Rms", "rad"), Rounded.Of(r.PhaseRms)),
            (Heading.Symbol("Reduced χ²", @"\chi^2_\mathrm{red}"), Rounded.Of(r.ReducedChiSquared))),
        PredictedFStatisticResult r => Search("The predicted statistic of each signal", r, number, (Heading.Of("SNR"), Rounded.Of(r.Snr))),
        TemplateResult r => Search("The statistic of each template", r, number),
        SftData data => [.. data.Series.Select(series => Data(data, series))],
        _ when SearchSummary.CanSummarise(source) => [Summary(source)],
        _ => null,
    };

    private static Rounded? Whole(double? count) => Rounded.Fixed(count, 0);

    private static TableRow[] FollowUp(FollowUpResult result, int number)
    {
        Entry name = (Heading.Name, Words.Of(result.Name) ?? new(Invariant($"{number}")));
        var isSignal = FollowUpSection.MayBeSignal(result.Verdict);
        var values = new Estimates(result);
        var verdict = new TableRow(Verdicts,
        [
            name,
            (Heading.Of("Verdict"), new Words(result.Verdict.ToString())),
            (Heading.Of("Glitches"), isSignal ? Whole(result.GlitchCount) : null),
            (Heading.Frequency, isSignal ? values.Of(Parameter.Of(ParameterKind.Spin)) : Rounded.Fixed(result.Best.F0, 6)),
            (Heading.TwoF, Rounded.Fixed(result.TrackTwoF ?? result.TwoF, 1)),
            (Heading.FalseAlarm, Rounded.Probability(result.FalseAlarmProbability)),
            (Heading.Of("Same as"), Words.Of(result.SameAs)),
        ]);
        if (!isSignal || result.SameAs is not null)
        {
            return [verdict];
        }

        // The interval's half width is 1.645 standard deviations of a normal.
        var noiseError = result.TimingNoiseInterval is [var low, var high] ? (high - low) / 3.29 : 0;
        var noise = result is { Verdict: not Verdict.Wandering, TimingNoiseInterval: [var least, > 0 and var most] } && least < 0.1 * most
            ? Rounded.Of(most, digits: 2)! with { Relation = "<" }
            : Rounded.Of(result.TimingNoise, noiseError, digits: 2);
        return
        [
            verdict,
            new("The distinct sources.", [name, .. Star(values)]),
            new("The amplitude and the timing noise of each source, and the smallest glitch that would have been found nine times in ten.",
            [
                name,
                (Heading.H0, Rounded.Of(result.H0, result.H0Error)),
                (Heading.Of("Timing noise").In("Hz/√s", @"Hz\,s$^{-1/2}$"), noise),
                (Heading.Of("Smallest glitch", "Hz"), Rounded.Of(result.SmallestGlitch, digits: 2)),
            ]),
            .. Glitches("The glitches of each source.", values, name),
        ];
    }

    private static TableRow[] Search(string subject, AnalysisResult result, int number, params Entry[] figures)
    {
        var summary = SearchSummary.Of(result, forSpreadsheet: false).ToDictionary();
        Entry name = (Heading.Name, Words.Of(summary["Name"] as string) ?? new(Invariant($"{number}")));
        var values = new Estimates(result);
        return
        [
            new($"{subject}.", [name, .. Star(values), (Heading.TwoF, Rounded.Fixed(summary["TwoF"] as double?, 1)), .. figures]),
            .. Glitches($"{subject}, glitch by glitch.", values, name),
        ];
    }

    private static Entry[] Star(Estimates values) =>
    [
        (Heading.Of("Epoch", "GPS"), Rounded.Of(values.Template.ReferenceTime, digits: 14)),
        .. values.Parameters.Where(each => !each.Info.OfGlitch).Select(each => (Heading.Of(each), (Cell?)values.InPaperUnits(each))),
    ];

    private static IEnumerable<TableRow> Glitches(string caption, Estimates values, Entry name) => values.Parameters
        .Where(each => each.Info.OfGlitch && each.Kind != ParameterKind.PhaseJump)
        .GroupBy(each => each.Glitch)
        .Select(own => new TableRow(caption, [name, .. own.Select(each => (Heading.Of(each), (Cell?)values.InPaperUnits(each)))]));

    // Where the data holds no signal, the posterior of the amplitudes is only their prior below the limit.
    private static TableRow Amplitudes(AmplitudePosteriorResult result)
    {
        Rounded? Estimate(int index) =>
            result.LnOdds > 0 ? Rounded.Of(result.Summary[index].Median, result.Summary[index].StandardDeviation) : null;
        return new("The amplitudes of each star, and the limits on them.",
        [
            (Heading.Name, Words.Of(result.Name)),
            (Heading.Frequency, Rounded.Fixed(result.Template.F0, 4)),
            (Heading.H0, Estimate(0)),
            (Heading.Symbol("cos ι", @"\cos\iota"), Estimate(1)),
            (Heading.Limit(0.95), Rounded.Of(result.UpperLimit, digits: 2)),
            (Heading.Ellipticity, Rounded.Of(result.EllipticityLimit, digits: 2)),
            (Heading.SpinDownRatio, Rounded.Of(result.SpinDownRatio, digits: 2)),
            (Heading.Symbol("ln odds", @"\ln\mathcal{O}"), Rounded.Fixed(result.LnOdds, 1)),
        ]);
    }

    private static TableRow Data(SftData data, SftSeries series) => new("The data.",
    [
        (Heading.Of("Detector"), new Words(series.Detector)),
        (Heading.Of("SFTs"), Whole(series.Count)),
        (Heading.Of("SFT length", "s"), Rounded.Of(data.SftDuration, digits: 7)),
        (Heading.Of("Start", "GPS"), Whole(series.StartTimes[0])),
        (Heading.Of("End", "GPS"), Whole(series.StartTimes[^1] + data.SftDuration)),
        (Heading.Of("From", "Hz"), Rounded.Fixed(data.MinFrequency, 4)),
        (Heading.Of("To", "Hz"), Rounded.Fixed(data.MaxFrequency, 4)),
    ]);

    // Any other result has the columns of its summary row.
    private static TableRow Summary(object result)
    {
        static Cell? CellOf(string column, object? value) => value switch
        {
            double number => Rounded.Of(number, digits: Signals.ParameterTable.Find(column) is null ? 4 : 12),
            int or long => Whole(Convert.ToDouble(value, System.Globalization.CultureInfo.InvariantCulture)),
            _ => Words.Of(Invariant($"{value}")),
        };
        var columns = SearchSummary.Of(result, forSpreadsheet: false);
        return new(
            $"Results of the type {columns.First(column => column.Key == "Type").Value}.",
            [.. columns.Where(column => column.Key is not ("Type" or "Reasons" or "Warnings"))
                .Select(c => (Heading.Of(c.Key), CellOf(c.Key, c.Value)))]);
    }
}
