using GlitchSearch.Astronomy;
using GlitchSearch.Figures.Drawing;
using GlitchSearch.Figures.Plots;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using static GlitchSearch.Figures.Report.Numbers;

namespace GlitchSearch.Figures.Report;

/// <summary>Puts a follow-up into words and tables.</summary>
internal static class FollowUpSection
{
    /// <summary>The columns of its <see cref="Section.Cells"/>, but for the last, which all results have.</summary>
    public static string[] Columns =>
    [
        "Glitches", "F0 (Hz)", "Epoch (GPS)", "Jump (Hz)", "2F", "ln B", "False alarm", "Track 2F", "Timing noise (Hz/√s)",
        "Smallest glitch (Hz)", "Same as",
    ];

    /// <summary>False for noise and lines, of which glitches, posteriors and Bayes factors say nothing.</summary>
    public static bool MayBeSignal(Verdict verdict) => verdict is not (Verdict.Noise or Verdict.Instrumental);

    public static Section Of(FollowUpResult result)
    {
        var isSignal = MayBeSignal(result.Verdict);
        var search = FigureCatalog.Preferred(result);
        var tables = Html.Join(
        [
            Html.Facts(
            [
                ("Glitches", isSignal ? Count(result.GlitchCount) : Unknown),
                ("2F", Fixed(result.TwoF)),
                ("False-alarm probability", Probability(result.FalseAlarmProbability)),
                .. Origin(result),
                .. isSignal ? Timing(result).Concat(Amplitudes(result)).Concat(WindowFacts(result)) : [],
                .. isSignal ? Sections.Sampler(search) : [],
            ]),
            isSignal ? Glitches(result.Best) : Html.Empty,
            ParameterTables.Of(result, isSignal ? search : null),
            Sections.BayesFactors(isSignal ? result.BayesFactors : []),
            Sections.Probabilities(isSignal ? Likely(result) : []),
            Detectors(result.Detectors),
            Stages(result),
            Checks(result.Checks),
        ]);
        return new(string.IsNullOrWhiteSpace(result.Name) ? Invariant($"Candidate at {result.Best.F0:F6} Hz") : result.Name, tables)
        {
            Verdict = result.Verdict.ToString(),
            Cells = Cells(result, isSignal),
            Reasons = result.Reasons,
        };
    }

    private static string[] Cells(FollowUpResult result, bool isSignal)
    {
        // The section lists them all.
        const int MostListed = 2;
        string Each(Func<Glitch, string> show) => !isSignal || result.GlitchCount == 0 ? Unknown
            : result.GlitchCount > MostListed ? $"{show(result.Best.Glitches[0])}, …"
            : string.Join(", ", result.Best.Glitches.Select(show));
        string OfSignal(double? value, Func<double, string> show) => isSignal && value is { } number ? show(number) : Unknown;
        return
        [
            isSignal ? Count(result.GlitchCount) : Unknown,
            Invariant($"{result.Best.F0:F8}"),
            Each(glitch => Invariant($"{glitch.Time:F0}")),
            Each(glitch => Short(WholeJump(glitch))),
            Fixed(result.TwoF),
            isSignal && result.BayesFactors.Length >= Math.Max(1, result.GlitchCount) ? Fixed(result.LnBayesFactor) : Unknown,
            Probability(result.FalseAlarmProbability),
            OfSignal(result.TrackTwoF, Fixed),
            OfSignal(result.TimingNoise, Short),
            OfSignal(result.SmallestGlitch, Short),
            Lettering.Clean(result.SameAs ?? "", 80),
        ];
    }

    private static IEnumerable<(string Name, string Value)> Origin(FollowUpResult result)
    {
        if (result.SameAs is { } first)
        {
            yield return ("Same source as", first);
        }

        if (result.Candidate.ClusterSize is { } rows)
        {
            yield return ("Toplist rows", Count(rows));
        }
    }

    private static IEnumerable<(string Name, string Value)> Timing(FollowUpResult result)
    {
        var interval = result.TimingNoiseInterval is [var low, var high] ? $" ({Short(low)} to {Short(high)} at 90 %)" : "";
        (string Name, double? Value, Func<double, string> Show)[] facts =
        [
            ("2F along the track", result.TrackTwoF, Fixed),
            ("Timing noise", result.TimingNoise, value => $"{Short(value)} Hz/√s{interval}"),
            ("Spin-down noise", result.SpinDownNoise is 0 ? null : result.SpinDownNoise, value => $"{Short(value)} Hz/s/√s"),
            ("Smallest glitch seen at 90 %", result.SmallestGlitch, value => $"{Short(value)} Hz"),
        ];
        return facts.Where(fact => fact.Value is not null).Select(fact => (fact.Name, fact.Show(fact.Value!.Value)));
    }

