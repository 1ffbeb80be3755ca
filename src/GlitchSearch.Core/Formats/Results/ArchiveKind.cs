namespace GlitchSearch.Formats.Results;

/// <summary>What a stored HDF5 file is for, as its <c>format</c> attribute says, and how to read it.</summary>
internal sealed record ArchiveKind(string Format, string Remedy)
{
    /// <summary>The newest layout. A file is marked with the lowest version that holds all of its content.</summary>
    public const int Version = 3;

    public static ArchiveKind Results { get; } = new("GlitchSearch results", "Import it as a result file");

    public static ArchiveKind Batch { get; } = new("GlitchSearch batch", "Receive the batch from its folder");

    public static ArchiveKind BatchUnit { get; } = new("GlitchSearch batch unit", "Receive the batch from its folder");

    public static IReadOnlyList<ArchiveKind> All { get; } = [Results, Batch, BatchUnit];
}
