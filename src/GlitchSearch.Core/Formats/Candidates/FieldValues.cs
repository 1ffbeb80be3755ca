using System.Globalization;
using System.Text.RegularExpressions;
using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>Reads the text of a field by what it means. A <see cref="FormatException"/> continues a sentence about that text.</summary>
internal static partial class FieldValues
{
    /// <summary>The number that stands for no window among those of <see cref="TransientWindow"/>.</summary>
    public const double NoWindow = -1;

    /// <summary>The value in the units of <see cref="Candidate"/>, but for the doubling of spins.</summary>
    public static double Read(NumberStyle style, CandidateKey key, string text, bool degrees) => key.Meaning switch
    {
        Meaning.Spin or Meaning.Jump => style.Frequency(text, key.Unit, key.Order),
        Meaning.DecayF0 or Meaning.OrbitFrequency => style.Frequency(text, key.Unit, 0),
        Meaning.Period when key is { Order: 0, Unit: "ms" } => style.Parse(text) / 1e3,
        Meaning.Period when key.Order == 0 => style.Duration(text, key.Unit),
        Meaning.Alpha or Meaning.Delta => SkyAngle(style, key, text, degrees),
        Meaning.DeltaPhi when key.Unit is "turns" or "cycles" => Math.Tau * style.Parse(text),
        Meaning.Iota or Meaning.Psi or Meaning.Phi0 or Meaning.DeltaPhi or Meaning.OrbitArgp => style.Angle(text, key.Unit),
        Meaning.ReferenceTime or Meaning.GlitchTime or Meaning.OrbitTp or Meaning.OrbitTasc or Meaning.TransientStart =>
            Time(style, key, text),
        Meaning.OrbitPeriod or Meaning.DecayTime or Meaning.TransientDuration => style.Duration(text, key.Unit),
        Meaning.OrbitAsini => style.LightSeconds(text, key.Unit),
        Meaning.TransientWindow => Window(key, text),
        _ => style.Number(text, key.Unit),
    };

    /// <summary>What is wrong with a value, or null.</summary>
    public static string? Fault(Field field, double value) => field.Key.Meaning switch
    {
        _ when !double.IsFinite(2 * value) => "which is too large. Correct it.",
        _ when field.Key.IsError => null,
        Meaning.Spin or Meaning.Jump when field.Key.Order > Limits.SpinOrder =>
            Invariant($"a derivative above the limit of order {Limits.SpinOrder}. Remove it."),
        Meaning.Spin when field.Key.Order == 0 && value <= 0 => "which is not above zero. Give a frequency in Hz.",
        Meaning.Period when field.Key.Order == 0 && value < 1e-9 => "which is not above zero. Give a period in seconds.",
        Meaning.Alpha when Math.Abs(value) > Math.Tau + 1e-3 => AngleFault(field, value, "0 to 2 pi", 360),
        Meaning.Delta when Math.Abs(value) > Math.PI / 2 + 1e-4 => AngleFault(field, value, "-pi/2 to pi/2", 90),
        Meaning.OrbitArgp when Math.Abs(value) > 2 * Math.Tau =>
            "which is over two turns in radians. If it is in degrees, write deg after it.",
        Meaning.CosIota when Math.Abs(value) > 1 => "which is outside -1 to 1. Give the cosine of the inclination.",
        Meaning.H0 when value < 0 => "which is negative. Give an amplitude of zero or more.",
        Meaning.OrbitAsini when value < 0 => "which is negative. Give the size of the orbit in light-seconds.",
        Meaning.OrbitEccentricity when value is < 0 or > Orbit.MostEccentricity =>
            Invariant($"which is outside 0 to {Orbit.MostEccentricity}, the eccentricities that the signal model covers. Correct it."),
        Meaning.OrbitPeriod or Meaning.OrbitFrequency or Meaning.DecayTime or Meaning.TransientDuration when value < 0 =>
            "which is negative. Give a value above zero.",
        _ => null,
    };

