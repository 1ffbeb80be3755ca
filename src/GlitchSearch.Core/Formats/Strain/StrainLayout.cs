using System.Text.RegularExpressions;
using PureHDF;
using PureHDF.VOL.Native;

namespace GlitchSearch.Formats;

/// <summary>One time series of a strain file.</summary>
/// <param name="Path">The file.</param>
/// <param name="Dataset">Its path in the file.</param>
/// <param name="Detector">Whose it is.</param>
/// <param name="Start">The GPS time of its first sample.</param>
/// <param name="Rate">Its samples a second.</param>
/// <param name="Count">The number of its samples.</param>
/// <param name="ReadLength">A number of samples to read at a time, so that no compressed chunk is unpacked twice.</param>
internal sealed record StrainInfo(string Path, string Dataset, string Detector, double Start, double Rate, long Count, int ReadLength)
{
    public double End => Start + Count / Rate;

    /// <summary>Whether the file says which seconds are good.</summary>
    public bool HasFlags { get; init; }

    /// <summary>The unit that the file states, or empty.</summary>
    public string Unit { get; init; } = "";
}

/// <summary>
/// Finds the time series in an HDF5 file. The Gravitational Wave Open Science Center has one, strain/Strain, with its start and
/// spacing in Xstart and Xspacing. gwpy names each after its channel, with x0 and dx; PyCBC has start_time and delta_t.
/// </summary>
internal sealed partial class StrainLayout(string path, NativeFile file)
{
    public const string QualityMask = "quality/simple/DQmask";

    private const long MaxSamples = 1L << 34;
    private const long MaxChunk = 1 << 27;
    private const long MaxSeconds = 10_000_000;
    private const int MaxObjects = 10_000;
    private const int MaxDepth = 3;
    private const string OpenDataName = "strain/Strain";

    private static readonly string[] StartNames = ["Xstart", "x0", "start_time"];
    private static readonly string[] SpacingNames = ["Xspacing", "dx", "delta_t"];

    public static InputException Invalid(string path, string fault) =>
        new($"'{path}' is not a strain file that can be read: {fault}. Give an HDF5 file from gwosc.org, or one that gwpy wrote.");

    public StrainInfo[] Series()
    {
        if (file.LinkExists(OpenDataName))
        {
            return [Describe(OpenDataName)];
        }

        var names = Datasets(file, "", 0).Take(MaxObjects).Where(name => IsTimeSeries(file.Dataset(name))).ToArray();
        var strain = Array.FindAll(names, name => name.Contains("strain", StringComparison.OrdinalIgnoreCase));
        var series = Array.ConvertAll(strain.Length > 0 ? strain : names, Describe);
        foreach (var detector in series.GroupBy(one => one.Detector).Select(same => same.OrderBy(one => one.Start).ToArray()))
        {
            var neighbours = detector.Zip(detector.Skip(1));
            if (neighbours.FirstOrDefault(pair => pair.Second.Start < pair.First.End - 1e-6) is ({ } first, { } second))
            {
                throw new InputException($"'{path}' has two series of {first.Detector} for the same times, "
                    + $"{TextFile.Quote(first.Dataset)} and {TextFile.Quote(second.Dataset)}. "
                    + "Write the one that you want to its own file.");
            }
        }

        return series.Length > 0 ? series : throw Invalid(path, $"it has no dataset {OpenDataName}, and no time series with x0 and dx");
    }

    /// <summary>A short list of names, or null where the file has no such dataset.</summary>
    public string[]? Names(string name)
    {
        if (!file.LinkExists(name))
        {
            return null;
        }

        return file.Dataset(name) is { Space.Dimensions: [] or [<= 64], Type.Size: <= 1000 } dataset
            ? Array.ConvertAll(dataset.Read<string[]>(), text => text.Trim('\0', ' '))
            : throw Invalid(path, $"{name} is not a short list of names");
    }

    /// <summary>A dataset of so many whole numbers.</summary>
    public long[] Integers(string name, int length)
    {
        var dataset = file.Dataset(name);
        var fits = dataset.Type.Class == H5DataTypeClass.FixedPoint && dataset.Space.Dimensions.Aggregate(1.0, (a, b) => a * b) == length;
        return (fits ? dataset.Type.Size : 0) switch
        {
            1 => Array.ConvertAll(dataset.Read<byte[]>(), v => (long)v),
            2 => Array.ConvertAll(dataset.Read<ushort[]>(), v => (long)v),
            4 => Array.ConvertAll(dataset.Read<uint[]>(), v => (long)v),
            8 => dataset.Read<long[]>(),
            _ => throw Invalid(path, Invariant($"its {dataset.Name} is not {length} whole numbers")),
        };
    }

    private static IEnumerable<string> Datasets(IH5Group group, string prefix, int depth) =>
        group.Children().SelectMany(child => child switch
        {
            IH5Dataset => [prefix + child.Name],
            IH5Group inner when depth < MaxDepth => Datasets(inner, $"{prefix}{child.Name}/", depth + 1),
            _ => [],
        });

