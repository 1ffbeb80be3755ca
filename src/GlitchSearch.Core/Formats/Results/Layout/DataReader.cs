using GlitchSearch.Astronomy;
using GlitchSearch.Data;

namespace GlitchSearch.Formats.Results;

/// <summary>Gives back what <see cref="DataWriter"/> stored. Results that shared their data share it again.</summary>
/// <param name="archive">The file; null for an entry that stands alone, and only refers to its data.</param>
/// <param name="outside">Gives the data that was only referred to.</param>
internal sealed class DataReader(ArchiveReader? archive, Func<SftData>? outside = null)
{
    // The SFTs read last are kept up to this size. Earlier ones last only while a result holds them, so a file with other data for
    // each of its results passes through a pipeline in bounded memory.
    private const long KeptBytes = 100_000_000;

    private readonly Dictionary<string, WeakReference> _entries = new(StringComparer.Ordinal);
    private readonly Queue<(SftData Data, Node Sfts)> _kept = [];
    private long _keptBytes;

    /// <summary>The data that an entry names.</summary>
    public SftData Resolve(Node entry) => entry.Text("data") is DataWriter.Outside && outside is not null
        ? outside()
        : Once(entry.Text("data"), "data", ReadData);

    public Ephemeris ResolveEphemeris(string path) => path == DataWriter.Embedded ? Ephemeris.De405 : Once(path, "ephemerides", EphemerisLayout.Read);

    // Each kind of reference may lead into one section only, so references cannot form a cycle.
    private T Once<T>(string path, string section, Func<Node, T> read)
        where T : class =>
        archive is null || !path.StartsWith($"/{section}/", StringComparison.Ordinal)
            ? throw new InvalidDataException($"'{path}' is not an entry of /{section}")
            : Known(path, () => archive.Read(path, read));

    private T Known<T>(string key, Func<T> make)
        where T : class
    {
        if (_entries.GetValueOrDefault(key)?.Target is not T value)
        {
            value = make();
            _entries[key] = new(value);
        }

        return value;
    }

    // Trimmed bands that came to overlap are one entry under several paths.
    private SftData ReadData(Node node) => Known(node.Text(Checksum.Attribute), () =>
    {
        var sfts = Once(node.Text("sfts"), "sfts", entry => entry);
        var data = Assemble(node, sfts);
        while (_keptBytes > KeptBytes)
        {
            _keptBytes -= Bytes(_kept.Dequeue().Data);
        }

        _kept.Enqueue((data, sfts));
        _keptBytes += Bytes(data);
        return data;
    });

    private static long Bytes(SftData data) => data.Series.Sum(series => (long)series.Bins.Length * sizeof(float));

    private SftData Assemble(Node node, Node sfts)
    {
        var ephemeris = ResolveEphemeris(node.Text("ephemeris"));
        var data = node[HeterodyneLayout.Member] is not null
            ? HeterodyneLayout.Read(node, sfts, ephemeris)
            : new(node.Texts("detectors").Zip(node.Ints("windows"), Series), sfts.Number("sft_duration"), sfts.Int("first_bin"));
        return data with
        {
            Signal = node.Optional("signal", SignalLayout.ReadSignal),
            SqrtSn = node.Numbers("sqrt_sn"),
            Ephemeris = ephemeris,
            Origin = node.Text("origin"),
            Warnings = node.Texts("warnings"),
        };

        SftSeries Series(string detector, int window) =>
            new(detector, sfts.Child(detector).Numbers("start_times"), sfts.Child(detector).Get<FloatRows>("bins").Values, window);
    }
}
