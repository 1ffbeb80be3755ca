using System.Globalization;
using System.Text;
using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using static GlitchSearch.Figures.Report.Numbers;
using Argument = (string Name, string? Value);

namespace GlitchSearch.PowerShell;

/// <summary>Writes the PowerShell script that gives a result again. An argument whose value is null is left out.</summary>
internal static class Reproduction
{
    public static string? Of(object source) => source switch
    {
        FollowUpResult r => Script(r, "Invoke-GlitchFollowUp",
        [
            ("Candidate", r.Request.Candidate is { } candidate ? CandidateLiteral(candidate) : null), .. Search(r.Request),
            ("MaxGlitchCount", Count(r.Settings.MaxGlitchCount)),
            ("OffSourceCount", Count(r.Settings.OffSourceCount)), ("FalseAlarmThreshold", Exact(r.Settings.FalseAlarmThreshold)), Seed(r.Settings.Seed),
        ]),
        McmcResult r => Script(r, "Invoke-GlitchMcmc",
        [
            .. Search(r.Space), ("Walkers", Count(r.Settings.Walkers)), ("Temperatures", Count(r.Settings.Temperatures)), ("MinBeta", Exact(r.Settings.MinBeta)),
            ("BurnIn", Count(r.Settings.BurnIn)), ("Steps", Count(r.Settings.Steps)), ("Start", Quote(r.Settings.Start.ToString())), Seed(r.Settings.Seed),
        ]),
        GridResult r => Script(r, "Invoke-GlitchGrid",
        [
            .. Search(r.Space), ("Steps", List(r.Settings.Steps.Select(s => (double)s))), ("Mismatch", Optional(r.Settings.Mismatch)), ("Top", Count(r.Settings.Top)),
        ]),
        BayesFactorResult r => BayesFactor(r),
        TemplateCountResult r => Script(r, "Get-TemplateCount", Search(r.Space)),
        FStatisticResult r => Statistic(r, "Get-FStatistic", r.SegmentTwoF.Length, r.Coherent),
        PredictedFStatisticResult r => Prediction(r),
        AmplitudePosteriorResult r => Amplitudes(r),
        CumulativeResult r => Script(r, "Get-CumulativeFStatistic", [.. Subject(r), ("Points", Count(r.Points.Length))]),
        SlidingWindowResult r => Script(r, "Get-SlidingWindow",
        [
            .. Subject(r), ("Window", Exact(r.Settings.Window)), ("Step", Exact(r.Settings.Step)), ("Parameter", Quote(r.Settings.Parameter)),
            ("Range", List(r.Settings.Range)), ("Points", Optional(r.Settings.Points)),
        ]),
        GlitchMismatchResult r => $"Get-GlitchMismatch -Duration {Exact(r.Duration)} -Segments {Count(r.Segments)} -DeltaF0 {Exact(r.DeltaF0)} -DeltaF1 {Exact(r.DeltaF1)}",
        SftData { Origin.Length: > 0 } data => data.Origin,
        _ => null,
    };

    /// <summary>A string literal that stays the same text when it is copied from a page and run.</summary>
    public static string Quote(string text)
    {
        // PowerShell takes typographic quotes for quotes too. Control and invisible characters do not survive a page, so they are escaped.
        if (text.All(IsVisible))
        {
            return $"'{string.Concat(text.Select(c => c is '\'' or (>= '\u2018' and <= '\u201B') ? $"{c}{c}" : $"{c}"))}'";
        }

        return $"\"{string.Concat(text.Select(c => !IsVisible(c) ? Invariant($"`u{{{(int)c:X}}}") : c is '"' or '$' or '`' or (>= '\u201C' and <= '\u201E') ? $"`{c}" : $"{c}"))}\"";

        static bool IsVisible(char c) => c == ' ' || !(char.IsControl(c) || char.IsSeparator(c) || char.IsSurrogate(c) || char.GetUnicodeCategory(c) == UnicodeCategory.Format);
    }

    private static string Script(AnalysisResult result, string cmdlet, Argument[] arguments, string filter = "")
    {
        var script = new StringBuilder(result.Data.Origin.Length > 0 ? $"$data = {result.Data.Origin}\n" : $"# First set $data to the data whose Fingerprint is {result.Data.Fingerprint}.\n");
        script.Append("$arguments = @{\n");
        foreach (var (name, value) in arguments.Where(a => a.Value is not null))
        {
            script.Append(CultureInfo.InvariantCulture, $"    {name} = {value}\n");
        }

        return script.Append(CultureInfo.InvariantCulture, $"}}\n$data | {cmdlet} @arguments{filter}").ToString();
    }

    private static string Statistic(TemplateResult result, string cmdlet, int segments, bool coherent) => Script(
        result, cmdlet, [.. Subject(result), ("Segments", result.Template.Glitches.Count == 0 && segments > 1 ? Count(segments) : null), ("Coherent", coherent ? "$true" : null)]);

    private static string Amplitudes(AmplitudePosteriorResult result)
    {
        var settings = result.Settings;
        Argument[] arguments =
        [
            .. result.Space is null ? Subject(result) : [Noise(result.AssumeSqrtSn)],
            ("H0", PriorLiteral(settings.H0)),
            ("CosIota", PriorLiteral(settings.CosIota)),
            ("Psi", PriorLiteral(settings.Psi)),
            ("Phi0", PriorLiteral(settings.Phi0)),
            ("KnownPhaseJump", settings.KnownPhaseJump ? "$true" : null),
            ("Distance", Optional(settings.Distance)),
            ("MomentOfInertia", settings.Distance is null ? null : Exact(settings.MomentOfInertia)),
        ];
        var script = Script(result, "Get-AmplitudePosterior", arguments);
        return result.Space is null ? script : "# First set $search to the result of the search on this data.\n" + script.Replace(
            "\n$data | Get-AmplitudePosterior", "\n$search | Get-AmplitudePosterior", StringComparison.Ordinal);
    }

