using System.Globalization;
using System.Text.RegularExpressions;

namespace GlitchSearch.PowerShell;

/// <summary>Reads time and memory limits, as PowerShell or as Slurm writes them.</summary>
internal static partial class SlurmValues
{
    private const double Megabyte = 1 << 20;

    /// <summary>Whole minutes, rounded up, from any duration or from [days-]hours:minutes:seconds.</summary>
    public static long Minutes(object value, string name)
    {
        var seconds = Values.Unwrap(value) is string text && Clock().Match(text.Trim()) is { Success: true } clock
            ? ((Part(clock, 1) * 24 + Part(clock, 2)) * 60 + Part(clock, 3)) * 60 + Part(clock, 4)
            : Values.Duration(value, name);
        return seconds is >= 60 and <= 1e9 ? (long)Math.Ceiling(seconds / 60) : throw new InputException(Invariant(
            $"{name} is {seconds} s. Give a minute or more, such as 30min, 2h or 1-12:00:00; a bare number is seconds."));
    }

    /// <summary>Whole megabytes, rounded up, from bytes such as 4GB or from text such as 4G.</summary>
    public static long Megabytes(object value, string name)
    {
        var text = Values.Unwrap(value) as string ?? Invariant($"{Values.Unwrap(value)}");
        var megabytes = Size().Match(text.Trim()) is { Success: true } size
            ? Part(size, 1) * Math.Pow(1024, size.Groups[2].Success ? "KMGT".IndexOf(size.Groups[2].Value, StringComparison.OrdinalIgnoreCase) + 1 : 0) / Megabyte
            : double.NaN;
        return megabytes is >= 1 and <= 1e9 ? (long)Math.Ceiling(megabytes) : throw new InputException(
            $"{name} is '{Values.Show(value)}'. Give a megabyte or more with its unit, such as 2GB or 500M; a bare number is bytes.");
    }

    private static double Part(Match match, int group) => match.Groups[group].Success ? double.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex("^(?:([0-9]+)-)?([0-9]+):([0-9]{2}):([0-9]{2})$")]
    private static partial Regex Clock();

    [GeneratedRegex(@"^([0-9]+(?:\.[0-9]+)?) ?(?:([KMGT])(?:i?B)?)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Size();
}
