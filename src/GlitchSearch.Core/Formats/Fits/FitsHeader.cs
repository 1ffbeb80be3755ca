using System.Globalization;
using System.Text;

namespace GlitchSearch.Formats;

/// <summary>
/// The keywords of one unit of a FITS file, with long names (HIERARCH) and long strings (CONTINUE). The first of a name counts.
/// </summary>
internal sealed class FitsHeader
{
    public const int CardLength = 80;

    private readonly Dictionary<string, StringBuilder> _values = new(StringComparer.OrdinalIgnoreCase);
    private StringBuilder? _last;

    /// <summary>Takes the next card. It returns false at the one that ends the header.</summary>
    public bool Add(string card)
    {
        var keyword = card[..8].TrimEnd();
        var equals = keyword == "HIERARCH" ? card.IndexOf('=') : card[8] == '=' ? 8 : -1;
        if (keyword == "CONTINUE" && _last is [.., '&'])
        {
            _last.Remove(_last.Length - 1, 1).Append(Value(card[8..]));
        }
        else if (equals > 0)
        {
            _last = new(Value(card[(equals + 1)..]));
            _values.TryAdd(keyword == "HIERARCH" ? card[8..equals].Trim() : keyword, _last);
        }

        return keyword != "END";
    }

    public string? Text(string keyword) => _values.GetValueOrDefault(keyword)?.ToString().TrimEnd();

    /// <summary>A finite number, written as one or as a string; else null.</summary>
    public double? Number(string keyword) =>
        double.TryParse(Text(keyword)?.Replace('D', 'E'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value)
            ? value
            : null;

    /// <summary>A whole number from zero to a limit; else null.</summary>
    public long? Count(string keyword, long most) =>
        Number(keyword) is >= 0 and var value && value <= most && double.IsInteger(value) ? (long)value : null;

    // A string stands in single quotes, which it doubles to hold one. Any other value ends at the slash of its comment.
    private static string Value(string field)
    {
        field = field.TrimStart();
        if (!field.StartsWith('\''))
        {
            return field.Split('/')[0].Trim();
        }

        var end = 1;
        while (end < field.Length && (field[end] != '\'' || field.AsSpan(end).StartsWith("''")))
        {
            end += field[end] == '\'' ? 2 : 1;
        }

        return field[1..end].Replace("''", "'", StringComparison.Ordinal).TrimEnd();
    }
}
