using System.Text;

namespace GlitchSearch.Figures.Tables;

/// <summary>Keeps a user's text from acting as anything but text in a table.</summary>
internal static class Escapes
{
    // The combining marks that plain LaTeX can set on a letter, and its accents for them.
    private const string Marks = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030A\u030B\u030C\u0327", Accents = "`'^~=u.\"rHvc";

    private const string GreekLetters = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ";

    private static readonly string[] GreekNames =
    [
        "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu", "xi", "pi", "rho",
        "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega", "Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Phi", "Psi", "Omega",
    ];

    /// <summary>ASCII that LaTeX sets without any package. A character that it has no glyph for becomes its code point.</summary>
    public static string Tex(string text)
    {
        List<string> parts = [];
        foreach (var rune in Whole(text).Normalize(NormalizationForm.FormD).EnumerateRunes())
        {
            var mark = rune.IsBmp ? Marks.IndexOf((char)rune.Value) : -1;
            if (mark >= 0 && parts is [.., [var letter]] && char.IsAsciiLetter(letter))
            {
                parts[^1] = $@"\{Accents[mark]}{{{(letter == 'i' ? @"\i" : letter)}}}";
            }
            else
            {
                parts.Add(Tex(rune));
            }
        }

        // Two dashes in a row would become one longer one.
        return string.Concat(parts).Replace("--", "-{}-", StringComparison.Ordinal).Replace("--", "-{}-", StringComparison.Ordinal);
    }

    /// <summary>Text in which no character starts a link, a tag, a formula, emphasis or a new cell.</summary>
    public static string Markdown(string text) => string.Concat(Whole(text).Select(c => c switch
    {
        '<' => "&lt;",
        '>' => "&gt;",
        '&' => "&amp;",
        '\\' or '`' or '*' or '_' or '[' or ']' or '|' or '~' or '$' or '^' or '#' or '!' or ':' or '@' or '{' or '}' => $@"\{c}",
        _ => c.ToString(),
    }));

    // One line, and no half of a surrogate pair.
    private static string Whole(string text) =>
        string.Concat(SafeText.Line(text).EnumerateRunes().Select(rune => rune.Value is 0xFFFE or 0xFFFF ? Rune.ReplacementChar : rune));

    private static string Tex(Rune rune) => rune.Value switch
    {
        '&' or '%' or '$' or '#' or '_' or '{' or '}' => $@"\{rune}",
        '\\' => @"\textbackslash{}",
        '~' => @"\textasciitilde{}",
        '^' => @"\textasciicircum{}",
        '<' => @"\textless{}",
        '>' => @"\textgreater{}",
        '|' => @"\textbar{}",
        '"' => @"\texttt{\char34}",

        // After the end of a row these would be read as its options, and the rest would join the next character in a ligature.
        '[' or '*' or '`' or '\'' => $"{{{rune}}}",
        < 0x7F => rune.ToString(),
        '−' => "$-$",
        '–' => @"\textendash{}",
        '—' => @"\textemdash{}",
        'µ' => @"$\mu$",
        '±' => @"$\pm$",
        '×' => @"$\times$",
        '°' => @"$^\circ$",
        '…' => @"\dots{}",
        '\u00A0' => "~",
        'ß' => @"\ss{}",
        'ø' or 'Ø' => rune.Value == 'ø' ? @"\o{}" : @"\O{}",
        'æ' or 'Æ' => rune.Value == 'æ' ? @"\ae{}" : @"\AE{}",
        'ł' or 'Ł' => rune.Value == 'ł' ? @"\l{}" : @"\L{}",
        _ when rune.IsBmp && GreekLetters.IndexOf((char)rune.Value) is >= 0 and var index => $@"$\{GreekNames[index]}$",
        _ => Invariant($"{{[U+{rune.Value:X4}]}}"),
    };
}
