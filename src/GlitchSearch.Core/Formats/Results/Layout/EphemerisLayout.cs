using GlitchSearch.Astronomy;

namespace GlitchSearch.Formats.Results;

/// <summary>An ephemeris other than the embedded one, with a row for each entry of its tables.</summary>
internal static class EphemerisLayout
{
    public static Node Write(Ephemeris ephemeris)
    {
        var tables = (TabulatedEphemeris)ephemeris;
        return new() { ["name"] = tables.Name, ["earth"] = Rows(tables.Earth), ["sun"] = Rows(tables.Sun) };
    }

    public static Ephemeris Read(Node node) => new TabulatedEphemeris(node.Text("name"), Flat(node.Matrix("earth")), Flat(node.Matrix("sun")));

    private static double[,] Rows(double[] table)
    {
        var rows = new double[table.Length / TabulatedEphemeris.EntryLength, TabulatedEphemeris.EntryLength];
        Buffer.BlockCopy(table, 0, rows, 0, Buffer.ByteLength(table));
        return rows;
    }

    private static double[] Flat(double[,] rows) => [.. rows.Cast<double>()];
}
