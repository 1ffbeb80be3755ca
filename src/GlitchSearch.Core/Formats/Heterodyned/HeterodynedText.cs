using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace GlitchSearch.Formats;

/// <summary>
/// The text files of LALSuite and cwinpy: rows of GPS time, real part, imaginary part and perhaps a standard deviation.
/// LALSuite repeats its command line in the comments at the top.
/// </summary>
internal static partial class HeterodynedText
{
    private const string Layout = "Each row needs a GPS time, a real part, an imaginary part and, if you like, a standard deviation.";

    public static HeterodynedPart Read(string path, RunContext context)
    {
        var file = TextFile.Read(path, context);
        List<double> times = [];
        List<Complex> values = [];
        List<double> sigmas = [];
        Dictionary<string, string> options = [];
        var columns = 0;
        var headings = 0;
        foreach (var line in file.Lines)
        {
            if (line.IsComment)
            {
                foreach (Match match in Option().Matches(line.Text))
                {
                    options[match.Groups[1].Value] = match.Groups[2].Value;
                }

                continue;
            }

            var cells = Cells(line.Code);
            if (columns == 0 && headings == 0 && cells.Length >= 3 && cells.All(cell => Number(cell) is null))
            {
                headings++;
                continue;
            }

            if (columns == 0 ? cells.Length is not (3 or 4) : cells.Length != columns)
            {
                var cause = columns == 0 ? Layout : Invariant($"The rows before it have {columns}. The file may be cut short; copy it again.");
                throw file.Error(line.Number, Invariant($"{TextFile.Quote(line.Text)} has {cells.Length} columns. {cause}"));
            }

            columns = cells.Length;
            double Cell(int column) =>
                Number(cells[column]) ?? throw file.Error(line.Number, $"{TextFile.Quote(cells[column])} is not a number. {Layout}");
            times.Add(Cell(0));
            values.Add(new(Cell(1), Cell(2)));
            if (columns == 4)
            {
                sigmas.Add(Cell(3));
            }
        }

        if (times.Count == 0)
        {
            throw file.Error(0, $"there are no samples in it. {Layout}");
        }

        return new(path, [.. times], [.. values], [.. sigmas])
        {
            Detector = options.GetValueOrDefault("ifo"),
            Star = options.GetValueOrDefault("pulsar"),
            FrequencyFactor = Number(options.GetValueOrDefault("freq-factor", "")) ?? 2,
            IsCoarse = options.GetValueOrDefault("heterodyne-flag") == "0",
        };
    }

    // Commas separate the cells only where nothing else does; otherwise they are decimal commas.
    private static string[] Cells(string row)
    {
        var cells = row.Split([' ', '\t', ';'], StringSplitOptions.RemoveEmptyEntries);
        if (!row.Contains(','))
        {
            return cells;
        }

        return cells.Length < 3 || row.Contains('.') || row.Contains(", ", StringComparison.Ordinal)
            ? row.Split(',', StringSplitOptions.TrimEntries)
            : Array.ConvertAll(cells, cell => cell.Replace(',', '.'));
    }

    private static double? Number(string cell)
    {
        var text = cell.AsSpan().Trim('"');
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value))
        {
            return value;
        }

        // As C and NumPy print what is not finite.
        return text.TrimStart("+-") is "nan" or "inf" ? double.NaN : null;
    }

    [GeneratedRegex(@"--(ifo|pulsar|freq-factor|heterodyne-flag)[ =]+(\S+)")]
    private static partial Regex Option();
}