    // A prediction does not record its statistic, but its degrees of freedom tell: four a segment, or four and one a glitch.
    private static string Prediction(PredictedFStatisticResult result)
    {
        var (freedom, glitches) = ((int)Math.Round(result.TwoF - result.Snr * result.Snr), result.Template.Glitches.Count);
        return Statistic(result, "Get-PredictedFStatistic", freedom / 4, glitches > 0 && freedom == 4 + glitches);
    }

    private static string BayesFactor(BayesFactorResult result)
    {
        var counts = result.Settings.GlitchCounts.Count > 1 ? List(result.Settings.GlitchCounts.Select(c => (double)c)) : null;
        return Script(
            result,
            "Get-BayesFactor",
            [.. Search(result.Space).Select(a => a.Name == "GlitchCount" ? (a.Name, counts ?? a.Value) : a), ("Method", Quote(result.Settings.Method.ToString())), Seed(result.Settings.Seed)],
            counts is null ? "" : $" | Where-Object GlitchCount -eq {Count(result.GlitchCount)}");
    }

    // Without F1 a search would take a box for it.
    private static Argument[] Search(SearchSpace space) => Search(SearchRequests.Of(space) with { Spins = space.Spins.Count > 1 ? [.. space.Spins] : [space.Spins[0], Prior.Fixed(0)] });

    private static Argument[] Search(SearchRequest request)
    {
        Argument[] spins = [.. request.Spins.Select((prior, k) => (Invariant($"F{k}"), PriorLiteral(prior)))];
        Argument[] jumps = [.. request.Jumps.Select((priors, k) => (Invariant($"DeltaF{k}"), PerGlitch(priors)))];
        var higher = string.Join("; ", spins.Skip(4).Concat(jumps.Skip(3)).Where(a => a.Value is not null).Select(a => $"{a.Name} = {a.Value}"));
        return
        [
            .. spins.Take(4),
            ("Alpha", PriorLiteral(request.Alpha, named: request.Alpha is { Minimum: < 0 } or { Maximum: >= Math.Tau })),
            ("Delta", PriorLiteral(request.Delta)),
            ("ReferenceTime", Optional(request.ReferenceTime)),
            ("GlitchCount", Optional(request.GlitchCount)),
            ("Segments", request.Segments > 1 ? Optional(request.Segments) : null),
            ("GlitchTime", PerGlitch(request.GlitchTime)),
            .. jumps.Take(3),
            ("HigherOrder", higher.Length > 0 ? $"@{{ {higher} }}" : null),
            ("TemplateCount", request.TemplateCount != new SearchRequest().TemplateCount ? Exact(request.TemplateCount) : null),
            ("Coherent", request.Coherent ? "$true" : null),
            Noise(request.AssumeSqrtSn),
        ];
    }

    private static Argument[] Subject(TemplateResult result) => [("Candidate", CandidateLiteral(Candidate.From(result.Template))), Noise(result.AssumeSqrtSn)];

    public static string CandidateLiteral(Candidate candidate)
    {
        var glitches = string.Join(", ", candidate.Glitches.Select(g => $"[GlitchSearch.Signals.Glitch]::new({Exact(g.Time)}, [double[]]@({List(g.Jumps)}))"));
        Argument[] properties =
        [
            ("Name", candidate.Name.Length > 0 ? Quote(candidate.Name) : null), ("Spins", $"[double[]]@({List(candidate.Spins)})"),
            ("Alpha", Optional(candidate.Alpha)), ("Delta", Optional(candidate.Delta)), ("ReferenceTime", Optional(candidate.ReferenceTime)),
            ("Glitches", glitches.Length > 0 ? $"[GlitchSearch.Signals.Glitch[]]@({glitches})" : null),
            ("H0", Optional(candidate.H0)), ("CosIota", Optional(candidate.CosIota)), ("Psi", Optional(candidate.Psi)), ("Phi0", Optional(candidate.Phi0)),
        ];
        return $"[GlitchSearch.Signals.Candidate]@{{\n{string.Concat(properties.Where(p => p.Value is not null).Select(p => $"        {p.Name} = {p.Value}\n"))}    }}";
    }

    // Two bare numbers would read as one range, so a list holds whole priors.
    private static string? PerGlitch(IReadOnlyList<Prior> priors) =>
        priors.Distinct().Count() <= 1 ? PriorLiteral(priors.ElementAtOrDefault(0)) : string.Join(", ", priors.Select(p => $"({PriorLiteral(p, named: p.IsFixed)})"));

    private static string? PriorLiteral(Prior? prior, bool named = false) => prior?.Kind switch
    {
        null => null,
        PriorKind.Fixed => named ? $"[GlitchSearch.Sampling.Prior]::Fixed({Exact(prior.First)})" : Exact(prior.First),
        PriorKind.Uniform when !named => List([prior.First, prior.Second]),
        _ => $"New-Prior -{prior.Kind} ({List([prior.First, prior.Second])})",
    };

    private static Argument Noise(NoiseLevels? noise) => ("AssumeSqrtSn", noise is null ? null : noise.Detectors.Count == 0 ? List(noise.Values)
        : $"[ordered]@{{ {string.Join("; ", noise.Detectors.Zip(noise.Values, (name, value) => $"{Quote(name)} = {Exact(value)}"))} }}");

    private static Argument Seed(long? seed) => ("Seed", seed is { } value ? Count(value) : null);

    private static string? Optional(double? value) => value is { } number ? Exact(number) : null;

    private static string? List(IEnumerable<double> values) => values.Any() ? string.Join(", ", values.Select(Exact)) : null;
}
