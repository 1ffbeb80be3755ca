using System.Globalization;
using System.Text.RegularExpressions;

namespace GlitchSearch.PowerShell;

/// <summary>Reads time and memory limits, as PowerShell or as Slurm writes them.</summary>
internal static partial class SlurmValues
{
    private const double Megabyte = 1 << 20;

    /// <summary>Whole minutes, rounded up, from any duration or from any of Slurm's forms; zero is no limit.</summary>
    public static long Minutes(object value, string name, Action<string> warn)
    {
        var text = (Values.Unwrap(value) as string ?? Invariant($"{Values.Unwrap(value)}")).Trim();
        if (text.ToUpperInvariant() is "UNLIMITED" or "INFINITE" or "0" or "-1")
        {
            return 0;
        }

        var clock = Values.Unwrap(value) is string ? Clock().Match(text) : Match.Empty;
        var seconds = clock.Success
            ? ((Part(clock, "days") * 24 + Part(clock, "hours")) * 60 + Part(clock, "minutes")) * 60 + Part(clock, "seconds")
            : Values.Duration(value, name);

        // A bare number is seconds, as everywhere in the module. Below a minute it can only be Slurm's minutes.
        var isBare = text.All(char.IsAsciiDigit);
        if (isBare && seconds < 60)
        {
            return (long)seconds;
        }

        if (seconds is not (> 0 and <= 1e9) || (seconds < 60 && !clock.Success))
        {
            throw new InputException(Invariant($"{name} is {seconds} s. Give a minute or more, such as 30min, 2h or 1-12:00:00."));
        }

        if (isBare)
        {
            warn($"{name} {text} is taken as seconds, where Slurm would mean minutes. Write {text}s or {text}min.");
        }

        return (long)Math.Ceiling(seconds / 60);
    }

    /// <summary>Whole megabytes, rounded up, from bytes such as 4GB or from text such as 4G.</summary>
    public static long Megabytes(object value, string name)
    {
        var text = Values.Unwrap(value) as string ?? Invariant($"{Values.Unwrap(value)}");
        var size = Size().Match(text.Trim());
        var power = size.Groups[2].Success ? "KMGT".IndexOf(size.Groups[2].Value, StringComparison.OrdinalIgnoreCase) + 1 : 0;
        var megabytes = size.Success ? Part(size, "1") * Math.Pow(1024, power) / Megabyte : double.NaN;
        return megabytes is >= 1 and <= 1e9 ? (long)Math.Ceiling(megabytes) : throw new InputException(
            $"{name} is '{Values.Show(value)}'. Give a megabyte or more with its unit, such as 2GB or 500M; a bare number is bytes.");
    }

    private static double Part(Match match, string group) =>
        match.Groups[group].Success ? double.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;

    // After days the fields count down from hours; without days they count up from seconds.
    [GeneratedRegex("""
        ^(?: (?<days>[0-9]+) - (?<hours>[0-9]+) (?: :(?<minutes>[0-9]+) (?: :(?<seconds>[0-9]+) )? )?
           | (?: (?<hours>[0-9]+): )? (?<minutes>[0-9]+) : (?<seconds>[0-9]+) )$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Clock();

    [GeneratedRegex(@"^([0-9]+(?:\.[0-9]+)?) ?(?:([KMGT])(?:i?B)?)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Size();
}
