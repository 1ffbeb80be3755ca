using GlitchSearch.Data;
using GlitchSearch.Formats;
using Argument = (string Name, string? Value);

namespace GlitchSearch.PowerShell;

/// <summary>The -KnownLine parameter: what Import-LineList gives, the files that it takes, frequencies, or tables.</summary>
internal static class KnownLines
{
    private const string Name = nameof(IFollowUpParameters.KnownLine);

    public static KnownLine[] Read(object? value, PathResolver paths, RunContext context) =>
        value is null ? [] : [.. Values.Items(value).SelectMany(item => Values.Unwrap(item) switch
        {
            KnownLine line => [line],
            _ when Values.IsList(item) => Read(item, paths, context),
            FileInfo file => LineList.Read(file.FullName, null, context),
            string path when !IsFrequency(path) => paths.Existing(path).SelectMany(file => LineList.Read(file, null, context)),
            _ when Values.Entries(item) is { } table => [FromTable(new(table))],
            _ => new[] { new KnownLine(Values.Frequency(item, Name)) },
        })];

    /// <summary>The entries of a table that gives a line again.</summary>
    public static IEnumerable<Argument> Entries(KnownLine line)
    {
        var isComb = line.Kind != LineKind.Line;
        Argument[] entries =
        [
            (nameof(line.Frequency), CommandText.Optional(line.Frequency)),
            (nameof(line.LeftWidth), CommandText.Optional(line.LeftWidth)),
            (nameof(line.RightWidth), CommandText.Optional(line.RightWidth)),
            (nameof(line.Kind), isComb ? $"'{line.Kind}'" : null),
            (nameof(line.Offset), isComb ? CommandText.Optional(line.Offset) : null),
            (nameof(line.FirstHarmonic), isComb ? CommandText.Optional(line.FirstHarmonic) : null),
            (nameof(line.LastHarmonic), isComb ? CommandText.Optional(line.LastHarmonic) : null),
            (nameof(line.Detector), line.Detector is null ? null : CommandText.Quote(line.Detector)),
            (nameof(line.Comment), line.Comment.Length == 0 ? null : CommandText.Quote(line.Comment)),
        ];
        return entries.Where(entry => entry.Value is not null);
    }

    private static bool IsFrequency(string text) =>
        Quantity.Of(text) is var quantity && NumberStyle.IsNumber(quantity.Digits)
            && (quantity.Unit.Length == 0 || Frequencies.OrderOf(quantity.Unit) == 0);

    private static KnownLine FromTable(NamedValues table)
    {
        double Hertz(string name) => table.Read(name, Values.Frequency) ?? 0;
        var kind = table[nameof(KnownLine.Kind)] is { } word ? Values.Show(word) : nameof(LineKind.Line);
        if (table[nameof(KnownLine.Frequency)] is null || !Enum.TryParse<LineKind>(kind, ignoreCase: true, out var shape))
        {
            throw new InputException($"{Name} has a table without a Frequency, or of an unknown Kind. "
                + "Give the output of Import-LineList, a file, a frequency, or a table such as @{ Frequency = 60; LeftWidth = 0.1 }.");
        }

        var first = table.Read(nameof(KnownLine.FirstHarmonic), Values.Integer) ?? 1;
        var last = table.Read(nameof(KnownLine.LastHarmonic), Values.Integer) ?? first;
        return new(Hertz("Frequency"), Hertz("LeftWidth"), Hertz("RightWidth"), shape, Hertz("Offset"), first, last)
        {
            Detector = Values.Unwrap(table[nameof(KnownLine.Detector)]) as string,
            Comment = Values.Unwrap(table[nameof(KnownLine.Comment)]) as string ?? "",
        };
    }
}
