namespace GlitchSearch.Formats;

/// <summary>Reads observing times from timestamp files and segment lists, as text or JSON.</summary>
public static class Timestamps
{
    /// <summary>
    /// The increasing GPS start of each SFT. Segments that touch are joined, and each is filled from its start with whole SFTs.
    /// </summary>
    /// <param name="path">A list of SFT starts, or of segments.</param>
    /// <param name="sftDuration">The length of one SFT in seconds.</param>
    /// <param name="detector">Whose rows to take, where the file has a column of detectors.</param>
    /// <param name="context">Cancels the reading.</param>
    public static double[] Read(string path, double sftDuration, string? detector = null, RunContext? context = null)
    {
        InputException.RequirePositive(sftDuration, "SftDuration");
        var file = TextFile.Read(path, context);
        var rows = file.Lines.FirstOrDefault(line => !line.IsComment).Text switch
        {
            ['{' or '[', ..] => JsonTimes.Read(file, detector),
            ['<', '?', ..] => throw file.Error(0, "it is XML. Save its segments as text, with a start and an end in each row."),
            _ => TimeTable.Read(file, detector),
        };
        return rows[0].End is null ? [.. rows.Select(r => r.Start).Distinct().Order()] : Fill(file, Join(rows), sftDuration);
    }

    private static List<(double Start, double End)> Join(List<TimeRow> rows)
    {
        List<(double Start, double End)> joined = [];
        foreach (var row in rows.OrderBy(r => r.Start))
        {
            if (joined.Count > 0 && row.Start <= joined[^1].End)
            {
                joined[^1] = (joined[^1].Start, Math.Max(joined[^1].End, row.End!.Value));
            }
            else
            {
                joined.Add((row.Start, row.End!.Value));
            }
        }

        return joined;
    }

    private static double[] Fill(TextFile file, List<(double Start, double End)> segments, double sftDuration)
    {
        double Count((double Start, double End) segment) => Math.Floor((segment.End - segment.Start + 1e-6) / sftDuration);
        return segments.Sum(Count) switch
        {
            0 => throw file.Error(0, Invariant($"no segment is as long as an SFT of {sftDuration} s; ")
                + Invariant($"the longest has {segments.Max(s => s.End - s.Start)} s. Give a shorter SftDuration.")),
            > Limits.SftsPerDetector and var count => throw file.Error(0, Invariant($"the segments hold {count} SFTs of {sftDuration} s, ")
                + Invariant($"above the limit of {Limits.SftsPerDetector}. Give a longer SftDuration or fewer segments.")),
            _ => [.. segments.SelectMany(s => Enumerable.Range(0, (int)Count(s)).Select(i => s.Start + i * sftDuration))],
        };
    }
}
