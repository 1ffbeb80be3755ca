using System.Globalization;
using GlitchSearch.Astronomy;

namespace GlitchSearch.Formats;

/// <summary>Reads LALSuite's ephemeris tables, plain or gzipped.</summary>
public static class EphemerisFile
{
    private const int HeaderLength = 3;

    /// <summary>
    /// Reads a table of the Earth and one of the Sun, in either order. Given only <c>earth00-40-DE405.dat.gz</c>, it
    /// looks for <c>sun00-40-DE405.dat</c> beside it, gzipped or not.
    /// </summary>
    public static Ephemeris Read(IEnumerable<string> paths, RunContext? context = null)
    {
        var files = InputFile.Distinct(paths);
        files = files.Length == 1 && SunBeside(files[0]) is { } beside ? [files[0], beside] : files;
        if (files.Length != 2)
        {
            throw new InputException(Invariant($"An ephemeris is two tables, and {files.Length} {(files.Length == 1 ? "was" : "were")} given ('{files[0]}'). Give one file for the Earth and one for the Sun."));
        }

        var tables = files.Select(path => (Path: path, Table: ReadTable(TextFile.Read(path, context)))).OrderBy(t => Distance(t.Table)).ToArray();
        var (sun, earth) = (tables[0], tables[1]);
        if (Distance(sun.Table) > 10 || Distance(earth.Table) is < 470 or > 530)
        {
            throw new InputException(Invariant(
                $"'{earth.Path}' and '{sun.Path}' are not the Earth and the Sun: they lie {Distance(earth.Table):G3} and {Distance(sun.Table):G3} light-seconds from the barycentre. Give one earth*.dat and one sun*.dat."));
        }

        return new TabulatedEphemeris($"{Path.GetFileName(earth.Path)} + {Path.GetFileName(sun.Path)}", earth.Table, sun.Table) { Files = [earth.Path, sun.Path] };
    }

    private static double Distance(double[] table) => new Vector3D(table[1], table[2], table[3]).Length;

    private static string? SunBeside(string earth)
    {
        var name = Path.GetFileName(earth);
        if (!name.StartsWith("earth", StringComparison.Ordinal))
        {
            return null;
        }

        var plain = Path.Combine(Path.GetDirectoryName(earth)!, "sun" + name["earth".Length..(name.EndsWith(".gz", StringComparison.Ordinal) ? ^3 : ^0)]);
        return new[] { plain, plain + ".gz" }.FirstOrDefault(File.Exists);
    }

    private static double[] ReadTable(TextFile file)
    {
        const string Fix = "Give an unchanged earth*.dat or sun*.dat of LALSuite.";
        List<double> numbers = [];
        foreach (var line in file.Lines.Where(l => !l.IsComment))
        {
            foreach (var word in DelimitedText.Split(line.Text, DelimitedText.Spaces))
            {
                numbers.Add(double.TryParse(word.Replace(',', '.').Replace('D', 'e'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value
                    : throw file.Error(line.Number, $"{TextFile.Quote(word)} is not a number. {Fix}"));
            }
        }

        var entries = (numbers.Count - HeaderLength) / (double)TabulatedEphemeris.EntryLength;
        if (entries <= 0 || numbers[2] != entries)
        {
            throw file.Error(0, entries <= 0 ? $"there is no ephemeris table. {Fix}" : Invariant($"the header promises {numbers[2]} entries and there are {entries}, so it is truncated or not an ephemeris table. {Fix}"));
        }

        double[] table = [.. numbers.Skip(HeaderLength)];
        return TabulatedEphemeris.Fault(table) is { } fault ? throw file.Error(0, $"{fault}. {Fix}") : table;
    }
}
