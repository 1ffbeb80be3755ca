using System.Text.RegularExpressions;

namespace GlitchSearch.Formats;

/// <summary>Where the values of a sample stand in a row: as a header names them, else in the order of LALSuite and cwinpy.</summary>
internal sealed partial record HeterodynedColumns(int Time, int Real, int Imaginary, int? Sigma)
{
    public const string Layout = "Each row needs a GPS time, a real part, an imaginary part and, if you like, a standard deviation.";

    private const string Names = "Name the columns in one line above the rows, as in 'time real imag', with a fourth 'sigma' if you like.";
    private const int MostLinesAbove = 200;
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private enum Role
    {
        Time,
        Real,
        Imaginary,
        Sigma,
        Unknown,
        Index,
        Note,
        Polar,
        Other,
    }

    /// <summary>True where a column of text may be empty, so that rows differ in length.</summary>
    public bool HasNotes { get; init; }

    /// <summary>The cells that a row needs.</summary>
    public int Count => 1 + new[] { Time, Real, Imaginary, Sigma ?? 0 }.Max();

    /// <summary>The number of cells without the empty ones at the end.</summary>
    public static int Length(string[] cells) => Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;

    /// <summary>The usual order; null for a row of too few or too many cells.</summary>
    public static HeterodynedColumns? Usual(int count) => count is 3 or 4 ? new(0, 1, 2, count == 4 ? 3 : null) : null;

    /// <summary>The columns that the lines above a row name; null if they name none.</summary>
    public static HeterodynedColumns? Named(TextFile file, IEnumerable<TextLine> header, string[] row)
    {
        TextLine[] lines = [.. header.TakeLast(MostLinesAbove).Where(line => line.Text.Length <= DelimitedText.MaxRowLength)];
        foreach (var line in Enumerable.Reverse(lines))
        {
            var joined = line with { Text = NameWithSpace().Replace(line.Text, name => name.Value.Replace(' ', '_')) };
            var readings = DelimitedText.Separators.Append(DelimitedText.Tabs)
                .Select(separator => DelimitedText.Header(file, joined, separator))
                .Select(cells => Array.ConvertAll(cells[..Length(cells)], ColumnName.Parse));
            if (readings.FirstOrDefault(names => names.Length >= Length(row) && names.Length <= row.Length && IsHeader(names)) is { } found)
            {
                return ByName(file, line, found, row);
            }
        }

        // Swapping the parts mirrors the spectrum and the polarisation, and nothing in the numbers shows it.
        var parts = lines
            .SelectMany(line => Part().Matches(line.Text).Select(word => (line.Number, IsReal: word.Groups["real"].Success)))
            .ToArray();
        return parts is [{ IsReal: false } first, ..] && parts.Any(part => part.IsReal)
            ? throw file.Error(first.Number, $"the header speaks of the imaginary part before the real one. {Names}")
            : null;
    }

    // A remark such as 'Re and Im' has no place for the time.
    private static bool IsHeader(ColumnName[] names) => Array.ConvertAll(names, RoleOf) is var roles
        && (roles.Contains(Role.Time) || roles is [Role.Unknown or Role.Index, ..])
        && ((roles.Contains(Role.Real) && roles.Contains(Role.Imaginary)) || roles.Count(role => role == Role.Polar) > 1);

    private static HeterodynedColumns ByName(TextFile file, TextLine line, ColumnName[] names, string[] row)
    {
        bool IsText(int column) => !row[column].Any(char.IsDigit) || (char.IsLetter(row[column][0]) && row[column].Length > 2);
        Role[] roles = [.. names.Select(RoleOf).Select((role, column) => role == Role.Unknown && IsText(column) ? Role.Note : role)];
        InputException Refusal(int column, string fault) =>
            file.Error(line.Number, $"the column {TextFile.Quote(names[column].Words)} {fault}. {Layout} {Names}");
        if (!roles.Contains(Role.Real) || !roles.Contains(Role.Imaginary))
        {
            throw Refusal(Array.IndexOf(roles, Role.Polar), "is not a real or an imaginary part");
        }

        // A name that is not known stands for what the usual order has and the header lacks.
        foreach (var role in new[] { Role.Time, Role.Sigma }.Where(role => !roles.Contains(role)))
        {
            if (Array.IndexOf(roles, Role.Unknown) is >= 0 and var free && (role == Role.Time || (free, names.Length) == (3, 4)))
            {
                roles[free] = role;
            }
        }

        foreach (var (column, role) in roles.Index().Where(pair => pair.Item is not (Role.Index or Role.Note or Role.Polar)))
        {
            var fault = role is Role.Unknown or Role.Other ? "is not one that can be read"
                : Array.IndexOf(roles, role) < column ? "says the same as another"
                : role != Role.Time && Scale().IsMatch(names[column].Unit)
                    ? $"is in units of {TextFile.Quote(names[column].Unit)}, not in strain"
                : null;
            if (fault is not null)
            {
                throw Refusal(column, fault);
            }
        }

        int? Find(Role role) => Array.IndexOf(roles, role) is >= 0 and var column ? column : null;
        var time = Find(Role.Time) ?? throw file.Error(line.Number, $"no column is named as the time. {Names}");
        return new(time, Find(Role.Real)!.Value, Find(Role.Imaginary)!.Value, Find(Role.Sigma)) { HasNotes = roles.Contains(Role.Note) };
    }

    private static Role RoleOf(ColumnName name)
    {
        var words = name.Words.Split('_');
        bool Has(params string[] any) => words.Intersect(any).Any();
        return name.Letters is "" or "index" or "row" or "unnamed0" ? Role.Index
            : words.Length > 4 ? Role.Unknown
            : Has("var", "vars", "variance", "weight", "weights", "psd", "asd", "ifo", "detector", "flag") ? Role.Other
            : Has("sigma", "sigmas", "σ", "std", "stds", "stddev", "stdev", "sd", "deviation", "err", "error", "uncertainty") ? Role.Sigma
            : Has("re", "real", "ℜ") || name.Letters is "r" or "reh" or "reb" or "rebk" or "realpart" ? Role.Real
            : Has("im", "imag", "imaginary", "ℑ") || name.Letters is "imh" or "imb" or "imbk" or "imagpart" or "imaginarypart"
                ? Role.Imaginary
            : Has("amplitude", "amp", "abs", "modulus", "magnitude", "mag", "phase", "angle", "arg") ? Role.Polar
            : Has("t", "time", "times", "gps", "gpstime", "timestamp", "timestamps", "mjd") ? Role.Time
            : name.Letters is "i" ? Role.Imaginary
            : Role.Unknown;
    }

    [GeneratedRegex(@"\b(?:GPS (?:times?|seconds)|(?:real|imag|imaginary) part|standard deviation|std dev)\b", AnyCase)]
    private static partial Regex NameWithSpace();

    [GeneratedRegex(@"(?<![\p{L}/.-])(?:(?<real>real|re)|imaginary|imag|im)(?![\p{L}/-])", AnyCase)]
    private static partial Regex Part();

    [GeneratedRegex(@"[0-9][eE][+-]?[0-9]|10 ?(?:\^|\*\*|⁻)")]
    private static partial Regex Scale();
}
