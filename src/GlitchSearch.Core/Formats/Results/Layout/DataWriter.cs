using System.Runtime.CompilerServices;
using GlitchSearch.Astronomy;
using GlitchSearch.Data;

namespace GlitchSearch.Formats.Results;

/// <summary>Stores the data behind results. SFTs and ephemeris tables go in once, however many data sets and results use them.</summary>
/// <param name="archive">The file.</param>
/// <param name="outside">Data that the reader will be given, and that is therefore only referred to.</param>
internal sealed class DataWriter(ArchiveWriter archive, SftData? outside = null)
{
    public const string Outside = "batch", Embedded = "DE405";

    public const string Section = "data";

    // Weak, so that data which has been written can be freed.
    private readonly ConditionalWeakTable<object, string> _paths = [];
    private readonly Dictionary<string, string> _sftPaths = new(StringComparer.Ordinal);

    /// <summary>A writer for entries that stand alone, outside any file: it only refers to their data.</summary>
    public static DataWriter Detached => new(new(ArchiveKind.Results, RunContext.Default)) { Locate = _ => Outside };

    /// <summary>Gives the path of an entry that is to stand for some data, or null where the data is to be stored whole.</summary>
    public Func<SftData, string?>? Locate { get; set; }

    /// <summary>The attributes by which an entry names its data.</summary>
    public Node Refer(SftData data) => new()
    {
        ["data"] = ReferenceEquals(data, outside) ? Outside : Locate?.Invoke(data) ?? Once(data, Section, Describe),
        ["data_fingerprint"] = data.Fingerprint,
    };

    public string Refer(Ephemeris ephemeris) => ephemeris == Ephemeris.De405 ? Embedded : Once(ephemeris, "ephemerides", EphemerisLayout.Write);

    /// <summary>The entry of some data; its SFTs are written now.</summary>
    public Node Describe(SftData data) => new()
    {
        ["sfts"] = ReferToSfts(data),
        ["fingerprint"] = data.Fingerprint,
        ["detectors"] = data.Detectors,
        ["windows"] = data.Series.Select(series => series.Window),
        ["signal"] = data.Signal is null ? null : SignalLayout.Write(data.Signal),
        [HeterodyneLayout.Member] = data.Heterodyne is null ? null : HeterodyneLayout.Write(data.Heterodyne),
        ["sqrt_sn"] = data.SqrtSn,
        ["ephemeris"] = Refer(data.Ephemeris),
        ["origin"] = data.Origin,
        ["warnings"] = data.Warnings,
    };

    private string Once<T>(T item, string section, Func<T, Node> write)
        where T : class => _paths.GetValue(item, _ => archive.Share(section, write(item)));

    private string ReferToSfts(SftData data)
    {
        if (!_sftPaths.TryGetValue(data.Fingerprint, out var path))
        {
            var node = new Node { ["sft_duration"] = data.SftDuration, ["first_bin"] = data.FirstBin };
            foreach (var series in data.Series)
            {
                if (data.Heterodyne is not null)
                {
                    node[series.Detector] = HeterodyneLayout.Write(series.Blocks!.Samples);
                    continue;
                }

                node[series.Detector] = new Node { ["start_times"] = series.Times, ["bins"] = new FloatRows(series.Bins, series.Count) };
            }

            _sftPaths[data.Fingerprint] = path = archive.Share("sfts", node);
        }

        return path;
    }
}
