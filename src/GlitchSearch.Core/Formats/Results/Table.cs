namespace GlitchSearch.Formats.Results;

/// <summary>Turns rows into one dataset for each column, and back. A list of numbers becomes a matrix row padded with NaN.</summary>
internal static class Table
{
    /// <summary>The columns of rows that hold only single values and lists of numbers. Only lists may be absent from a row.</summary>
    public static Node Of(IEnumerable<Node> rows)
    {
        var columns = new Dictionary<string, List<object?>>(StringComparer.Ordinal);
        var count = 0;
        foreach (var row in rows)
        {
            foreach (var (name, value) in row.Members)
            {
                columns.TryAdd(name, []);
                Pad(columns[name], count).Add(value);
            }

            count++;
        }

        var table = new Node();
        foreach (var (name, cells) in columns)
        {
            table[name] = Column(Pad(cells, count));
        }

        return table;
    }

    /// <summary>The dataset that holds cells of one type.</summary>
    public static Array Column(IReadOnlyList<object?> cells) => cells.First(cell => cell is not null) switch
    {
        double => cells.Cast<double>().ToArray(),
        long => cells.Cast<long>().ToArray(),
        bool => cells.Cast<bool>().ToArray(),
        string => cells.Cast<string>().ToArray(),
        double[] => Matrix([.. cells.Select(cell => (double[]?)cell ?? [])]),
        var other => throw new ArgumentException($"A {other!.GetType().Name} cannot be a cell of a table.", nameof(cells)),
    };

    public static IEnumerable<Node> Rows(Node table)
    {
        var columns = table.Members.Select(member => (Name: member.Key, Cells: table.Get<Array>(member.Key))).ToArray();
        var count = columns.Length == 0 ? 0 : columns[0].Cells.GetLength(0);
        if (columns.Any(column => column.Cells.GetLength(0) != count))
        {
            throw new InvalidDataException("the columns of a table differ in length");
        }

        for (var i = 0; i < count; i++)
        {
            var row = new Node();
            foreach (var (name, cells) in columns)
            {
                row[name] = cells is double[,] matrix ? Unpadded(matrix, i) : cells.GetValue(i);
            }

            yield return row;
        }
    }

    private static List<object?> Pad(List<object?> cells, int count)
    {
        cells.AddRange(Enumerable.Repeat<object?>(null, count - cells.Count));
        return cells;
    }

    // At least one column wide, so that the number of rows is always backed by bytes in the file.
    private static double[,] Matrix(double[][] lists)
    {
        var matrix = new double[lists.Length, Math.Max(1, lists.Max(list => list.Length))];
        for (var i = 0; i < lists.Length; i++)
        {
            for (var j = 0; j < matrix.GetLength(1); j++)
            {
                matrix[i, j] = j < lists[i].Length ? lists[i][j] : double.NaN;
            }
        }

        return matrix;
    }

    private static double[] Unpadded(double[,] matrix, int row)
    {
        var length = matrix.GetLength(1);
        while (length > 0 && double.IsNaN(matrix[row, length - 1]))
        {
            length--;
        }

        return [.. Enumerable.Range(0, length).Select(column => matrix[row, column])];
    }
}