    // The counts up to one beyond the last that has any chance.
    private static double[] Likely(FollowUpResult result)
    {
        var last = Math.Max(result.GlitchCount, Array.FindLastIndex(result.GlitchCountProbability, probability => probability > 1e-4));
        return [.. result.GlitchCountProbability.Take(Math.Max(last + 2, 3))];
    }

    private static double WholeJump(Glitch glitch) => glitch.Jump(0) + glitch.DecayF0;

    // A fit that cannot be made must not cost the section.
    private static (string Name, string Value)[] Amplitudes(FollowUpResult result)
    {
        static string Interval(ParameterSummary row, Func<double, string> show) =>
            $"{show(row.Median)} ({show(row.Lower90)} to {show(row.Upper90)} at 90 %)";
        var own = result.H0 is { } h0 ? $"{Short(h0)} ± {Short(result.H0Error ?? double.NaN)}" : null;
        if (result.SameAs is not null)
        {
            return own is null ? [] : [("h0", own)];
        }

        try
        {
            var summary = AmplitudeInference.Quick(result with { Best = TimingSolution.TrackOf(result), Wander = null }).Summary;
            return [("h0", own ?? Interval(summary[0], Short)), ("cos ι", Interval(summary[1], Fixed))];
        }
        catch (InputException e)
        {
            return [("h0", own ?? e.Message)];
        }
    }

    private static IEnumerable<(string Name, string Value)> WindowFacts(FollowUpResult result)
    {
        if (result.Best.Transient is { } window)
        {
            yield return ("Signal starts", window.Start <= result.Data.StartTime + result.Data.SftDuration ? "before the data" : Epoch(window.Start));
            yield return ("Signal stops", window.End >= result.Data.EndTime - result.Data.SftDuration ? "after the data" : Epoch(window.End));
        }
    }

    // As a timing solution gives them: the whole jump at the epoch, over the frequency just before.
    private static Html Glitches(Template best)
    {
        var recovers = best.Glitches.Any(glitch => glitch.DecayF0 != 0);
        string[] Row(Glitch glitch, int index)
        {
            var before = best.SpinsAfter(index, glitch.Time);
            string[] recovery = glitch.DecayF0 == 0 ? [Unknown, Unknown]
                : [string.Join(", ", glitch.Decays.Select(decay => Days(decay.Time))), Short(glitch.HealingFraction)];
            return
            [
                Count(index + 1), Date(glitch.Time), Mjd(glitch.Time), Short(WholeJump(glitch)), Short(WholeJump(glitch) / before[0]),
                glitch.Jump(1) != 0 && before[1] != 0 ? Short(glitch.Jump(1) / before[1]) : Unknown,
                .. recovers ? recovery : [],
            ];
        }

        string[] recoveryColumns = recovers ? ["Recovery time", "Healing fraction Q"] : [];
        return Html.Table(
            "Glitches",
            ["Glitch", "Epoch", "MJD", "Jump (Hz)", "Fractional jump", "Fractional jump of F1", .. recoveryColumns],
            [.. best.Glitches.Select(Row)]);
    }

    private static Html Detectors(DetectorShare[] shares) => Html.Table(
        "Detectors",
        ["Detector", "2F", "Expected 2F"],
        [.. shares.Select(share => new[] { share.Detector, Fixed(share.TwoF), Fixed(share.ExpectedTwoF) })]);

    private static Html Stages(FollowUpResult result)
    {
        string Day(double time) => Invariant($"{(time - result.Data.StartTime) / GpsTime.SecondsPerDay:0.#}");
        string[] Row(LadderStage stage, int index) =>
        [
            $"{Count(index + 1)}. {stage.Name}", Count(stage.Segments), Span(stage.CoherenceTime), $"{Day(stage.StartTime)} to {Day(stage.EndTime)}",
            Count(stage.GlitchCount), Short(stage.TwoF), $"{Short(stage.ExpectedTwoF)} ± {Short(stage.StandardDeviation)}", Count(4L * stage.Segments),
        ];
        return Html.Table(
            "The ladder",
            ["Stage", "Segments", "Coherence time", "Days used", "Glitches", "2F", "A signal gives", "Noise gives"],
            [.. result.Stages.Select(Row)]);
    }

    private static Html Checks(CheckResult[] checks) => checks.Length == 0 ? Html.Empty : Html.Of($"""
        <div class="scroll"><table class="checks"><caption>Checks</caption>
        <thead><tr><th scope="col">Check</th><th scope="col">Outcome</th><th scope="col">Statistic</th><th scope="col">Value</th>
        <th scope="col">Threshold</th><th scope="col">Finding</th></tr></thead>
        <tbody>{Html.Join(checks.Select(Row))}</tbody></table></div>
        """);

    private static Html Row(CheckResult check) => Html.Of($"""
        <tr><th scope="row">{check.Name}</th><td>{Overview.Badge(check.Outcome.ToString())}</td><td class="words">{check.Statistic}</td>
        <td>{Short(check.Value)}</td><td>{Short(check.Threshold)}</td><td class="words">{check.Finding}</td></tr>
        """);
}
