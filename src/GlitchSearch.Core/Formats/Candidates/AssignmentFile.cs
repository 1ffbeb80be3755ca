using System.Text.RegularExpressions;
using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>Lines of <c>name = value</c>: LALSuite's injection (.cff) and loudest-candidate files, and PyFstat's par files.</summary>
internal static partial class AssignmentFile
{
    public static List<Candidate> Read(TextFile file, CandidateOptions options)
    {
        var sections = Sections(file);
        var comments = file.Lines.Where(line => line.IsComment).Take(TableNotes.MostLines).ToArray();
        var fixedValues = PyFstatHeader.Read(comments) ?? [];
        if (!sections.Exists(s => s.HasFrequency) && !fixedValues.Exists(f => f.Key.IsFrequency))
        {
            throw NoFrequency(file);
        }

        var fields = sections.SelectMany(s => s.Fields);
        var source = new CandidateSource(file, options, fields.Select(f => f.Key), new(fields.Select(f => f.Text)));
        source.Share(fixedValues);
        var read = CandidateSource.Build(file, options, sections, section => Build(source.Builder(section.Line), section));
        var found = TransientChain.Join([.. read.Select(r => r.Value)], [.. read.Select(r => r.Record.Name)]);
        return found.ConvertAll(pair => found.Count > 1 && pair.Candidate.Name.Length == 0
            ? pair.Candidate with { Name = read[pair.Section].Record.Name }
            : pair.Candidate);
    }

    /// <summary>
    /// Whether a line starts a section, as [TS0] does, or is a signal from LALSuite's command line, as {Freq=30; ...} is.
    /// </summary>
    public static bool Opens(string line) => SectionName().IsMatch(line) || BracedAssignment().IsMatch(line);

    private static Candidate Build(CandidateBuilder builder, Section section)
    {
        // To LALSuite a signal without a window type is always on, whatever times the file gives.
        var hasWindow = section.Fields.Exists(f => f.Key.Meaning == Meaning.TransientWindow);
        var isIdle = !hasWindow && section.Fields.Exists(f => f.Key.Text.StartsWith("transientTau", StringComparison.OrdinalIgnoreCase));
        foreach (var field in section.Fields)
        {
            if (!isIdle || field.Key.Meaning is not (Meaning.TransientStart or Meaning.TransientDuration))
            {
                builder.Add(field);
            }
            else if (field.Key.Meaning == Meaning.TransientDuration && !FieldValues.IsZero(field.Text))
            {
                builder.Warn("There is a transientTau but no transientWindowType, so the signal lasts as long as the data.");
            }
        }

        return builder.Build();
    }

    private static InputException NoFrequency(TextFile file)
    {
        var first = file.Lines.FirstOrDefault(l => !l.IsComment).Text;
        var cause = first is null
            ? "there are no candidates in it."
            : $"no column or key names a frequency, or no rows follow it (the file starts with {TextFile.Quote(first)}).";
        return file.Error(0, $"{cause} Give a par, cff or JSON file, or a table with a header line such as "
            + "F0,F1,Alpha,Delta,ReferenceTime. For a table without one, name its columns with -Header.");
    }

    private static List<Section> Sections(TextFile file)
    {
        List<Section> sections = [new("", 0, [])];
        foreach (var line in file.Lines.Where(l => !l.IsComment && l.Text.Length <= DelimitedText.MaxRowLength))
        {
            if (SectionName().Match(line.Text) is { Success: true } name)
            {
                CandidateFile.RequireRoom(file, sections.Count);
                sections.Add(new(name.Groups[1].Value.Trim(), line.Number, []));
                continue;
            }

            foreach (var statement in Statements(line.Code))
            {
                if (statement.StartsWith('{') && sections[^1].HasFrequency)
                {
                    CandidateFile.RequireRoom(file, sections.Count);
                    sections.Add(new("", line.Number, []));
                }

                if (Assignment(statement, line.Number) is { } field)
                {
                    RequireRoom(file, sections[^1], line.Number);
                    sections[^1].Fields.Add(field);
                }
            }
        }

        return ShareFirst(sections);
    }

    /// <summary>LALSuite ends a statement at a semicolon too, and people also write commas or spaces there.</summary>
    private static string[] Statements(string code) =>
        code.AsSpan().Count('=') > 1 && !code.AsSpan().ContainsAny('"', '\'') ? StatementBreak().Split(code) : [code];

    private static Field? Assignment(string statement, int line)
    {
        var code = BracedAssignment().IsMatch(statement) ? statement[1..] : statement;
        code = code.Contains('{') ? code : code.TrimEnd(',', '}', ' ');
        var at = code.IndexOf('=') is > 0 and var equals ? equals : code.AsSpan().IndexOfAny(": \t");
        if (at <= 0)
        {
            return null;
        }

        // A sign other than = counts only between a known name and a value, so that a title is not taken for a key.
        var key = KeyOf(code[..at].Trim());
        var value = code[(at + 1)..].TrimEnd(';', '\\', ' ').Trim().Trim('"', '\'');
        var counts = code[at] == '=' || (key.Meaning != Meaning.Unknown && (code[at] == ':' || value is [>= '+' and <= '9', ..]));
        return counts ? new(key, value, line) : null;
    }

    // The files of the hardware injections give the equatorial position under these names. In a table they could be any frame's.
    private static CandidateKey KeyOf(string name) => name.ToLowerInvariant() switch
    {
        "longitude" => new(name, Meaning.Alpha),
        "latitude" => new(name, Meaning.Delta),
        _ => CandidateKey.Parse(name),
    };

    private static void RequireRoom(TextFile file, Section section, int line)
    {
        if (section.Fields.Count >= DelimitedText.MaxColumns)
        {
            throw file.Error(line, Invariant($"there are more than {DelimitedText.MaxColumns} keys for one candidate, ")
                + "which is the limit. Check that it is the file you meant.");
        }
    }

    /// <summary>Keys above the first section hold for every section that does not set them.</summary>
    private static List<Section> ShareFirst(List<Section> sections)
    {
        if (sections.Count == 1 || sections[0].HasFrequency)
        {
            return sections;
        }

        var common = sections[0].Fields.FindAll(f => f.Key.Meaning != Meaning.Unknown)
            .DistinctBy(f => (f.Key.Slot, f.Key.IsError))
            .ToArray();
        foreach (var section in sections.Skip(1))
        {
            var own = section.Fields.Select(f => (f.Key.Slot, f.Key.IsError)).ToHashSet();
            section.Fields.AddRange(common.Where(f => !own.Contains((f.Key.Slot, f.Key.IsError))));
        }

        return sections[1..];
    }

    [GeneratedRegex(@"^\[ *([\w][\w .+-]*)\] *(?:[#%].*)?\z", RegexOptions.NonBacktracking)]
    private static partial Regex SectionName();

    [GeneratedRegex(@"^\{ *\w+ *=", RegexOptions.NonBacktracking)]
    private static partial Regex BracedAssignment();

    [GeneratedRegex(@"(?:[;,]\s{0,40}|(?<=[0-9}])\s{1,40})(?=\{? ?\p{L}\w{0,40}\s{0,40}=)")]
    private static partial Regex StatementBreak();

    private sealed record Section(string Name, int Line, List<Field> Fields)
    {
        public bool HasFrequency => Fields.Exists(f => f.Key.IsFrequency);
    }
}
