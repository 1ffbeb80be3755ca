using System.Globalization;
using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>The options that one of LALSuite's programs was given. One that is absent or cannot be understood is null.</summary>
internal sealed class ProgramOptions(Func<string, string?> lookUp)
{
    /// <summary>The options in a log file, which has lines of <c>name = value;</c>.</summary>
    public static ProgramOptions OfLog(TextFile log)
    {
        Dictionary<string, string> values = new(StringComparer.OrdinalIgnoreCase);
        var lines = log.Lines.Select(line => line.Text.Split('=', 2, StringSplitOptions.TrimEntries));
        foreach (var parts in lines.Where(parts => parts.Length == 2))
        {
            values.TryAdd(parts[0], parts[1].TrimEnd(';'));
        }

        return new(values.GetValueOrDefault);
    }

    /// <summary>The numbers in text such as <c>(1.1,0.3),(1.2,0.3)</c>; none if it holds anything else.</summary>
    public static double[] NumbersIn(string text)
    {
        var words = text.Split([',', ' ', '\t', '(', ')'], StringSplitOptions.RemoveEmptyEntries);
        var numbers = Array.ConvertAll(words, word =>
            double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN);
        return Array.TrueForAll(numbers, number => Math.Abs(number) < 1e100) ? numbers : [];
    }

    /// <summary>What a file holds that only adds to a toplist; null where it is absent or cannot be read.</summary>
    public static T? Optional<T>(string path, Func<string, T?> read)
        where T : class
    {
        try
        {
            return File.Exists(path) ? read(path) : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    public string? Text(string name) => lookUp(name)?.Trim().Trim('"');

    public double[] Numbers(string name) => NumbersIn(Text(name) ?? "");

    public double? Number(string name) => Numbers(name) is [var only] ? only : null;

    public double? Positive(string name) => Number(name) is > 0 and var value ? value : null;

    /// <summary>The range that starts at one option and has the width of another; null where neither is given.</summary>
    public SearchedRange? Range(string start, string band, double? step)
    {
        if (Number(start) is null && (Text(start) is not null || Number(band) is null))
        {
            return null;
        }

        var (from, width) = (Number(start) ?? 0, Number(band) ?? 0);
        return new(Math.Min(from, from + width), Math.Max(from, from + width), width == 0 ? 0 : step ?? 0);
    }

    /// <summary>
    /// Reads the file that an option names, if one of that name lies in the toplist's folder. The folder in the option is not
    /// followed: it is that of another machine, or whatever the file's author chose.
    /// </summary>
    public T? Beside<T>(string toplist, string name, Func<string, T?> read)
        where T : class =>
        Text(name)?.Split('/', '\\', ':')[^1] is { Length: > 0 } file
            ? Optional(Path.Join(Path.GetDirectoryName(toplist), file), read)
            : null;
}
