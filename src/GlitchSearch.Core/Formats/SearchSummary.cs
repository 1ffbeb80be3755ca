using System.Reflection;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>Any result as one flat row of numbers and text, for CSV and JSON.</summary>
/// <remarks>
/// A table takes its columns from its first row, so a row has the same columns whatever the search found: what does not apply is
/// null, as is a number that is not finite. Text holds no control character.
/// </remarks>
public static class SearchSummary
{
    private const int UsualGlitches = 2;

    private static readonly string[] FirstColumns =
        ["Name", "Type", "Verdict", "GlitchCount", "TwoF", "LnBayesFactor", "FalseAlarmProbability", "ReferenceTime"];

    /// <summary>Whether the item is a result, and so has a row.</summary>
    public static bool CanSummarise(object? item) => item is AnalysisResult or StudyResult or InjectionResult or GlitchMismatchResult;

    /// <summary>The columns of a result in order, each a number, a truth value, text or null.</summary>
    /// <param name="result">The result of any analysis, or a row of a study.</param>
    /// <param name="forSpreadsheet">Puts an apostrophe before text that a spreadsheet would take for a formula.</param>
    public static IReadOnlyList<KeyValuePair<string, object?>> Of(object result, bool forSpreadsheet = true)
    {
        if (!CanSummarise(result))
        {
            throw new InputException($"A {result.GetType().Name} is not a result, and has no summary. Give the result of an analysis.");
        }

        var row = Begin(NameOf(result), result.GetType().Name[..^"Result".Length]);
        if (result is InjectionResult injection)
        {
            foreach (var (name, value) in injection.Columns)
            {
                row[name] = value;
            }

            return Clean(row, forSpreadsheet);
        }

        var template = (result as SearchResult)?.Best ?? (result as TemplateResult)?.Template;
        var intervals = IntervalsOf(result);
        if (template is not null)
        {
            row["GlitchCount"] = template.Glitches.Count;
            row["ReferenceTime"] = template.ReferenceTime;
            AddParameters(row, template, intervals, isFollowUp: result is FollowUpResult);
        }

        AddFigures(row, result, intervals);
        if (result is FollowUpResult followUp)
        {
            AddOfFollowUp(row, followUp);
        }

        row["Reasons"] = string.Join(' ', (result as FollowUpResult)?.Reasons ?? []);
        row["Warnings"] = string.Join(' ', (result as AnalysisResult)?.Warnings ?? (result as StudyResult)?.Warnings ?? []);
        return Clean(row, forSpreadsheet);
    }

    /// <summary>The row of a candidate that has no result: its verdict is Failed, and its reason the cause.</summary>
    internal static IReadOnlyList<KeyValuePair<string, object?>> OfFailure(string name, string cause, bool forSpreadsheet)
    {
        var row = Begin(name, "FollowUp");
        row["Verdict"] = "Failed";
        AddParameters(row, null, [], isFollowUp: true);
        foreach (var figure in Figures(typeof(FollowUpResult)))
        {
            row.TryAdd(figure.Name, null);
        }

        AddOfFollowUp(row, null);
        row["Reasons"] = cause;
        row["Warnings"] = "";
        return Clean(row, forSpreadsheet);
    }

    private static OrderedDictionary<string, object?> Begin(string name, string type)
    {
        OrderedDictionary<string, object?> row = new(FirstColumns.Select(column => KeyValuePair.Create(column, (object?)null)));
        row["Name"] = name;
        row["Type"] = type;
        return row;
    }

    // What a follow-up has that is no single figure of its own.
    private static void AddOfFollowUp(OrderedDictionary<string, object?> row, FollowUpResult? result)
    {
        const string Noise = nameof(FollowUpResult.TimingNoise);
        var interval = result?.TimingNoiseInterval is [var low, var high] ? (low, high) : (double.NaN, double.NaN);
        row.Insert(row.IndexOf(Noise) + 1, $"Lower90{Noise}", interval.Item1);
        row.Insert(row.IndexOf(Noise) + 2, $"Upper90{Noise}", interval.Item2);
        row[nameof(FollowUpResult.SameAs)] = result?.SameAs;
        row[nameof(Candidate.ClusterSize)] = result?.Candidate.ClusterSize;
    }

    private static string NameOf(object result) =>
        result.GetType().GetProperty("Name")?.GetValue(result) as string
        ?? EarlierSearch.SpaceOf(result as AnalysisResult)?.Candidate?.Name
        ?? "";

