using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using static GlitchSearch.Figures.Report.Numbers;
using static GlitchSearch.PowerShell.CommandText;
using Argument = (string Name, string? Value);

namespace GlitchSearch.PowerShell;

/// <summary>
/// Writes the PowerShell script that gives a result again, from the settings that the result records. An argument whose value is
/// null is left out.
/// </summary>
internal static partial class Reproduction
{
    public static string? Of(object source) => source switch
    {
        FollowUpResult result => Script(result, "Invoke-GlitchFollowUp", [.. Search(Near(result.Request, result.Data)), .. Settings(result.Settings)]),
        McmcResult result => Script(result, "Invoke-GlitchMcmc", [.. Search(result.Space), .. Settings(result.Settings)]),
        GridResult result => Script(result, "Invoke-GlitchGrid", [.. Search(result.Space), .. Settings(result.Settings)]),
        BayesFactorResult result => BayesFactor(result),
        TemplateCountResult result => Script(result, "Get-TemplateCount", Search(result.Space)),
        FStatisticResult result => Script(result, "Get-FStatistic", Statistic(result, result.Segments, result.Coherent)),
        PredictedFStatisticResult result => Script(result, "Get-PredictedFStatistic", Statistic(result, result.Segments, result.Coherent)),
        CumulativeResult result =>
            Script(result, "Get-CumulativeFStatistic", [.. Subject(result), ("Points", Count(result.Points.Length))]),
        TimingResidualResult result => Script(
            result, "Get-TimingResidual", [.. Subject(result), ("Window", Optional(result.Window)), ("FittedWander", CandidateText.Table(result.Wander))]),
        SlidingWindowResult result => Script(result, "Get-SlidingWindow", [.. Subject(result), .. Settings(result.Settings)]),
        TransientSearchResult result =>
            Script(result, "Invoke-TransientSearch", [CandidateOf(result.Space.Candidate), .. Settings(result.Settings)]),
        AmplitudePosteriorResult result => Amplitudes(result),
        NarrowBandResult result => NarrowBand(result),
        GlitchMismatchResult result => $"Get-GlitchMismatch -Duration {Exact(result.Duration)} -Segments {Count(result.Segments)}"
            + $" -DeltaF0 {Exact(result.DeltaF0)} -DeltaF1 {Exact(result.DeltaF1)}",
        SftData { Origin.Length: > 0 } data => data.Origin,
        _ => null,
    };

    /// <summary>The script that gets the data of a result, and pipes it to a cmdlet.</summary>
    private static string Script(AnalysisResult result, string cmdlet, IEnumerable<Argument> arguments, string filter = "")
    {
        var given = CandidateText.WithHigherOrder(arguments).ToArray();
        var data = result.Data;
        var source = given.Any(each => each.Name == nameof(IPosteriorParameters.UsePosterior))
            ? "# First set $data to the result whose posterior this search took as its prior."
            : data.Origin.Length > 0
                ? $"$data = {data.Origin}"
                : $"# First set $data to the data whose Fingerprint is {data.Fingerprint}.";
        return $"{source}\n$arguments = {Lines(given, "")}\n$data | {cmdlet} @arguments{filter}";
    }

    // A par file's timing noise is a table of decades, of which a search uses only the points about its data.
    private static SearchRequest Near(SearchRequest request, SftData data)
    {
        const double Margin = 30 * Durations.Day;
        return request.Candidate is { Wander: { } wander } star
            ? request with { Candidate = star with { Wander = wander.Within(data.StartTime - Margin, data.EndTime + Margin) } }
            : request;
    }

    /// <summary>The template and the noise level of a result.</summary>
    private static Argument[] Subject(TemplateResult result) => [CandidateOf(Candidate.From(result.Template)), Noise(result.AssumeSqrtSn)];

    private static Argument CandidateOf(Candidate? candidate) =>
        ("Candidate", candidate is null ? null : Lines(CandidateText.Entries(candidate), "    "));

    /// <summary>A prior as a value, a range or a call; <paramref name="named"/> asks for the call.</summary>
    private static string? PriorLiteral(Prior? prior, bool named = false) => prior?.Kind switch
    {
        null => null,
        PriorKind.Fixed => named ? $"[GlitchSearch.Sampling.Prior]::Fixed({Exact(prior.First)})" : Exact(prior.First),
        PriorKind.Uniform when !named => List([prior.First, prior.Second]),
        _ => $"New-Prior -{prior.Kind} ({List([prior.First, prior.Second])})",
    };

    private static Argument Noise(NoiseLevels? noise) => ("AssumeSqrtSn", noise switch
    {
        null => null,
        { Detectors.Count: 0 } => List(noise.Values),
        _ => "[ordered]" + Table(noise.Detectors.Zip(noise.Values, (name, value) => (Quote(name), (string?)Exact(value)))),
    });

    private static string Lines(IEnumerable<Argument> entries, string indent) =>
        $"@{{\n{string.Concat(entries.Select(entry => $"{indent}    {entry.Name} = {entry.Value}\n"))}{indent}}}";

    private static Argument[] Statistic(TemplateResult result, int segments, bool coherent) =>
    [
        .. Subject(result),
        ("Segments", segments > 1 ? Count(segments) : null),
        Switch("KeepGlitches", segments > 1 && result.Template.Glitches.Count > 0),
        Switch("Coherent", coherent),
    ];

    private static string BayesFactor(BayesFactorResult result)
    {
        var settings = result.Settings;
        var counts = settings.GlitchCounts.Count > 1 ? string.Join(", ", settings.GlitchCounts.Select(count => Count(count))) : null;
        var search = Search(result.Space).Select(each => each.Name == "GlitchCount" ? (each.Name, counts ?? each.Value) : each);
        var filter = counts is null ? "" : $" | Where-Object GlitchCount -eq {Count(result.GlitchCount)}";
        return Script(result, "Get-BayesFactor", [.. search, ("Method", $"'{settings.Method}'"), Seed(settings.Seed)], filter);
    }