    /// <summary>Splits 30.125(3) or 30.125 ± 0.003 into the text of the value and of its error; null for any other text.</summary>
    public static (string Value, string Error)? SplitError(string text)
    {
        if (text.Length > 100 || !text.AsSpan().ContainsAny("(±/"))
        {
            return null;
        }

        if (PlusMinus().Match(text) is { Success: true } both)
        {
            return (both.Groups["value"].Value + both.Groups["unit"].Value, both.Groups["error"].Value + both.Groups["unit"].Value);
        }

        if (Bracketed().Match(text) is not { Success: true } match)
        {
            return null;
        }

        var value = match.Groups["digits"].Value + match.Groups["exponent"].Value;
        var error = double.Parse(match.Groups["error"].Value, CultureInfo.InvariantCulture) * LastDigit(value);
        return (value + match.Groups["unit"].Value, Invariant($"{error:E6}") + match.Groups["unit"].Value);
    }

    /// <summary>The size of one in the last digit of a number. In sexagesimal text it counts seconds.</summary>
    public static double LastDigit(string text)
    {
        var match = Decimals().Match(text);
        var exponent = match.Groups["exponent"].Success ? int.Parse(match.Groups["exponent"].Value, CultureInfo.InvariantCulture) : 0;
        var size = Math.Pow(10, exponent - match.Groups["decimals"].Length);
        return text.Count(letter => letter == ':') == 1 ? 60 * size : size;
    }

    /// <summary>Whether the text says zero, or no.</summary>
    public static bool IsZero(string text) => Zero().IsMatch(text);

    private static double SkyAngle(NumberStyle style, CandidateKey key, string text, bool degrees)
    {
        var unit = key.Unit.Length == 0 && degrees ? "deg" : key.Unit;
        return style.Angle(text, unit, hours: key.Meaning == Meaning.Alpha);
    }

    private static double Time(NumberStyle style, CandidateKey key, string text)
    {
        var isDays = Times.IsDayCount(key.Unit) || key.Unit.ToLowerInvariant() is "d" or "day" or "days";
        if (key.IsError)
        {
            return style.Duration(text, isDays ? "d" : key.Unit.StartsWith("gps", StringComparison.OrdinalIgnoreCase) ? "" : key.Unit);
        }

        // Programs fill the times of an orbit or window that is not there with zeros.
        if (key.Meaning is not (Meaning.ReferenceTime or Meaning.GlitchTime) && IsZero(text))
        {
            return 0;
        }

        return style.Time(text, isDays && !Times.IsDayCount(key.Unit) ? "MJD" : key.Unit);
    }

    private static double Window(CandidateKey key, string text)
    {
        // ConvertTo-Json writes a candidate's window as a number. LALSuite counts its windows otherwise, under another name.
        var isOurs = !key.Text.EndsWith("type", StringComparison.OrdinalIgnoreCase);
        return text.ToLowerInvariant() switch
        {
            "none" => NoWindow,
            "rect" or "rectangular" => (double)TransientWindow.Rectangular,
            "exp" or "exponential" => (double)TransientWindow.Exponential,
            "0" or "1" when isOurs => text[0] - '0',
            _ => throw new FormatException("which is not a window. Write none, rect or exp."),
        };
    }

    private static string AngleFault(Field field, double value, string range, double mostDegrees) =>
        $"outside {range} radians. " + (Math.Abs(value) <= mostDegrees && field.Key.Unit.Length == 0 && NumberStyle.IsNumber(field.Text)
            ? "If the file is in degrees, use -Degrees or write (deg) after the column's name."
            : "Correct it or its unit.");

    [GeneratedRegex(@"^(?<value>[^ ±]+?) *(?:±|\+/-) *(?<error>[0-9.,]+(?:[eE][+-]?[0-9]+)?)(?<unit> *\p{L}.*)?\z")]
    private static partial Regex PlusMinus();

    [GeneratedRegex("""
        ^(?<digits>[+-]?[0-9:]+(?:[.,][0-9]*)?)
        (?: \((?<error>[0-9]{1,4})\) (?<exponent>[eEdD][+-]?[0-9]{1,3})? | (?<exponent>[eEdD][+-]?[0-9]{1,3}) \((?<error>[0-9]{1,4})\) )
        (?<unit>\ *\p{L}.*)?\z
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"(?:[.,](?<decimals>[0-9]*))?(?:[eEdD](?<exponent>[+-]?[0-9]{1,3}))?\z")]
    private static partial Regex Decimals();

    [GeneratedRegex(
        @"^(?:[+-]?0*[.,]?0*(?:[ed][+-]?[0-9]+)?|false|no|n|isolated)(?:\z|\s)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.NonBacktracking)]
    private static partial Regex Zero();
}
