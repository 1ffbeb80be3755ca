using System.Text.RegularExpressions;
using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>What the output of LALSuite's Weave, or of WeaveConcat, says of its search.</summary>
internal sealed partial class WeaveHeader
{
    private const string Suffix = "_toplist";

    private readonly FitsHeader _header;
    private readonly ProgramOptions _options;

    private WeaveHeader(FitsFile fits, TextFile place)
    {
        _header = fits.Header;
        _options = new(name => _header.Text($"PROGARG {name}"));
        Toplists = [.. fits.Tables.Where(table => table.Name.EndsWith(Suffix, StringComparison.OrdinalIgnoreCase))];
        var listed = _header.Text("TOPLISTS")!.Split(',', StringSplitOptions.TrimEntries);
        bool IsThere(string name) => Toplists.Any(table => table.Name.Equals(name + Suffix, StringComparison.OrdinalIgnoreCase));
        if (listed.FirstOrDefault(name => !IsThere(name)) is { } lost)
        {
            throw place.Error(0, $"Weave's toplist {TextFile.Quote(lost)} is missing, so the file is cut short or damaged. Copy it again.");
        }

        var ranges = Ranges();
        var search = new FirstStage
        {
            Program = "Weave",
            Statistic = listed[0] is "mean2F" or "sum2F" ? "" : listed[0],
            Segments = (int?)_header.Count("SEGMENTS", int.MaxValue) is > 0 and var count ? count : null,
            CoherenceTime = CoherenceTime(ranges),
            Mismatch = _options.Positive("semi-max-mismatch") + (_options.Positive("coh-max-mismatch") ?? 0),
            Ranges = ranges,
            Trials = _header.Number("NSEMITPL") is >= 1 and var trials ? trials : null,
        };
        var segments = Segments(fits, "segment_info", "segment_") ?? SegmentsOfSetup(place.Path);
        Search = segments?.Length == search.Segments ? SegmentList.Describe(search, segments) : search;
    }

    public FitsTable[] Toplists { get; }

    public FirstStage Search { get; }

    /// <summary>Null for a file of another program.</summary>
    public static WeaveHeader? Find(FitsFile fits, TextFile place) => fits.Header.Text("TOPLISTS") is null ? null : new(fits, place);

    /// <summary>Whether a column is a parameter of the template or its mean 2F, and not another statistic or a list by segment.</summary>
    public static bool IsParameter(string column) => ParameterName().IsMatch(column);

    /// <summary>The values that it states for every candidate.</summary>
    public IEnumerable<Field> Fields() =>
        (_header.Text("DATE-OBS GPS") ?? _header.Text("DATE-OBS")) is { } time ? [new(CandidateKey.Parse("ReferenceTime"), time, 0)] : [];

    /// <summary>The mean 2F of a table that has only the sum.</summary>
    public IEnumerable<FitsColumn> DerivedColumns(FitsTable table) =>
        table.Numbers("mean2F") is null && table.Numbers("sum2F") is { } sum && Search.Segments is { } count
            ? [sum with { Name = "mean2F", Scale = sum.Scale / count, Zero = sum.Zero / count }]
            : [];

    private static (double Start, double End)[]? Segments(FitsFile fits, string name, string prefix)
    {
        var table = fits.Tables.FirstOrDefault(each => each.Name == name);
        return table?.Numbers($"{prefix}start_s") is { } start && table.Numbers($"{prefix}end_s") is { } end
            ? [.. Enumerable.Range(0, table.RowCount).Select(row => (table.Number(row, start), table.Number(row, end)))]
            : null;
    }

    private (double Start, double End)[]? SegmentsOfSetup(string path) => _options.Beside(path, "setup-file", setup =>
        FitsFile.Read(setup) is var fits && fits.Header.Text("DATE-OBS") == _header.Text("DATE-OBS") ? Segments(fits, "segments", "") : null);

    private Dictionary<string, SearchedRange> Ranges()
    {
        Dictionary<string, SearchedRange> ranges = [];
        for (var order = 0; order <= (_header.Count("NSPINS", Limits.SpinOrder) ?? 0); order++)
        {
            var name = order == 0 ? "FREQ" : Invariant($"F{order}DOT");
            if (_header.Number($"SEMIPARAM MIN{name}") is { } least && _header.Number($"SEMIPARAM MAX{name}") is { } most)
            {
                ranges[Invariant($"F{order}")] = new(least, most, order == 0 ? _header.Number("DFREQ") ?? 0 : 0);
            }
        }

        foreach (var name in (string[])[nameof(Candidate.Alpha), nameof(Candidate.Delta)])
        {
            if (_options.Numbers(name) is [var least, var most])
            {
                ranges[name] = new(least, most);
            }
        }

        return ranges;
    }

    // The step in frequency is the lattice's shortest vector under g = (pi T)^2 / 3, at the smaller of the two mismatches. In n
    // dimensions that vector is sqrt(12 / (n + 2)) covering radii long for An*, and 2 / sqrt(n) for Zn (Conway and Sloane, chapter 4).
    private double? CoherenceTime(Dictionary<string, SearchedRange> ranges)
    {
        if (_header.Number("DFREQ") is not (> 0 and var step) || _options.Positive("semi-max-mismatch") is not { } semicoherent)
        {
            return null;
        }

        var spins = ranges.Count(range => range.Key[0] == 'F' && range.Value.Maximum > range.Value.Minimum);
        var dimensions = Math.Max(1, spins + (_header.Number("SEMIPARAM SKYAREA") > 0 ? 2 : 0));
        var isCubic = _options.Text("lattice")?.ToLowerInvariant() is "zn" or "cubic";
        var mismatch = Math.Min(semicoherent, _options.Positive("coh-max-mismatch") ?? semicoherent);
        var length = Math.Round(Math.Sqrt(3 * mismatch * (isCubic ? 4.0 / dimensions : 12.0 / (dimensions + 2))) / (Math.PI * step));
        return length is > 0 and < 1e10 ? length : null;
    }

    [GeneratedRegex(@"^(?:alpha|delta|freq|f[0-9]dot|mean2F)\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ParameterName();
}
