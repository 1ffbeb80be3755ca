using System.Text.RegularExpressions;
using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>Lines of <c>name = value</c>: LALSuite's injection (.cff) and loudest-candidate files, and PyFstat's par files.</summary>
internal static partial class AssignmentFile
{
    public static List<Candidate> Read(TextFile file, CandidateOptions options)
    {
        var sections = Sections(file);
        if (!sections.Exists(s => s.Fields.Exists(f => f.Key.IsFrequency)))
        {
            var first = file.Lines.FirstOrDefault(l => !l.IsComment).Text;
            throw file.Error(0, (first is null ? "there are no candidates in it." : $"no column or key names a frequency, or no rows follow it (the file starts with {TextFile.Quote(first)}).")
                + " Give a par, cff or JSON file, or a table with a header line such as F0,F1,Alpha,Delta,ReferenceTime.");
        }

        var fields = sections.SelectMany(s => s.Fields);
        CandidateBuilder.RequireConvention(file, fields.Select(f => f.Key), options);
        var style = new NumberStyle(fields.Select(f => f.Text));
        var found = TransientChain.Join([.. sections.Select(section =>
        {
            var builder = new CandidateBuilder(file, style, options, section.Line);
            section.Fields.ForEach(builder.Add);
            Field Find(string name) => section.Fields.Find(f => f.Key.Text.Equals(name, StringComparison.OrdinalIgnoreCase));
            double? Number(string name, Func<string, double> parse) => Find(name) is { Key: not null, IsAbsent: false } field ? builder.Parse(field, parse) : null;
            var start = Number("transientStartTime", text => style.Time(text, ""));
            var length = Number("transientTau", style.Parse) ?? 86400 * Number("transientTauDays", style.Parse);
            var window = Find("transientWindowType") is { Key: not null } type ? builder.Parse(type, Window) : "none";
            if (length > 0 && Find("transientWindowType").Key is null)
            {
                builder.Warn("There is a transientTau but no transientWindowType, so the signal lasts as long as the data.");
            }

            return new Transient(builder.Build(), section.Name, window, start, start + length);
        })]);
        return found.ConvertAll(t => found.Count > 1 && t.Candidate.Name.Length == 0 && t.Section.Length > 0 ? t.Candidate with { Name = t.Section } : t.Candidate);
    }

    [GeneratedRegex(@"^\[ *([\w][\w .+-]*)\] *(?:[#%].*)?\z", RegexOptions.NonBacktracking)]
    public static partial Regex Section();

    private static string Window(string text) =>
        text.ToLowerInvariant() is ("none" or "rect" or "exp") and var window ? window : throw new FormatException("which is not a window of LALSuite. Write none, rect or exp.");

    private static List<(string Name, int Line, List<Field> Fields)> Sections(TextFile file)
    {
        List<(string Name, int Line, List<Field> Fields)> sections = [("", 0, [])];
        foreach (var line in file.Lines.Where(l => !l.IsComment && l.Text.Length <= DelimitedText.MaxRowLength))
        {
            if (Section().Match(line.Text) is { Success: true } section)
            {
                CandidateFile.RequireRoom(file, sections.Count);
                sections.Add((section.Groups[1].Value.Trim(), line.Number, []));
                continue;
            }

            // A sign other than = counts only between a known name and a value, so that a title is not taken for a key.
            var code = line.Code;
            var at = code.IndexOf('=') is > 0 and var equals ? equals : code.AsSpan().IndexOfAny(": \t");
            var key = CandidateKey.Parse(at > 0 ? code[..at].Trim() : "");
            var value = code[(at + 1)..].TrimEnd(';').Trim().Trim('"', '\'');
            if (at > 0 && (code[at] == '=' || (key.Meaning != Meaning.Unknown && (code[at] == ':' || value is [>= '+' and <= '9', ..]))))
            {
                sections[^1].Fields.Add(sections[^1].Fields.Count < DelimitedText.MaxColumns ? new(key, value, line.Number)
                    : throw file.Error(line.Number, Invariant($"there are more than {DelimitedText.MaxColumns} keys for one candidate, which is the limit. Check that it is the file you meant.")));
            }
        }

        // Keys above the first section hold for every section that does not set them.
        if (sections.Count > 1 && !sections[0].Fields.Exists(f => f.Key.IsFrequency))
        {
            var common = sections[0].Fields.FindAll(f => f.Key.Meaning != Meaning.Unknown).DistinctBy(f => (f.Key.Meaning, f.Key.Order)).ToArray();
            sections.RemoveAt(0);
            sections.ForEach(s => s.Fields.AddRange([.. common.Where(c => !s.Fields.Exists(f => (f.Key.Meaning, f.Key.Order) == (c.Key.Meaning, c.Key.Order)))]));
        }

        return sections;
    }
}
