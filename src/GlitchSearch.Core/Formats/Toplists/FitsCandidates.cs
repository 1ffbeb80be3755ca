using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>
/// The candidates of a FITS file: the rows of Weave's toplists, or of the tables of another program that have the usual names.
/// </summary>
internal sealed class FitsCandidates
{
    private readonly FitsFile _fits;
    private readonly TextFile _place;
    private readonly CandidateOptions _options;
    private readonly WeaveHeader? _weave;

    public FitsCandidates(string path, CandidateOptions options, RunContext context)
    {
        _place = TextFile.Of(path, "");
        _options = options.Header.Count == 0 ? options : throw _place.Error(0, "a FITS file names its own columns. Leave out -Header.");
        _fits = FitsFile.Read(path, context.Cancellation);
        _weave = WeaveHeader.Find(_fits, _place);
    }

    /// <summary>A template that is in several of Weave's toplists comes once.</summary>
    public IEnumerable<Candidate> Read()
    {
        var tables = _weave?.Toplists ?? [.. _fits.Tables.Where(table => HoldsCandidates(Keys(table)))];
        if (tables.Length == 0)
        {
            var names = _fits.Tables.SelectMany(table => table.Columns).Select(column => TextFile.Quote(column.Name));
            throw _place.Error(0, _fits.Header.Text("PROGNAME") == "lalpulsar_WeaveSetup"
                ? "this is Weave's setup file, which holds no candidates. Give the file that Weave wrote as --output-file."
                : $"this FITS file is not a toplist: {(names.Any() ? $"its columns are {MissingValues.List(names)}" : "it has no binary table")}. "
                    + "Give Weave's output file, or a table with a frequency and a spin-down or sky position.");
        }

        CandidateFile.RequireRoom(_place, tables.Max(table => table.RowCount) - 1);
        var rows = tables.SelectMany(Rows);
        return _weave is not null && tables.Length > 1 ? rows.DistinctBy(row => (row.Spins, row.F1, row.Alpha, row.Delta)) : rows;
    }

    private static bool HoldsCandidates(CandidateKey[] keys) =>
        keys.Any(key => key.IsFrequency) && keys.Any(key => key is { Meaning: Meaning.Alpha } or { Meaning: Meaning.Spin, Order: 1 });

    private CandidateKey[] Keys(FitsTable table) => Array.ConvertAll(table.Columns, column =>
        _weave is not null && !WeaveHeader.IsParameter(column.Name) ? new(column.Name, Meaning.Unknown)
        : column.Unit.Length > 0 ? CandidateKey.Parse(column.Name).WithUnit(column.Unit)
        : CandidateKey.Parse(column.Name));

    private IEnumerable<Candidate> Rows(FitsTable table)
    {
        FitsColumn[] columns = [.. table.Columns, .. _weave?.DerivedColumns(table) ?? []];
        CandidateKey[] keys = [.. Keys(table), .. columns[table.Columns.Length..].Select(column => CandidateKey.Parse(column.Name))];
        if (!HoldsCandidates(keys))
        {
            throw _place.Error(
                0, $"the table {TextFile.Quote(table.Name)} lacks the columns of a toplist. Copy the file again, or write it anew.");
        }

        var source = new CandidateSource(_place, _options, keys, new([])) { Search = _weave?.Search };
        source.Share(_weave?.Fields() ?? []);
        var plain = PlainRows.For(keys, source);
        var extras = new Extras(table, [.. plain?.Others.Select(i => columns[i]) ?? []]);
        var isPlain = plain is not null && plain.Numbers.All(i => columns[i].IsNumber) && plain.NameColumn < 0
            && plain.Others.All(i => columns[i].Type is not ('A' or 'X' or 'C' or 'M' or 'P' or 'Q'));
        var numbers = new double[columns.Length];
        return CandidateSource.Each(_place, _options, Enumerable.Range(0, table.RowCount), row =>
        {
            foreach (var i in isPlain ? plain!.Numbers : [])
            {
                numbers[i] = table.Number(row, columns[i]);
            }

            if (isPlain && plain!.Build(numbers, "", extras.FreezeRow(row)) is { } quick)
            {
                return quick;
            }

            var builder = source.Builder(0, Invariant($", row {row + 1} of {TextFile.Quote(table.Name)}"));
            foreach (var i in Enumerable.Range(0, keys.Length).Where(i => keys[i].Text.Length > 0))
            {
                // Single precision has the same value whichever way it is read.
                var isExact = columns[i].IsNumber && keys[i].Meaning != Meaning.Unknown;
                builder.Add(new(keys[i], isExact ? Invariant($"{table.Number(row, columns[i])}") : table.Text(row, columns[i]), 0));
            }

            var candidate = builder.Build();
            plain?.Learn(candidate);
            return candidate;
        });
    }

    private sealed class Extras(FitsTable table, FitsColumn[] columns) : INamedColumns<string>
    {
        public IReadOnlyList<string> Names { get; } = Array.ConvertAll(columns, column => column.Name);

        public string At(int row, int column) => table.Text(row, columns[column]);
    }
}
