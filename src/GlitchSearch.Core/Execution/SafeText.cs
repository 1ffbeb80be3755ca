namespace GlitchSearch;

/// <summary>Keeps the text of users and files from acting as anything but text.</summary>
internal static class SafeText
{
    /// <summary>
    /// One line for a terminal: each character that could move its cursor, or reorder what it shows, becomes a question mark.
    /// </summary>
    public static string Line(string text) => text.Any(Steers) ? string.Concat(text.Select(c => Steers(c) ? '?' : c)) : text;

    /// <summary>The same for a message, which keeps its line breaks.</summary>
    public static string Lines(string text) =>
        string.Join('\n', text.Replace("\r\n", "\n", StringComparison.Ordinal).Split('\n').Select(Line));

    /// <summary>A cell that a spreadsheet does not take for a formula: one that starts like a formula gets an apostrophe.</summary>
    public static string Cell(string text) => text is ['\t' or '\r', ..] || text.TrimStart() is ['=' or '+' or '-' or '@', ..]
        ? $"'{text}"
        : text;

    // Besides the controls: the separators of lines and paragraphs, and the overrides of the direction of writing.
    private static bool Steers(char c) => char.IsControl(c) || c is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
