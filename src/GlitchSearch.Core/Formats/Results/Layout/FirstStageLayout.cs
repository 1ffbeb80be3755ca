using GlitchSearch.Signals;

namespace GlitchSearch.Formats.Results;

/// <summary>What a candidate holds of the search that reported it. What is absent is not written.</summary>
internal static class FirstStageLayout
{
    public static Node Write(Candidate candidate) => new()
    {
        ["first_stage"] = candidate.Search is { } search ? Write(search) : null,
        ["cluster_size"] = candidate.ClusterSize,
        ["error_correlations"] = candidate.Correlations.Count == 0
            ? null
            : Table.Of(candidate.Correlations.Select(pair => new Node { ["name"] = pair.Key, ["value"] = pair.Value })),
    };

    public static Candidate Read(Node node, Candidate bare) => bare with
    {
        Search = node.Optional("first_stage", ReadSearch),
        ClusterSize = node.OptionalInt("cluster_size"),
        Correlations = node["error_correlations"] is null
            ? bare.Correlations
            : node.Lookup("error_correlations", row => (row.Text("name"), row.Number("value"))),
    };

    private static Node Write(FirstStage search) => new()
    {
        ["program"] = search.Program,
        ["statistic"] = search.Statistic,
        ["coherence_time"] = search.CoherenceTime,
        ["segments"] = search.Segments,
        ["start_time"] = search.StartTime,
        ["end_time"] = search.EndTime,
        ["mismatch"] = search.Mismatch,
        ["trials"] = search.Trials,
        ["ranges"] = Table.Of(search.Ranges.Select(pair =>
            new Node { ["name"] = pair.Key, ["minimum"] = pair.Value.Minimum, ["maximum"] = pair.Value.Maximum, ["step"] = pair.Value.Step })),
    };

    private static FirstStage ReadSearch(Node node) => new()
    {
        Program = node.Text("program"),
        Statistic = node.Text("statistic"),
        CoherenceTime = node.OptionalNumber("coherence_time"),
        Segments = node.OptionalInt("segments"),
        StartTime = node.OptionalNumber("start_time"),
        EndTime = node.OptionalNumber("end_time"),
        Mismatch = node.OptionalNumber("mismatch"),
        Trials = node.OptionalNumber("trials"),
        Ranges = node.Lookup(
            "ranges", row => (row.Text("name"), new SearchedRange(row.Number("minimum"), row.Number("maximum"), row.Number("step")))),
    };
}
