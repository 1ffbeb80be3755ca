using System.Globalization;
using GlitchSearch.Figures.Drawing;

namespace GlitchSearch.Figures.Tables;

/// <summary>One cell of a paper's table, in the two languages that tables are written in.</summary>
internal abstract record Cell
{
    public abstract string Tex { get; }

    public abstract string Markdown { get; }

    /// <summary>About how many digits wide it is in print.</summary>
    public abstract int Width { get; }
}

/// <summary>Text, which may be the user's.</summary>
internal sealed record Words(string Text) : Cell
{
    public override string Tex => Escapes.Tex(Text);

    public override string Markdown => Escapes.Markdown(Text);

    public override int Width => Text.Length;

    public static Words? Of(string? text) => string.IsNullOrWhiteSpace(text) ? null : new(Lettering.Clean(text, 80));
}

/// <summary>A number with the digits that are worth printing.</summary>
/// <param name="Digits">The digits, perhaps with the error of the last ones in brackets, as in -1.234(56).</param>
/// <param name="Exponent">The power of ten that they are multiplied by.</param>
/// <param name="Relation">What stands before a bound, such as a less-than sign.</param>
internal sealed record Rounded(string Digits, int Exponent = 0, string Relation = "") : Cell
{
    public bool HasError { get; private init; }

    /// <summary>As a program reads it, but for the error.</summary>
    public string Plain => Relation + Digits + (Exponent == 0 ? "" : Invariant($"e{Exponent}"));

    public override string Tex => $"${Relation}{Digits}{(Exponent == 0 ? "" : Invariant($@"\times10^{{{Exponent}}}"))}$";

    public override string Markdown =>
        (Relation.Length > 0 ? Escapes.Markdown(Relation) + " " : "") + Digits.Replace('-', '−')
            + (Exponent == 0 ? "" : $"×10{Lettering.Superscript(Exponent)}");

    public override int Width => Relation.Length + Digits.Length + (Exponent == 0 ? 0 : 7);

    /// <summary>A value to the second digit of its error or, without an error, to so many digits; null for no number.</summary>
    public static Rounded? Of(double? number, double? error = null, int digits = 3)
    {
        if (number is not { } value || !double.IsFinite(value))
        {
            return null;
        }

        if (error is not { } size || !double.IsNormal(size) || size < 0)
        {
            return Significant(value, digits);
        }

        // A double has no digit beyond its sixteenth.
        var last = Math.Max(Decade(size, 2) - 1, Decade(value, 17) - 15);
        var exponent = ExponentFor(Decade(Math.Max(Math.Abs(value), size), Math.Clamp(Decade(value, 17) - last + 1, 2, 17)));
        var units = Math.Max(1, Math.Round(size / Math.Pow(10, last))) * Math.Pow(10, Math.Max(0, last - exponent));
        return new(Invariant($"{Down(value, last, exponent)}({units:F0})"), exponent) { HasError = true };
    }

    /// <summary>A value to so many decimals.</summary>
    public static Rounded? Fixed(double? number, int decimals) =>
        number is { } value && double.IsFinite(value) ? new(Down(value, -decimals, 0)) : null;

    /// <summary>A probability. A fitted tail says nothing about how small a tiny one is.</summary>
    public static Rounded? Probability(double? value) => value <= 1e-12 ? new("1", -12, "<") : Of(value, digits: 2);

    private static Rounded Significant(double value, int digits)
    {
        if (Math.Abs(value) < 1e-300)
        {
            return new("0");
        }

        // Beyond a few digits, zeros at the end are those of a round number that was given.
        const int MostWithZeros = 4;
        var decade = Decade(value, digits);
        var exponent = ExponentFor(decade);
        var text = Down(value, Math.Min(decade - digits + 1, exponent), exponent);
        return new(digits > MostWithZeros && text.Contains('.') ? text.TrimEnd('0').TrimEnd('.') : text, exponent);
    }

    private static int ExponentFor(int decade) => decade is < -3 or > 9 ? decade : 0;

    // The power of ten of the first digit, once the value is rounded to so many.
    private static int Decade(double value, int digits)
    {
        var text = value.ToString(Invariant($"E{digits - 1}"), CultureInfo.InvariantCulture);
        return value == 0 ? -400 : int.Parse(text.AsSpan(text.IndexOf('E') + 1), CultureInfo.InvariantCulture);
    }

    // The value over ten to the exponent, rounded at the digit of ten to the last.
    private static string Down(double value, int last, int exponent)
    {
        var decimals = exponent - last;
        var scaled = value / Math.Pow(10, exponent);
        return Lettering.Fixed(decimals >= 0 ? scaled : Math.Round(scaled * Math.Pow(10, decimals)) * Math.Pow(10, -decimals), decimals)
            .Replace('−', '-');
    }
}
