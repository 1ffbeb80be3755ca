using GlitchSearch.Formats.Results;

namespace GlitchSearch.Batches;

/// <summary>The kinds of work that a batch can hold. The words are stored, and never change.</summary>
internal static class BatchKinds
{
    private static readonly (BatchKind Kind, string Word, Func<Node, ArchiveReader, BatchData?, BatchUnits> Open)[] All =
    [
        (BatchKind.Candidates, "candidates", (head, _, data) => CandidateUnits.Open(head, data!)),
        (BatchKind.Study, "study", (head, archive, data) => new StudyUnits(head, archive, data)),
        (BatchKind.UpperLimits, "upper_limits", (head, archive, data) => new LimitUnits(head, archive, data)),
    ];

    public static Words<BatchKind> Words { get; } = new([.. All.Select(each => (each.Kind, each.Word))]);

    public static BatchUnits Open(BatchKind kind, Node head, ArchiveReader archive, BatchData? data) =>
        All.Single(each => each.Kind == kind).Open(head, archive, data);
}