    // Without F1 a search would take a box for it. Recoveries from before the data and a tabulated phase can only come with a candidate.
    private static Argument[] Search(SearchSpace space)
    {
        var request = space.ToRequest();
        var candidate = space is { OngoingDecays.Count: 0, Wander: null } ? space.Candidate : (space.Candidate ?? new()) with
        {
            Spins = [.. space.Spins.Select(prior => prior.Quantile(0.5))],
            ReferenceTime = space.ReferenceTime,
            Glitches = [],
            OngoingDecays = space.OngoingDecays,
            Wander = space.Wander,
        };
        return Search(
            request with { Candidate = candidate, Spins = space.Spins.Count > 1 ? request.Spins : [space.Spins[0], Prior.Fixed(0)] });
    }

    // A posterior with its correlations has no literal, so the result that holds it is piped in again.
    private static Argument[] Search(SearchRequest request)
    {
        var handedOn = request.Correlations?.Priors ?? [];
        var isOwn = request.Correlations is null;
        var priors = request.Priors().Where(each => !each.Priors.Any(handedOn.Contains));
        return
        [
            CandidateOf(isOwn ? request.Candidate : null),
            Switch(nameof(IPosteriorParameters.UsePosterior), !isOwn),
            .. priors.Select(each => (ParameterTable.Of(each.Kind).NameOf(each.Order), PriorsLiteral(each.Kind, each.Priors))),
            ("ReferenceTime", isOwn ? Optional(request.ReferenceTime) : null),
            ("TransientWindow", request.TransientWindow is { } window ? $"'{window}'" : null),
            ("GlitchCount", Optional(request.GlitchCount)),
            ("Segments", request.Segments > 1 || (!isOwn && !request.Coherent) ? Optional(request.Segments ?? 1) : null),
            ("TemplateCount", request.TemplateCount != new SearchRequest().TemplateCount ? Exact(request.TemplateCount) : null),
            Switch("Coherent", request.Coherent),
            Noise(request.AssumeSqrtSn),
        ];
    }

    // Two bare numbers would read as one range, so a list holds whole priors. A range of Alpha across zero needs the call too.
    private static string? PriorsLiteral(ParameterKind kind, IReadOnlyList<Prior> priors) => priors.Distinct().Count() > 1
        ? string.Join(", ", priors.Select(prior => $"({PriorLiteral(prior, named: prior.IsFixed)})"))
        : PriorLiteral(priors[0], named: kind == ParameterKind.Alpha && priors[0] is { Minimum: < 0 } or { Maximum: >= Math.Tau });

    private static Argument[] Settings(FollowUpSettings settings) =>
    [
        ("MaxGlitchCount", Count(settings.MaxGlitchCount)),
        ("OffSourceCount", Count(settings.OffSourceCount)),
        ("FalseAlarmThreshold", Exact(settings.FalseAlarmThreshold)),
        ("WeakestTwoF", Optional(settings.WeakestTwoF)),
        ("Trials", Optional(settings.Trials)),
        ("Priors", FollowUps.Changed(settings.Priors).Select(each => $"{each.Name} = {string.Join(", ", each.Values.Select(Exact))}").ToArray() is [_, ..] changed
            ? $"@{{ {string.Join("; ", changed)} }}"
            : null),
        ("KnownLine", settings.KnownLines.Count > 0 ? $"@(\n{string.Concat(settings.KnownLines.Select(LineLiteral))}    )" : null),
        Seed(settings.Seed),
    ];

    private static string LineLiteral(KnownLine line) => $"        {Table(KnownLines.Entries(line))}\n";

    private static Argument[] Settings(McmcSettings settings) =>
    [
        ("Walkers", Count(settings.Walkers)),
        ("Temperatures", Count(settings.Temperatures)),
        ("MinBeta", Exact(settings.MinBeta)),
        ("BurnIn", Count(settings.BurnIn)),
        ("Steps", Count(settings.Steps)),
        ("Start", $"'{settings.Start}'"),
        Seed(settings.Seed),
    ];

    private static Argument[] Settings(GridSettings settings) =>
    [
        ("Steps", List(settings.Steps.Select(steps => (double)steps))),
        ("Mismatch", Optional(settings.Mismatch)),
        ("Top", Count(settings.Top)),
    ];

    private static Argument[] Settings(SlidingWindowSettings settings) =>
    [
        ("Window", Exact(settings.Window)),
        ("Step", Exact(settings.Step)),
        ("Parameter", Quote(settings.Parameter)),
        ("Range", List(settings.Range)),
        ("Points", Optional(settings.Points)),
    ];

    private static Argument[] Settings(TransientSettings settings) =>
    [
        .. settings.Spins.Select((prior, order) => (NamedValues.Spin(order), PriorLiteral(prior))),
        ("TransientWindow", settings.Window is { } window ? $"'{window}'" : null),
        ("TransientStart", PriorLiteral(settings.Start)),
        ("TransientDuration", PriorLiteral(settings.Duration)),
        ("Step", Optional(settings.Step)),
        ("Mismatch", Exact(settings.Mismatch)),
        ("OffSourceCount", Count(settings.OffSourceCount)),
        Noise(settings.AssumeSqrtSn),
    ];

    private static Argument Switch(string name, bool isOn) => (name, isOn ? "$true" : null);

    private static Argument Seed(long? seed) => ("Seed", seed is { } value ? Count(value) : null);
}
