using System.Text.RegularExpressions;
using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>What the lines above a table say about it: values for all its rows, and the units of an ECSV file.</summary>
internal sealed partial class TableNotes(TextFile file, TextLine[] lines)
{
    /// <summary>The most comment lines that are searched for values.</summary>
    public const int MostLines = 5000;

    private readonly LalSuiteHeader _lalSuite = new(lines);

    /// <summary>Whether the lines are the header of a search, or state a reference time.</summary>
    public bool IsHeader =>
        PyFstatHeader.Read(lines) is not null || _lalSuite.Fields().Any() || lines.Any(LalSuiteHeader.IsLogged)
        || Remarks().Any(remark => remark.Key.Meaning == Meaning.ReferenceTime);

    /// <inheritdoc cref="LalSuiteHeader.EarliestTransient"/>
    public double? EarliestTransient => _lalSuite.EarliestTransient();

    /// <summary>Whether the lines are those of a program that ends its list with %DONE.</summary>
    public bool PromisesEnd => lines.Any(line =>
        line.Text.StartsWith("%% candidates selected by", StringComparison.Ordinal)
            || line.Text.StartsWith("%% Spin-range", StringComparison.Ordinal));

    /// <inheritdoc cref="GridSearchHeader.Search"/>
    public FirstStage? Search(Lazy<int> skyCount) => new GridSearchHeader(_lalSuite, Path.GetFullPath(file.Path), skyCount).Search();

    /// <summary>The keys with the units that the lines state.</summary>
    public CandidateKey[] WithUnits(CandidateKey[] keys) => new EcsvHeader(file, lines).WithUnits(keys);

    /// <summary>Gives the source the values that the lines state and the table's <paramref name="keys"/> lack.</summary>
    public void Share(CandidateSource source, CandidateKey[] keys)
    {
        bool IsColumn(Meaning meaning, int order = 0) => keys.Any(key => key.Meaning == meaning && key.Order == order && !key.IsError);
        var hasTransients = IsColumn(Meaning.TransientStart) || IsColumn(Meaning.TransientDuration);
        var fields = PyFstatHeader.Read(lines) ?? [.. _lalSuite.Fields()];
        if (!hasTransients && !fields.Exists(field => field.Key.Meaning == Meaning.TransientStart))
        {
            fields.RemoveAll(field => field.Key.Meaning == Meaning.TransientWindow);
        }

        var remarks = Remarks()
            .Where(r => !IsColumn(r.Key.Meaning, r.Key.Order) && !fields.Exists(f => f.Key.Slot == r.Key.Slot))
            .ToList();
        remarks.RemoveAll(remark => remark.Key.IsOfOrbit && !remarks.Exists(other => other.Key.Meaning == Meaning.OrbitAsini));
        RequireAgreement(remarks);
        source.Share(
            fields.Where(field => field.Key.Meaning != Meaning.ReferenceTime || !IsColumn(Meaning.ReferenceTime)).Concat(remarks));
        var names = remarks.Where(remark => remark.Key.Meaning != Meaning.ReferenceTime).Select(remark => remark.Key.Text).ToArray();
        if (names.Length > 0)
        {
            source.Warn($"The table has no column for {MissingValues.List(names)}, so the value in the lines above it was used.");
        }

        if (!IsColumn(Meaning.OrbitAsini) && _lalSuite.OrbitBands().ToArray() is [_, ..] bands)
        {
            source.Warn($"The search ranged over orbits ({MissingValues.List(bands)}), but the list does not say which it found. "
                + "The lower end of each range was used.");
        }
    }

    /// <summary>Parameters stated in words, as in "Reference time (GPS): 1000000000".</summary>
    private IEnumerable<Field> Remarks()
    {
        var prose = PyFstatHeader.Read(lines) is null ? lines.Where(line => !LalSuiteHeader.IsCommandLine(line)) : [];
        bool IsOfInjection(TextLine line) => line.Text.Contains("inject", StringComparison.OrdinalIgnoreCase);
        foreach (var line in prose.Where(line => line.Text.Length < 1000 && !IsOfInjection(line)))
        {
            foreach (Match match in Remark().Matches(line.Text))
            {
                var key = CandidateKey.Parse(match.Groups["name"].Value + match.Groups["unit"].Value);
                var text = match.Groups["value"].Value;

                // An epoch of 2000 is that of the coordinates.
                if (key.Meaning != Meaning.ReferenceTime || text.Length > 6 || text.Count(char.IsDigit) == 5 || text.Contains('e'))
                {
                    yield return new(key with { Text = match.Groups["name"].Value }, text, line.Number);
                }
            }
        }
    }

    private void RequireAgreement(List<Field> remarks)
    {
        foreach (var same in remarks.GroupBy(remark => remark.Key.Slot))
        {
            var first = same.First();
            if (same.FirstOrDefault(remark => remark.Text != first.Text) is { Key: not null } other)
            {
                throw file.Error(other.Line, Invariant(
                    $"{other.Key.Text} is {TextFile.Quote(other.Text)} here and {TextFile.Quote(first.Text)} on line {first.Line}. ")
                    + "Keep one of the two, or give the table a column for it.");
            }
        }
    }

    [GeneratedRegex("""
        (?<![\w-]) (?:
            (?<name> ref(?:erence)?[\ _]?(?:time|epoch) | t_?ref | pepoch )
            (?<unit> \ *[(\[][\w\ ]+[)\]] )? ['"]? [\ =:,;\t]+ (?:is\ )? ['"]? (?:np\.\w+\()?
            (?<value> [0-9]{4}-[0-9]{2}-[0-9]{2}(?:[T\ ][0-9][0-9:.]*Z?)?
                    | (?:(?:GPS|MJD)\ ?)? (?>[0-9]+(?:\.[0-9]+)?(?:e\+?[0-9]+)?) (?:\ ?MJD)? )
          | (?<name> alpha | delta | raj? | decj? | f[1-6](?:dot)? | fdot | (?:orbit)?(?:asini|period|tp|tasc|ecc(?:entricity)?|argp) )
            (?<unit> \ *[(\[][\w\ /^-]+[)\]] )? \ *[=:]\ *
            (?<value> (?>[+-]?[0-9][0-9:.]*(?:e[+-]?[0-9]+)?) (?:\ ?(?:deg|rad|Hz/s|d|days|s|MJD))? )
            (?= \ *(?:[;}]|,\ *\p{L}|\z) | \ +\w+\ *= ) )
        """, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Remark();
}
