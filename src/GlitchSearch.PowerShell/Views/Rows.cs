using System.Runtime.CompilerServices;
using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>Results as flat rows, fit for Export-Csv.</summary>
public static class Rows
{
    // A script that indexes $result.Samples in a loop must not build the rows each time.
    private static readonly ConditionalWeakTable<McmcResult, PSObject[]> Built = [];
    private static readonly ConditionalWeakTable<PSObject, InjectionResult> Sources = [];

    /// <summary>The posterior samples, with a property for each free parameter and TwoF.</summary>
    public static PSObject[] Samples(McmcResult result) => Built.GetValue(result, Build);

    /// <summary>The row of one injection of a study.</summary>
    internal static PSObject Injection(InjectionResult result)
    {
        var cells = result.Columns.Select(column =>
            KeyValuePair.Create(column.Key, (object?)(column.Value is string text ? SafeText.Cell(SafeText.Line(text)) : column.Value)));
        var row = Flat("GlitchSearch.InjectionRow", cells);
        Sources.Add(row, result);
        return row;
    }

    /// <summary>An object with a property for each column, and a type name for its view.</summary>
    internal static PSObject Flat(string typeName, IEnumerable<KeyValuePair<string, object?>> columns)
    {
        var row = new PSObject();
        row.TypeNames.Insert(0, typeName);
        foreach (var (name, value) in columns)
        {
            row.Properties.Add(new PSNoteProperty(name, value), preValidated: true);
        }

        return row;
    }

    /// <summary>The injection that a row from <see cref="Injection"/> shows, or null for any other object.</summary>
    internal static InjectionResult? InjectionOf(object? row) =>
        row is PSObject key && Sources.TryGetValue(key, out var result) ? result : null;

    private static PSObject[] Build(McmcResult result)
    {
        string[] names = [.. result.Parameters.Select(p => p.Name), nameof(result.TwoF)];
        var columns = Array.ConvertAll(names, result.GetSamples);
        var rows = new PSObject[result.Chain.SampleCount];
        for (var i = 0; i < rows.Length; i++)
        {
            rows[i] = new PSObject();
            rows[i].TypeNames.Insert(0, "GlitchSearch.Sample");
            for (var k = 0; k < names.Length; k++)
            {
                rows[i].Properties.Add(new PSNoteProperty(names[k], columns[k][i]), preValidated: true);
            }
        }

        return rows;
    }
}
