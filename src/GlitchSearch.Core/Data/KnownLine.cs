namespace GlitchSearch.Data;

/// <summary>The shape of a known line. The numbers are those of the LIGO Scientific Collaboration's lists.</summary>
public enum LineKind
{
    /// <summary>One line.</summary>
    Line = 0,

    /// <summary>Evenly spaced lines of one width.</summary>
    Comb = 1,

    /// <summary>Evenly spaced lines whose width is proportional to their index, as for the mains.</summary>
    WideningComb = 2,
}

/// <summary>An instrumental line, or a comb of them, at frequencies of the detector.</summary>
public sealed record KnownLine
{
    /// <summary>Creates a line, or a comb with lines at offset + index times frequency. The properties give the units.</summary>
    public KnownLine(
        double frequency,
        double leftWidth = 0,
        double rightWidth = 0,
        LineKind kind = LineKind.Line,
        double offset = 0,
        int firstHarmonic = 1,
        int lastHarmonic = 1)
    {
        InputException.RequireBetween(frequency, 1e-6, 1e6, "The frequency of a line");
        InputException.RequireBetween(leftWidth, 0, 1e6, "The left width of a line");
        InputException.RequireBetween(rightWidth, 0, 1e6, "The right width of a line");
        InputException.RequireBetween((int)kind, 0, (int)LineKind.WideningComb, "The type of a line");
        Frequency = frequency;
        LeftWidth = leftWidth;
        RightWidth = rightWidth;
        Kind = kind;
        if (kind == LineKind.Line)
        {
            return;
        }

        InputException.RequireBetween(offset, -1e6, 1e6, "The offset of a comb");
        InputException.RequireBetween(firstHarmonic, 0, 1e9, "The first harmonic of a comb");
        InputException.RequireBetween(lastHarmonic, firstHarmonic, 1e9, "The last harmonic of a comb");
        Offset = offset;
        FirstHarmonic = firstHarmonic;
        LastHarmonic = lastHarmonic;
    }

    /// <summary>The detector that has it; null for all.</summary>
    public string? Detector
    {
        get;
        init => field = string.IsNullOrWhiteSpace(value) ? null : Astronomy.Detector.Named(value).Name;
    }

    /// <summary>Whether it is one line or a comb.</summary>
    public LineKind Kind { get; }

    /// <summary>The frequency of a line, or the spacing of a comb, in Hz.</summary>
    public double Frequency { get; }

    /// <summary>The frequency of a comb's harmonic zero, in Hz.</summary>
    public double Offset { get; }

    /// <summary>The index of a comb's first line.</summary>
    public int FirstHarmonic { get; } = 1;

    /// <summary>The index of a comb's last line, included.</summary>
    public int LastHarmonic { get; } = 1;

    /// <summary>How far a line reaches below its frequency, in Hz; in a widening comb, at index 1.</summary>
    public double LeftWidth { get; }

    /// <summary>How far it reaches above.</summary>
    public double RightWidth { get; }

    /// <summary>What the list says of it, such as its cause. It is text, never markup or code.</summary>
    public string Comment { get; init => field = value ?? ""; } = "";

    /// <inheritdoc/>
    public override string ToString() =>
        (Kind == LineKind.Line ? Invariant($"line at {Frequency} Hz") : Invariant($"comb of {Frequency} Hz"))
        + (Detector is null ? "" : $" in {Detector}")
        + (Comment.Length == 0 ? "" : $" ({Comment})");

    /// <summary>
    /// The whole frequency intervals, in increasing order, of those of its lines that touch a band of one detector. A line
    /// listed without a width has Low = High: the caller allows for the width of a bin.
    /// </summary>
    internal IEnumerable<(double Low, double High)> Intervals(string detector, double low, double high)
    {
        if (Detector is not null && !Detector.Equals(detector, StringComparison.OrdinalIgnoreCase))
        {
            yield break;
        }

        // Both edges are linear in the index, so the first line that reaches the band follows from its upper edge.
        var reach = Kind == LineKind.WideningComb ? (low - Offset) / (Frequency + RightWidth) : (low - Offset - RightWidth) / Frequency;
        for (var index = Math.Max(FirstHarmonic, Math.Floor(reach)); index <= LastHarmonic; index++)
        {
            var centre = Offset + index * Frequency;
            var scale = Kind == LineKind.WideningComb ? index : 1;
            var lower = centre - scale * LeftWidth;
            var upper = centre + scale * RightWidth;
            if (lower <= high && upper >= low)
            {
                yield return (lower, upper);
            }
            else if (lower > high && (Kind != LineKind.WideningComb || LeftWidth <= Frequency))
            {
                yield break;
            }
        }
    }
}
