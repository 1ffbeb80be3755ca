using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>Reads what parameters and objects say of the search behind a toplist, and writes it as PowerShell that gives it again.</summary>
internal static class FirstStages
{
    /// <summary>Null where nothing is given.</summary>
    public static FirstStage? Read(IFirstStageParameters given) => given is { CoherenceTime: null, Mismatch: null, Trials: null }
        ? null
        : StageOverrides.Checked(new()
        {
            CoherenceTime = given.CoherenceTime is null ? null : Values.Duration(given.CoherenceTime, nameof(given.CoherenceTime)),
            Mismatch = given.Mismatch,
            Trials = given.Trials,
        });

    /// <summary>A candidate's Search, as an object or as JSON gives it; null for anything else.</summary>
    public static FirstStage? Search(object? value)
    {
        if (Values.Unwrap(value) is FirstStage or null || Table(value) is not { } table)
        {
            return Values.Unwrap(value) as FirstStage;
        }

        double? Number(string name) => table[name] is { } given ? Values.Number(given, $"Search.{name}") : null;
        SearchedRange Range(string name, NamedValues? range) => new(
            Values.Number(range?[nameof(SearchedRange.Minimum)], $"Search.Ranges.{name}.Minimum"),
            Values.Number(range?[nameof(SearchedRange.Maximum)], $"Search.Ranges.{name}.Maximum"),
            Values.NumberOrNull(range?[nameof(SearchedRange.Step)]) ?? 0);

        return StageOverrides.Checked(new()
        {
            Program = Values.Unwrap(table[nameof(FirstStage.Program)]) as string ?? "",
            Statistic = Values.Unwrap(table[nameof(FirstStage.Statistic)]) as string ?? "",
            CoherenceTime = table[nameof(FirstStage.CoherenceTime)] is { } length ? Values.Duration(length, "Search.CoherenceTime") : null,
            Segments = Number(nameof(FirstStage.Segments)) is >= 1 and < 2e9 and var count ? (int)count : null,
            StartTime = Number(nameof(FirstStage.StartTime)),
            EndTime = Number(nameof(FirstStage.EndTime)),
            Mismatch = Number(nameof(FirstStage.Mismatch)),
            Trials = Number(nameof(FirstStage.Trials)),
            Ranges = (Table(table[nameof(FirstStage.Ranges)])?.Entries ?? [])
                .ToDictionary(each => each.Key, each => Range(each.Key, Table(each.Value))),
        });
    }

    /// <summary>A candidate's Correlations, as a table or as JSON gives them; null for anything else.</summary>
    public static Dictionary<string, double>? Correlations(object? value) => Table(value)?.Entries.ToDictionary(pair => pair.Key, pair =>
    {
        var coefficient = Values.Number(pair.Value, $"Correlations['{pair.Key}']");
        InputException.RequireBetween(coefficient, -1, 1, $"Correlations['{pair.Key}']");
        return coefficient;
    });

    public static string Text(IReadOnlyDictionary<string, double> correlations) =>
        Text(correlations.Select(pair => (CommandText.Quote(pair.Key), CommandText.Optional(pair.Value))));

    public static string Text(FirstStage search) => Text(
    [
        (nameof(search.Program), CommandText.Quote(search.Program)),
        (nameof(search.Statistic), CommandText.Quote(search.Statistic)),
        (nameof(search.CoherenceTime), CommandText.Optional(search.CoherenceTime)),
        (nameof(search.Segments), CommandText.Optional(search.Segments)),
        (nameof(search.StartTime), CommandText.Optional(search.StartTime)),
        (nameof(search.EndTime), CommandText.Optional(search.EndTime)),
        (nameof(search.Mismatch), CommandText.Optional(search.Mismatch)),
        (nameof(search.Trials), CommandText.Optional(search.Trials)),
        (nameof(search.Ranges), Text(search.Ranges.Select(each => (CommandText.Quote(each.Key), (string?)Text(each.Value))))),
    ]);

    private static string Text(SearchedRange range) => Text(
    [
        (nameof(range.Minimum), CommandText.Optional(range.Minimum)),
        (nameof(range.Maximum), CommandText.Optional(range.Maximum)),
        (nameof(range.Step), CommandText.Optional(range.Step)),
    ]);

    private static string Text(IEnumerable<(string Name, string? Value)> entries) =>
        $"@{{ {string.Join("; ", entries.Where(entry => entry.Value is not null).Select(entry => $"{entry.Name} = {entry.Value}"))} }}";

    // A column of a CSV file holds only text, and the -Search of a study is the name of a method.
    private static NamedValues? Table(object? value) =>
        Values.Unwrap(value) is not (null or string or ValueType) && Values.Entries(value) is { } entries ? new(entries) : null;
}
