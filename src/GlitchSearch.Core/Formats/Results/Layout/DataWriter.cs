using GlitchSearch.Astronomy;
using GlitchSearch.Data;

namespace GlitchSearch.Formats.Results;

/// <summary>Stores the data behind results. SFTs and ephemeris tables go in once, however many data sets and results use them.</summary>
/// <param name="archive">The file.</param>
/// <param name="outside">Data that the reader will be given, and that is therefore only referred to.</param>
internal sealed class DataWriter(ArchiveWriter archive, SftData? outside = null)
{
    public const string Outside = "batch", Embedded = "DE405";

    private readonly Dictionary<object, string> _paths = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<string, string> _sftPaths = new(StringComparer.Ordinal);

    /// <summary>The bytes of SFT bins that the file will hold.</summary>
    public long SftBytes { get; private set; }

    /// <summary>The attributes by which an entry names its data.</summary>
    public Node Refer(SftData data) => new()
    {
        ["data"] = ReferenceEquals(data, outside) ? Outside : Once(data, "data", Describe),
        ["data_fingerprint"] = data.Fingerprint,
    };

    public string Refer(Ephemeris ephemeris) => ephemeris == Ephemeris.De405 ? Embedded : Once(ephemeris, "ephemerides", EphemerisLayout.Write);

    private string Once<T>(T item, string section, Func<T, Node> write)
        where T : class => _paths.TryGetValue(item, out var path) ? path : _paths[item] = archive.Share(section, write(item));

    private Node Describe(SftData data) => new()
    {
        ["sfts"] = ReferToSfts(data),
        ["fingerprint"] = data.Fingerprint,
        ["detectors"] = data.Detectors,
        ["windows"] = data.Series.Select(series => series.Window),
        ["signal"] = data.Signal is null ? null : SignalLayout.Write(data.Signal),
        ["sqrt_sn"] = data.SqrtSn,
        ["ephemeris"] = Refer(data.Ephemeris),
        ["origin"] = data.Origin,
        ["warnings"] = data.Warnings,
    };

    private string ReferToSfts(SftData data)
    {
        if (!_sftPaths.TryGetValue(data.Fingerprint, out var path))
        {
            var node = new Node { ["sft_duration"] = data.SftDuration, ["first_bin"] = data.FirstBin };
            foreach (var series in data.Series)
            {
                node[series.Detector] = new Node { ["start_times"] = series.Times, ["bins"] = new FloatRows(series.Bins, series.Count) };
                SftBytes += (long)series.Bins.Length * sizeof(float);
            }

            _sftPaths[data.Fingerprint] = path = archive.Share("sfts", node);
        }

        return path;
    }
}
