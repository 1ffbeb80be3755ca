using System.Text.RegularExpressions;

namespace GlitchSearch.Formats;

/// <summary>What a column of a list of lines holds.</summary>
internal enum LineColumn
{
    Unknown,
    Frequency,
    Kind,
    Offset,
    First,
    Last,
    Left,
    Right,
    Width,
    HalfWidth,
    Low,
    High,

    /// <summary>The distance between the lines of a comb that starts at the frequency.</summary>
    Gap,

    /// <summary>The number of lines in such a comb.</summary>
    Count,
    Detector,
    Comment,
}

/// <summary>Finds what the columns of a list of lines mean: by their names, else by the layouts that the collaboration uses.</summary>
internal static partial class LineColumns
{
    public const string Forms = "Each row should be a frequency; the two edges of a band; "
        + "or frequency, type, offset, first and last harmonic, left and right width.";

    // A notch is narrow against its frequency, which a column of widths or strengths beside one of frequencies is not.
    private const double WidestUsualBand = 2;

    private static readonly LineColumn[] Collaboration =
        [LineColumn.Frequency, LineColumn.Kind, LineColumn.Offset, LineColumn.First, LineColumn.Last, LineColumn.Left, LineColumn.Right];

    private static readonly LineColumn[] Harmonics =
        [LineColumn.Frequency, LineColumn.Gap, LineColumn.Count, LineColumn.Left, LineColumn.Right];

    /// <summary>The names in a line, or none if it is not a header with this separator.</summary>
    public static ColumnName[] Header(TextFile file, TextLine line, char separator)
    {
        // The collaboration's header explains the types in brackets, with separators inside.
        var text = TypeLegend().Replace(line.Text, "");
        var cells = DelimitedText.Header(file, line with { Text = text }, separator);
        var names = Array.ConvertAll(cells, ColumnName.Parse);
        var columns = Array.ConvertAll(names, Meaning);
        var placesLine = columns.Contains(LineColumn.Frequency) || (columns.Contains(LineColumn.Low) && columns.Contains(LineColumn.High));
        var isProse = (line.IsComment || separator == DelimitedText.Spaces) && columns.Contains(LineColumn.Unknown);
        return placesLine && !isProse && !cells.Any(IsNumber) ? names : [];
    }

    /// <summary>The columns of a header. One that is not known is refused if it may give the extent of a line.</summary>
    public static LineColumn[] ByName(TextFile file, ColumnName[] names)
    {
        var columns = Array.ConvertAll(names, Meaning);
        foreach (var (name, column) in names.Zip(columns))
        {
            var isTwice = column is not (LineColumn.Unknown or LineColumn.Comment) && columns.Count(other => other == column) > 1;
            var isOneEdge = column is LineColumn.Low or LineColumn.High && columns.Count(c => c is LineColumn.Low or LineColumn.High) == 1;
            if (isTwice || isOneEdge || (column == LineColumn.Unknown && IsSizeName().IsMatch(name.Letters)))
            {
                var fault = isTwice ? "says the same as another" : isOneEdge ? "is one edge of a band without the other" : "is not known";
                throw file.Error(0, $"the column {TextFile.Quote(name.Words)} {fault}. "
                    + "Name the columns Frequency, Type, Offset, FirstHarmonic, LastHarmonic, LeftWidth and RightWidth, or Low and High.");
            }
        }

        return columns;
    }

