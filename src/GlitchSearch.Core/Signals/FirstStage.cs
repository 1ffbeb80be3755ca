namespace GlitchSearch.Signals;

/// <summary>What is known of the search that reported a candidate. What is not known is null or empty.</summary>
public sealed record FirstStage
{
    /// <summary>The Hough driver, whose spins hold at the start of its data unless it was given a reference time.</summary>
    internal const string Hough = "DriveHoughMulti";

    /// <summary>The program that made the search, such as <c>Weave</c>.</summary>
    public string Program { get; init; } = "";

    /// <summary>
    /// The column of <see cref="Candidate.Extra"/> by which the search ranked its candidates; empty where it ranked them by 2F.
    /// </summary>
    public string Statistic { get; init; } = "";

    /// <summary>The length of one coherent segment, in seconds.</summary>
    public double? CoherenceTime { get; init; }

    /// <summary>The number of segments; 1 for a coherent search.</summary>
    public int? Segments { get; init; }

    /// <summary>The GPS time at which the first segment starts.</summary>
    public double? StartTime { get; init; }

    /// <summary>The GPS time at which the last segment ends.</summary>
    public double? EndTime { get; init; }

    /// <summary>The largest mismatch of the template bank; that of the coherent and the semicoherent grid together.</summary>
    public double? Mismatch { get; init; }

    /// <summary>The ranges that were searched, by parameter, named as in <see cref="Candidate.Uncertainties"/>.</summary>
    public IReadOnlyDictionary<string, SearchedRange> Ranges { get; init => field = value.FreezeTable(); } = Lists.EmptyTable<SearchedRange>();

    /// <summary>The number of templates that were searched.</summary>
    public double? Trials { get; init; }

    /// <inheritdoc/>
    public override string ToString()
    {
        string?[] parts =
        [
            Program,
            Segments is null ? null : Invariant($"{Segments} segment{(Segments == 1 ? "" : "s")}"),
            CoherenceTime is null ? null : Invariant($"coherent for {CoherenceTime:F0} s"),
            Mismatch is null ? null : Invariant($"mismatch {Mismatch:G3}"),
            Trials is null ? null : Invariant($"{Trials:G3} templates"),
        ];
        return string.Join(", ", parts.Where(part => !string.IsNullOrEmpty(part)));
    }
}
