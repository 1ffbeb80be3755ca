using System.Text.RegularExpressions;

namespace GlitchSearch.Formats;

/// <summary>
/// The YAML in the comments of astropy's ECSV tables: each column's unit, and the scale of times and frame of positions.
/// </summary>
internal sealed partial class EcsvHeader(TextFile file, TextLine[] lines)
{
    public CandidateKey[] WithUnits(CandidateKey[] keys)
    {
        var units = Units();
        return Array.ConvertAll(keys, key =>
            (UnitOfObject(key) ?? units.GetValueOrDefault(key.Text)) is [_, ..] unit ? key.WithUnit(unit) : key);
    }

    private static int Indent(TextLine line) => line.Text.AsSpan(1).IndexOfAnyExcept(' ');

    private Dictionary<string, string> Units()
    {
        Dictionary<string, string> units = [];
        string? column = null;
        var columns = lines.SkipWhile(line => line.Text != "# datatype:").Skip(1).TakeWhile(line => !TopLevelKey().IsMatch(line.Text));
        foreach (Match entry in Entry().Matches(string.Join('\n', columns.Select(line => line.Text.TrimStart('#')))))
        {
            var value = entry.Groups["value"].Value.Trim();
            if (entry.Groups["key"].Value == "name")
            {
                column = value;
            }
            else if (entry.Groups["key"].Value == "unit" && column is not null)
            {
                units.TryAdd(column, value);
            }
        }

        return units;
    }

    /// <summary>The unit of a column that holds a Time, or null. A time or position that cannot be converted is refused.</summary>
    private string? UnitOfObject(CandidateKey key)
    {
        var start = Array.FindIndex(lines, line => line.Text == $"#     {key.Text.Split('.')[0]}:");
        if (start < 0 || key.Meaning == Meaning.Unknown)
        {
            return null;
        }

        var members = lines.Skip(start + 1)
            .TakeWhile(line => Indent(line) > Indent(lines[start]))
            .Select(line => line.Text.TrimStart('#', ' '));
        string? Member(string name) =>
            members.FirstOrDefault(text => text.StartsWith($"{name}: ", StringComparison.Ordinal))?[(name.Length + 2)..];
        if (Member("frame") is not (null or "icrs" or "fk5") and var frame)
        {
            throw file.Error(
                lines[start].Number, $"{TextFile.Quote(key.Text)} is in the frame {TextFile.Quote(frame)}. Write it in ICRS.");
        }

        return (Member("format"), Member("scale")) switch
        {
            (null, _) or (_, null) or ("gps", _) or ("iso" or "isot" or "fits", "utc") => null,
            ("mjd" or "jd", "tdb" or "tt") and var (format, _) => format,
            ("mjd" or "jd", "utc") and var (format, _) => $"{format} utc",
            var (format, scale) => throw file.Error(lines[start].Number, $"{TextFile.Quote(key.Text)} is a time in the format "
                + $"{TextFile.Quote(format)} and the scale {TextFile.Quote(scale)}. Write it in the format gps."),
        };
    }

    [GeneratedRegex(@"^# \w+:")]
    private static partial Regex TopLevelKey();

    // Every value is matched, so that the words of a description are not taken for keys.
    [GeneratedRegex("""
        (?:^[\ -]*|[{,]\s*) (?<key>\w+):\ * (?: '(?<value>(?:[^']|'')*)' | "(?<value>[^"]*)" | (?<value>[^,{}\n]*) )
        """, RegexOptions.Multiline | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Entry();
}