    /// <summary>The columns of rows that have no header.</summary>
    public static LineColumn[] ByCount(TextFile file, List<TextRow> rows, NumberStyle style)
    {
        var skipped = rows[0].Cells is [[>= 'A', >= '0' and <= '9'], ..] ? 1 : 0;
        double[] Numbers(TextRow row) => [.. row.Cells.Skip(skipped).TakeWhile(IsNumber).Select(cell => Hertz(cell, style))];
        var count = Numbers(rows[0]).Length;
        var alike = rows.Select(Numbers).Where(numbers => numbers.Length == count);
        var columns = count switch
        {
            1 => [LineColumn.Frequency],
            2 when AreBands([.. alike]) => [LineColumn.Low, LineColumn.High],
            5 when alike.All(IsHarmonics) && !alike.All(MayLackWidths) => Harmonics,
            >= 7 => Collaboration,
            _ => throw file.Error(rows[0].Line, Invariant($"the row starts with {count} numbers, and no header says what they are. ")
                + $"{Forms} Or add a header such as 'Frequency LeftWidth RightWidth' or 'Low High'."),
        };
        return [.. Enumerable.Repeat(LineColumn.Detector, skipped), .. columns];
    }

    /// <summary>Whether a cell is a number, perhaps in some multiple of hertz. A note such as 2nd is none.</summary>
    public static bool IsNumber(string cell) =>
        Quantity.Of(cell) is var quantity && NumberStyle.IsNumber(quantity.Digits) && (quantity.Unit.Length == 0 || IsHertz(quantity.Unit));

    public static bool IsHertz(string cell) => cell.Length <= 3 && cell.EndsWith("Hz", StringComparison.OrdinalIgnoreCase);

    public static bool AreBands(double[][] rows) =>
        rows.All(row => !(row[1] < row[0])) && 2 * rows.Count(row => !(row[1] >= WidestUsualBand * row[0])) > rows.Length;

    private static bool IsHarmonics(double[] row) => double.IsInteger(row[2]) && row[2] >= 1 && (row[1] > 0 || row[2] == 1);

    // The first five columns of the collaboration's seven.
    private static bool MayLackWidths(double[] row) => row[1] is 1 or 2 && double.IsInteger(row[3]) && double.IsInteger(row[4]);

    // What cannot be read gets its error later, with its row.
    private static double Hertz(string cell, NumberStyle style)
    {
        try
        {
            return style.Frequency(cell, "", 0);
        }
        catch (FormatException)
        {
            return double.NaN;
        }
    }

    private static LineColumn Meaning(ColumnName name) => name.Letters switch
    {
        "f" or "f0" or "freq" or "frequency" or "frequencies" or "spacing" or "frequencyorfrequencyspacing" => LineColumn.Frequency,
        "linefrequency" or "centralfrequency" or "centrefrequency" or "centerfrequency" or "centre" or "center" => LineColumn.Frequency,
        "type" or "kind" or "combtype" or "linetype" => LineColumn.Kind,
        "offset" or "frequencyoffset" => LineColumn.Offset,
        "first" or "firstharmonic" or "firstvisibleharmonic" or "firstindex" => LineColumn.First,
        "last" or "lastharmonic" or "lastvisibleharmonic" or "lastindex" => LineColumn.Last,
        "left" or "leftwidth" or "leftwing" => LineColumn.Left,
        "right" or "rightwidth" or "rightwing" => LineColumn.Right,
        "width" or "fullwidth" or "bandwidth" => LineColumn.Width,
        "halfwidth" => LineColumn.HalfWidth,
        "detector" or "ifo" or "det" => LineColumn.Detector,
        "comment" or "comments" or "description" or "note" or "notes" or "cause" => LineColumn.Comment,
        var letters => EdgeName().Match(letters) is not { Success: true } edge ? LineColumn.Unknown
            : edge.Groups["low"].Success ? LineColumn.Low
            : LineColumn.High,
    };

    [GeneratedRegex("^(?:f|freq|frequency)?(?:(?<low>low|lower|lo|min|minimum|start)|high|upper|hi|max|maximum|end|stop)(?:freq|frequency|edge)?$")]
    private static partial Regex EdgeName();

    [GeneratedRegex(@" *\(0 ?[:=-][^)]*\)", RegexOptions.NonBacktracking)]
    private static partial Regex TypeLegend();

    [GeneratedRegex("width|wing|harmonic|offset|spacing|edge|^(?:df|deltaf.*|fwhm|range)$", RegexOptions.NonBacktracking)]
    private static partial Regex IsSizeName();
}