    private static ParameterSummary[] IntervalsOf(object result) =>
        result.GetType().GetProperty("Summary")?.GetValue(result) as ParameterSummary[]
        ?? EarlierSearch.PosteriorOf(result as AnalysisResult)?.Summary
        ?? [];

    // The first glitch has the plain names, and the second those that end in _2.
    private static void AddParameters(
        OrderedDictionary<string, object?> row, Template? template, ParameterSummary[] intervals, bool isFollowUp)
    {
        var own = template is null ? [] : Parameter.AllOf(template);
        var sampled = intervals.Select(summary => (Parameter: ParameterTable.Find(summary.Name), Summary: summary))
            .Where(each => each.Parameter is not null).ToArray();
        var columns = UsualParameters(isFollowUp).Concat(own).Concat(sampled.Select(each => each.Parameter!))
            .DistinctBy(parameter => (parameter.Kind, parameter.Order, parameter.Glitch));
        foreach (var parameter in columns.OrderBy(ParameterTable.Place))
        {
            var name = parameter.Info.NameOf(parameter.Order) + (parameter.Glitch > 0 ? Invariant($"_{parameter.Glitch + 1}") : "");
            var summary = Array.Find(sampled, each => each.Parameter!.IsSameAs(parameter)).Summary;
            var applies = summary is not null || parameter.Kind is ParameterKind.Spin or ParameterKind.Jump || own.Any(parameter.IsSameAs);
            row[name] = template is not null && applies ? parameter.ValueIn(template) : null;
            row[$"Lower90{name}"] = summary?.Lower90;
            row[$"Upper90{name}"] = summary?.Upper90;
        }

        row[nameof(Template.TransientWindow)] = template?.TransientWindow;
    }

    // F0 to F2, DeltaF0 and DeltaF1, and one of every other kind. The ascending node has a column where it is searched.
    // A follow-up finds out for itself how many glitches there are, and whether each has one recovery or two.
    private static IEnumerable<Parameter> UsualParameters(bool isFollowUp)
    {
        var glitches = isFollowUp ? Limits.Glitches : UsualGlitches;
        foreach (var info in ParameterTable.Rows.Where(info => info.Kind != ParameterKind.OrbitTasc))
        {
            var orders = info.Orders switch
            {
                ParameterOrders.Derivatives => info.OfGlitch ? 2 : 3,
                ParameterOrders.Terms when isFollowUp => 2,
                _ => 1,
            };
            for (var glitch = 0; glitch < (info.OfGlitch ? glitches : 1); glitch++)
            {
                for (var order = 0; order < orders; order++)
                {
                    yield return Parameter.Of(info.Kind, order, glitch);
                }
            }
        }
    }

    // Whatever single numbers and words a result has of its own, so a new type of result needs nothing here.
    private static void AddFigures(OrderedDictionary<string, object?> row, object result, ParameterSummary[] intervals)
    {
        foreach (var figure in Figures(result.GetType()))
        {
            row[figure.Name] = figure.GetValue(result);
            if (Array.Find(intervals, summary => summary.Name == figure.Name) is { } interval)
            {
                row[$"Lower90{figure.Name}"] = interval.Lower90;
                row[$"Upper90{figure.Name}"] = interval.Upper90;
            }
        }

        // A curve or a map of 2F has no one value but its last or its largest.
        row["TwoF"] ??= result switch
        {
            CumulativeResult cumulative => cumulative.Points.LastOrDefault()?.TwoF,
            SlidingWindowResult window => window.Track.MaxBy(point => point.TwoF)?.TwoF,
            _ => null,
        };
    }

    private static IEnumerable<PropertyInfo> Figures(Type type) => type.GetProperties(BindingFlags.Public | BindingFlags.Instance)
        .Where(property =>
            (Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType) is { IsPrimitive: true } or { IsEnum: true });

    private static KeyValuePair<string, object?>[] Clean(OrderedDictionary<string, object?> row, bool forSpreadsheet) =>
    [
        .. row.Select(column => KeyValuePair.Create(column.Key, column.Value switch
        {
            double number when !double.IsFinite(number) => null,
            Enum word => word.ToString(),
            string text => forSpreadsheet ? SafeText.Cell(SafeText.Line(text)) : SafeText.Line(text),
            var other => other,
        })),
    ];
}