    // gwpy writes a spectrum in the same way, with its axis in Hz.
    private static bool IsTimeSeries(IH5Dataset dataset) =>
        StartNames.Any(dataset.AttributeExists) && SpacingNames.Any(dataset.AttributeExists) && Text(dataset, "xunit") is "" or "s";

    private static string Text(IH5Dataset dataset, string name) =>
        dataset.AttributeExists(name) && dataset.Attribute(name) is { Space.Dimensions: [] or [1], Type.Size: <= 1000 } attribute
        && attribute.Type.Class is H5DataTypeClass.String or H5DataTypeClass.VariableLength
            ? attribute.Read<string[]>()[0]?.Trim('\0', ' ') ?? ""
            : "";

    private StrainInfo Describe(string name)
    {
        var strain = file.Dataset(name);
        if (strain.Type is not { Class: H5DataTypeClass.FloatingPoint, Size: 4 or 8 } || strain.Space.Dimensions is not [> 0 and var count]
            || strain.Layout.Class == H5DataLayoutClass.VirtualStorage)
        {
            throw Invalid(path, $"{TextFile.Quote(name)} is not a list of floating-point numbers held in the file");
        }

        var chunk = strain.Layout.Class == H5DataLayoutClass.Chunked ? Math.Max(1, strain.Layout.Chunks[0]) : 1;
        var start = Attribute(strain, StartNames) ?? Number("meta/GPSstart") ?? throw Invalid(path, "it states no start time (Xstart)");
        var spacing = Attribute(strain, SpacingNames) ?? Number("meta/Duration") / count;
        var rate = 1 / (spacing ?? throw Invalid(path, "it states no sample spacing (Xspacing)"));
        rate = Math.Abs(rate - Math.Round(rate)) < 1e-9 * rate ? Math.Round(rate) : rate;
        if (start is not (>= 0 and < int.MaxValue) || rate is not (>= 1 and <= 1e6))
        {
            throw Invalid(path, Invariant($"it starts at GPS {start} with {rate} samples a second"));
        }

        if (count > MaxSamples || chunk > MaxChunk || count / rate > MaxSeconds)
        {
            throw new InputException(Invariant($"'{path}' claims {count} samples at {rate} Hz in chunks of {chunk}; ")
                + Invariant($"the limits are {MaxSamples} samples, {MaxSeconds} s and {MaxChunk} a chunk. Use shorter files."));
        }

        var readLength = (int)Math.Min(count, chunk * Math.Max(1, (1 << 19) / chunk));
        return new(path, name, Detector(strain, name), start, rate, (long)count, readLength)
        {
            HasFlags = name == OpenDataName && file.LinkExists(QualityMask),
            Unit = Text(strain, "unit"),
        };
    }

    /// <summary>The detector that the file states, else that in the name of the channel (H1:GDS-CALIB_STRAIN) or of the file.</summary>
    private string Detector(IH5Dataset strain, string name)
    {
        string[] places = [Text(strain, "channel"), Text(strain, "name"), name, Path.GetFileName(path)];
        var named = places.Select(place => DetectorName().Matches(place).Select(match => match.Value).Distinct().ToArray());
        var detector = Names("meta/Detector")?.FirstOrDefault() ?? named.FirstOrDefault(found => found.Length == 1)?[0];
        if (detector is null)
        {
            throw new InputException($"'{path}' does not say which detector {TextFile.Quote(name)} is from. "
                + "Put that in the name of the series or of the file, as in H1:STRAIN or H-H1_STRAIN.hdf5.");
        }

        var known = Astronomy.Detector.All.Select(d => d.Name).ToArray();
        return known.Contains(detector) ? detector
            : throw Invalid(path, $"its detector is {TextFile.Quote(detector)}, not one of {string.Join(", ", known)}");
    }

    private double? Attribute(IH5Dataset dataset, string[] names)
    {
        if (names.FirstOrDefault(dataset.AttributeExists) is not { } name)
        {
            return null;
        }

        var value = dataset.Attribute(name);
        return (value.Type.Class, value.Type.Size) switch
        {
            (H5DataTypeClass.FloatingPoint, 8) => value.Read<double>(),
            (H5DataTypeClass.FloatingPoint, 4) => value.Read<float>(),
            (H5DataTypeClass.FixedPoint, 8) => value.Read<long>(),
            (H5DataTypeClass.FixedPoint, 4) => value.Read<int>(),
            _ => throw Invalid(path, $"its {name} is not a number"),
        };
    }

    private double? Number(string name) => !file.LinkExists(name) ? null
        : file.Dataset(name) is { Type: { Class: H5DataTypeClass.FloatingPoint, Size: 8 } } real ? real.Read<double>()
        : Integers(name, 1)[0];

    // V1 after an underscore is a version, as in H-H1_LOSC_4_V1.
    [GeneratedRegex("(?<![A-Za-z0-9])(?:H[12]|[LKG]1|(?<!_)V1)(?![A-Za-z0-9])")]
    private static partial Regex DetectorName();
}
