using System.Text.Json;

namespace GlitchSearch.Formats;

/// <summary>
/// Times in JSON: the segments of the Gravitational Wave Open Science Center, a flag of gwpy or the segment database, or a plain
/// list of times or of pairs, perhaps by detector.
/// </summary>
internal sealed class JsonTimes(TextFile file, string? detector)
{
    private const string Forms = "Give a list of GPS times or of [start, end] pairs, alone or under \"segments\".";

    private static readonly string[] ListNames = ["segments", "active", "results", "timestamps", "times"];

    private readonly NumberStyle _style = new([]);

    /// <summary>At least one row; either all have an end or none has.</summary>
    public static List<TimeRow> Read(TextFile file, string? detector)
    {
        var reader = new JsonTimes(file, detector);
        var rows = JsonText.Values(file).SelectMany(value => reader.List(value).EnumerateArray()).Select(reader.Row).ToList();
        return rows.Count == 0 ? throw file.Error(0, $"there are no GPS times in it. {Forms}")
            : rows.Exists(row => row.End is null != rows[0].End is null) ? throw file.Error(0, $"it mixes times and segments. {Forms}")
            : rows;
    }

    private static JsonElement? Member(JsonElement value, params string[] names) => value.ValueKind != JsonValueKind.Object ? null : names
        .SelectMany(name => value.EnumerateObject().Where(member => member.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
        .Select(member => (JsonElement?)member.Value)
        .FirstOrDefault();

    private JsonElement List(JsonElement value)
    {
        if (value.ValueKind == JsonValueKind.Array)
        {
            return value;
        }

        if (Member(value, "metadata") is { } notes && Member(notes, "active_indicates_ifo_badness")?.ValueKind == JsonValueKind.True)
        {
            throw file.Error(0, "its segments are a veto: they mark bad data. Give the segments in which the detector was observing.");
        }

        if (Member(value, "next")?.ValueKind == JsonValueKind.String)
        {
            throw file.Error(0, "it is one page of a longer list. Join all pages, or download the list whole.");
        }

        if ((Member(value, ListNames) ?? (detector is null ? null : Member(value, detector))) is { } inner)
        {
            return List(inner);
        }

        throw file.Error(0, $"it has no list of times{(detector is null ? "" : $" for {detector}")}. {Forms}");
    }

    private TimeRow Row(JsonElement item)
    {
        file.ThrowIfCancelled();
        TimeRow row = item.ValueKind switch
        {
            JsonValueKind.Array when item.GetArrayLength() == 2 => new(Time(item[0]), Time(item[1])),
            JsonValueKind.Object when Member(item, "start", "start_time", "gps_start") is { } start
                && Member(item, "end", "stop", "end_time", "gps_end") is { } end => new(Time(start), Time(end)),
            JsonValueKind.Number or JsonValueKind.String => new(Time(item), null),
            _ => throw file.Error(0, $"{TextFile.Quote(item.GetRawText())} is neither a time nor a segment. {Forms}"),
        };
        return row.End < row.Start
            ? throw file.Error(0, Invariant($"a segment ends at GPS {row.End}, before its start at {row.Start}. Put the start first."))
            : row;
    }

    private double Time(JsonElement value)
    {
        var text = value.GetRawText().Trim('"');
        try
        {
            return TimeTable.RequireRecent(_style.Time(text, ""));
        }
        catch (FormatException e)
        {
            throw file.Error(0, $"a time is {TextFile.Quote(text)}, {e.Message}");
        }
    }
}
