using GlitchSearch.Data;
using GlitchSearch.Searches;

namespace GlitchSearch.Formats.Results;

/// <summary>What is particular to each result of a search over a prior.</summary>
internal static class SearchResultLayout
{
    public static Node Write(McmcResult result)
    {
        var chain = new Node { ["walkers"] = result.Chain.Walkers, ["burn_in"] = result.Chain.BurnIn, ["TwoF"] = result.Chain.TwoF };
        foreach (var (parameter, values) in result.Parameters.Zip(result.Chain.Values))
        {
            chain[parameter.Name] = values;
        }

        return new()
        {
            ["settings"] = SettingsLayout.Write(result.Settings),
            ["parameters"] = Table.Of(result.Parameters.Select(PriorLayout.Write)),
            ["summary"] = Table.Of(result.Summary.Select(Write)),
            ["repeats_prior"] = RepeatingPrior(result.Summary),
            ["chain"] = chain,
            ["acceptance"] = result.Acceptance,
            ["swap_acceptance"] = result.SwapAcceptance,
            ["converged"] = result.Converged,
            ["evaluations"] = result.Evaluations,
        };
    }

    public static McmcResult ReadMcmc(Node node, SftData data)
    {
        var (parameters, chain) = (node.Rows("parameters", PriorLayout.ReadParameter), node.Child("chain"));
        return new()
        {
            Data = data,
            Space = PriorLayout.ReadSpace(node.Child("space")),
            Best = SignalLayout.ReadTemplate(node.Child("best")),
            TwoF = node.Number("two_f"),
            Settings = SettingsLayout.ReadMcmc(node.Child("settings")),
            Parameters = parameters,
            Summary = ReadSummaries(node),
            Chain = new()
            {
                Walkers = chain.Int("walkers"),
                BurnIn = chain.Int("burn_in"),
                Values = [.. parameters.Select(parameter => chain.Numbers(parameter.Name))],
                TwoF = chain.Numbers("TwoF"),
            },
            Acceptance = node.Number("acceptance"),
            SwapAcceptance = node.Numbers("swap_acceptance"),
            Converged = node.Flag("converged"),
            Evaluations = node.Long("evaluations"),
        };
    }

    public static Node Write(GridResult result) => new()
    {
        ["settings"] = SettingsLayout.Write(result.Settings),
        ["point_count"] = result.PointCount,
        ["axes"] = Node.List(result.Axes.Select(axis => PriorLayout.Write(axis.Parameter).With(new()
        {
            ["count"] = axis.Count,
            ["minimum"] = axis.Minimum,
            ["maximum"] = axis.Maximum,
            ["values"] = axis.Values,
            ["two_f"] = axis.TwoF,
        }))),
        ["projections"] = Node.List(result.Projections.Select(map => new Node { ["x"] = map.X, ["y"] = map.Y, ["two_f"] = map.TwoF })),
        ["top"] = Table.Of(result.Top.Select(SignalLayout.Write)),
    };

    public static GridResult ReadGrid(Node node, SftData data) => new()
    {
        Data = data,
        Space = PriorLayout.ReadSpace(node.Child("space")),
        Best = SignalLayout.ReadTemplate(node.Child("best")),
        TwoF = node.Number("two_f"),
        Settings = SettingsLayout.ReadGrid(node.Child("settings")),
        PointCount = node.Long("point_count"),
        Axes = node.Items("axes", axis => new GridAxis
        {
            Parameter = PriorLayout.ReadParameter(axis),
            Count = axis.Int("count"),
            Minimum = axis.Number("minimum"),
            Maximum = axis.Number("maximum"),
            Values = axis.Numbers("values"),
            TwoF = axis.Numbers("two_f"),
        }),
        Projections = node.Items("projections", map => new GridProjection(map.Text("x"), map.Text("y"), map.Matrix("two_f"))),
        Top = node.Rows("top", SignalLayout.ReadPeak),
    };

