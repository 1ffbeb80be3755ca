using GlitchSearch.Astronomy;
using GlitchSearch.Data;

namespace GlitchSearch.Formats.Results;

/// <summary>Gives back what <see cref="DataWriter"/> stored. Results that shared their data share it again.</summary>
/// <param name="archive">The file.</param>
/// <param name="outside">Gives the data that was only referred to.</param>
internal sealed class DataReader(ArchiveReader archive, Func<SftData>? outside = null)
{
    private readonly Dictionary<string, object> _entries = new(StringComparer.Ordinal);

    /// <summary>The data that an entry names.</summary>
    public SftData Resolve(Node entry) => entry.Text("data") is DataWriter.Outside && outside is not null
        ? outside()
        : Once(entry.Text("data"), "data", ReadData);

    public Ephemeris ResolveEphemeris(string path) => path == DataWriter.Embedded ? Ephemeris.De405 : Once(path, "ephemerides", EphemerisLayout.Read);

    // Each kind of reference may lead into one section only, so references cannot form a cycle.
    private T Once<T>(string path, string section, Func<Node, T> read)
        where T : class => !path.StartsWith($"/{section}/", StringComparison.Ordinal)
            ? throw new InvalidDataException($"'{path}' is not an entry of /{section}")
            : (T)(_entries.TryGetValue(path, out var known) ? known : _entries[path] = archive.Read(path, read));

    private SftData ReadData(Node node)
    {
        var sfts = Once(node.Text("sfts"), "sfts", entry => entry);
        return new(node.Texts("detectors").Zip(node.Ints("windows"), Series), sfts.Number("sft_duration"), sfts.Int("first_bin"))
        {
            Signal = node.Optional("signal", SignalLayout.ReadSignal),
            SqrtSn = node.Numbers("sqrt_sn"),
            Ephemeris = ResolveEphemeris(node.Text("ephemeris")),
            Origin = node.Text("origin"),
            Warnings = node.Texts("warnings"),
        };

        SftSeries Series(string detector, int window) =>
            new(detector, sfts.Child(detector).Numbers("start_times"), sfts.Child(detector).Get<FloatRows>("bins").Values, window);
    }
}
