using System.Text.RegularExpressions;

namespace GlitchSearch.Formats;

/// <summary>
/// The command line that LALSuite's searches copy into the comments above their toplists. The reference time is only there,
/// as is an orbit that was held fixed and the shape of a transient.
/// </summary>
internal sealed partial class LalSuiteHeader
{
    private static readonly string[] OrbitOptions = ["orbitasini", "orbitPeriod", "orbitTp", "orbitArgp", "orbitEcc"];

    private readonly Dictionary<string, (string Text, int Line)> _options = new(StringComparer.OrdinalIgnoreCase);
    private readonly IReadOnlyList<TextLine> _comments;
    private readonly Field? _usedReferenceTime;
    private readonly Field? _dataStart;

    public LalSuiteHeader(IReadOnlyList<TextLine> comments)
    {
        _comments = comments;
        List<(string Text, int Line)> words = [];
        foreach (var line in comments.Where(line => line.Text.Length <= DelimitedText.MaxRowLength))
        {
            if (Argument().Match(line.Text) is { Success: true } argument)
            {
                words.Add((argument.Groups[1].Value, line.Number));
            }
            else if (IsCommandLine(line))
            {
                words.AddRange(Word().Matches(line.Text).Select(word => (word.Value, line.Number)));
            }
            else if (LoggedTime().Match(line.Text) is { Success: true } logged)
            {
                Field time = new(CandidateKey.Parse("refTime"), logged.Groups["time"].Value, line.Number);
                _usedReferenceTime = logged.Groups["reference"].Success ? time : _usedReferenceTime;
                _dataStart = logged.Groups["reference"].Success ? _dataStart : time;
            }
        }

        for (var i = 0; i < words.Count; i++)
        {
            if (words[i].Text.StartsWith("--", StringComparison.Ordinal))
            {
                var parts = words[i].Text[2..].Split('=', 2);
                var value = parts.Length > 1 ? parts[1] : words.ElementAtOrDefault(i + 1).Text ?? "";
                _options[parts[0].Replace('_', '-')] = (value.Trim('"', '\''), words[i].Line);
            }
        }
    }

    public ProgramOptions Options => new(name => _options.GetValueOrDefault(name).Text);

    /// <summary>Whether a line is part of a command, whose words may describe an injection and not the search.</summary>
    public static bool IsCommandLine(TextLine line) => CommandLine().IsMatch(line.Text);

    /// <summary>Whether a line is one in which LALSuite logs its command.</summary>
    public static bool IsLogged(TextLine line) =>
        line.Text.StartsWith("%% cmdline:", StringComparison.Ordinal) || line.Text.StartsWith("%% argv[", StringComparison.Ordinal);

    /// <summary>Whether the logged command names a program.</summary>
    public bool Mentions(string program) => _comments.Any(line => IsLogged(line) && line.Text.Contains(program, StringComparison.Ordinal));

    /// <summary>The first group of the first line that matches, or null.</summary>
    public string? Logged(Regex pattern) =>
        _comments.Select(line => pattern.Match(line.Text)).FirstOrDefault(match => match.Success)?.Groups[1].Value;

    /// <summary>The values that it states for every candidate.</summary>
    public IEnumerable<Field> Fields()
    {
        Field?[] fields =
        [
            _usedReferenceTime ?? Option("refTime") ?? Option("ref-time") ?? Option("tref"),
            Option("transient-WindowType"),
            .. OrbitOptions.Select(Option),
        ];
        return fields.OfType<Field>();
    }

    /// <summary>The options by which the search ranged over orbits. A list without their columns does not say which it found.</summary>
    public IEnumerable<string> OrbitBands() =>
        OrbitOptions.Select(name => name + "Band").Where(name => Option(name) is { } band && !FieldValues.IsZero(band.Text));

    /// <summary>The GPS time from which a list in days counts the starts of its transients; null if the header does not tell.</summary>
    public double? EarliestTransient()
    {
        double Read(Field field, Func<string, string, double> read)
        {
            try
            {
                return read(field.Text, "");
            }
            catch (FormatException)
            {
                return double.NaN;
            }
        }

        var style = new NumberStyle([]);
        var offset = Option("transient-t0Offset") is { } seconds ? Read(seconds, style.Duration) : 0;
        var earliest = (Option("transient-t0Epoch") ?? _dataStart) is { } origin ? Read(origin, style.Time) + offset : double.NaN;
        return double.IsNaN(earliest) ? null : earliest;
    }

    private Field? Option(string name) =>
        _options.TryGetValue(name, out var value) ? new(CandidateKey.Parse(name), value.Text, value.Line) : null;

    [GeneratedRegex(@"^[%# ]*argv\[[0-9]+\]: *'(.*)'\z", RegexOptions.NonBacktracking)]
    private static partial Regex Argument();

    [GeneratedRegex(@"argv\[|(?:^|\s)--\w", RegexOptions.NonBacktracking)]
    private static partial Regex CommandLine();

    // A word ends at a space outside quotes and braces.
    [GeneratedRegex("""(?:"[^"]*"|'[^']*'|\{[^}]*\}|\S)+""", RegexOptions.NonBacktracking)]
    private static partial Regex Word();

    [GeneratedRegex(@"^[%# ]*(?:(?<reference>Pulsar-params refTime)|GPS starttime) *= *(?<time>[0-9.]+)", RegexOptions.NonBacktracking)]
    private static partial Regex LoggedTime();
}