    public static Node Write(BayesFactorResult result) => new()
    {
        ["settings"] = SettingsLayout.Write(result.Settings),
        ["glitch_evidence"] = Write(result.GlitchEvidence),
        ["standard_evidence"] = Write(result.StandardEvidence),
        ["glitch_count_probability"] = result.GlitchCountProbability,

        // These follow from the evidences, and are there for other readers.
        ["ln_bayes_factor"] = result.LnBayesFactor,
        ["ln_error"] = result.LnError,
    };

    public static BayesFactorResult ReadBayesFactor(Node node, SftData data) => new()
    {
        Data = data,
        Space = PriorLayout.ReadSpace(node.Child("space")),
        Best = SignalLayout.ReadTemplate(node.Child("best")),
        TwoF = node.Number("two_f"),
        Settings = SettingsLayout.ReadBayes(node.Child("settings")),
        GlitchEvidence = ReadEvidence(node.Child("glitch_evidence")),
        StandardEvidence = ReadEvidence(node.Child("standard_evidence")),
        GlitchCountProbability = node.Numbers("glitch_count_probability"),
    };

    public static Node Write(ParameterSummary summary) => new()
    {
        ["name"] = summary.Name,
        ["best"] = summary.Best,
        ["median"] = summary.Median,
        ["mean"] = summary.Mean,
        ["standard_deviation"] = summary.StandardDeviation,
        ["lower_90"] = summary.Lower90,
        ["upper_90"] = summary.Upper90,
        ["lower_50"] = summary.Lower50,
        ["upper_50"] = summary.Upper50,
        ["autocorrelation_time"] = summary.AutocorrelationTime,
        ["effective_sample_size"] = summary.EffectiveSampleSize,
        ["r_hat"] = summary.RHat,
    };

    /// <summary>The names of the rows that only repeat their prior; null if there are none.</summary>
    public static string[]? RepeatingPrior(IEnumerable<ParameterSummary> summary) =>
        summary.Where(row => row.RepeatsPrior).Select(row => row.Name).ToArray() is [_, ..] names ? names : null;

    public static ParameterSummary[] ReadSummaries(Node result) =>
    [
        .. result.Rows("summary", row =>
            ReadSummary(row) with { RepeatsPrior = (result["repeats_prior"] as string[] ?? []).Contains(row.Text("name")) }),
    ];

    private static ParameterSummary ReadSummary(Node node) => new()
    {
        Name = node.Text("name"),
        Best = node.Number("best"),
        Median = node.Number("median"),
        Mean = node.Number("mean"),
        StandardDeviation = node.Number("standard_deviation"),
        Lower90 = node.Number("lower_90"),
        Upper90 = node.Number("upper_90"),
        Lower50 = node.Number("lower_50"),
        Upper50 = node.Number("upper_50"),
        AutocorrelationTime = node.Number("autocorrelation_time"),
        EffectiveSampleSize = node.Number("effective_sample_size"),
        RHat = node.Number("r_hat"),
    };

    private static Node Write(Evidence evidence) => new()
    {
        ["ln_evidence"] = evidence.LnEvidence,
        ["ln_error"] = evidence.LnError,
        ["method"] = StoredNames.Methods[evidence.Method],
        ["doubt"] = evidence.Doubt,
        ["ladder"] = Table.Of(
            evidence.Ladder.Select(point => new Node { ["beta"] = point.Beta, ["mean_ln_likelihood"] = point.MeanLnLikelihood })),
    };

    private static Evidence ReadEvidence(Node node) => new()
    {
        LnEvidence = node.Number("ln_evidence"),
        LnError = node.Number("ln_error"),
        Method = StoredNames.Methods.Read(node, "method"),
        Doubt = node.OptionalText("doubt"),
        Ladder = node.Rows("ladder", row => new LadderPoint(row.Number("beta"), row.Number("mean_ln_likelihood"))),
    };
}
