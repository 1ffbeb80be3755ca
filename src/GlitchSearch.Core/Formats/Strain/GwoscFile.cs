using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace GlitchSearch.Formats;

/// <summary>One open HDF5 strain file of the Gravitational Wave Open Science Center.</summary>
internal sealed class GwoscFile : IDisposable
{
    private const long MaxSamples = 1L << 34, MaxChunk = 1 << 27, MaxSeconds = 10_000_000;
    private const string StrainName = "strain/Strain";

    private readonly string _path;
    private readonly FileStream _stream;
    private readonly NativeFile _file;
    private readonly IH5Dataset _strain;

    public GwoscFile(string path)
    {
        (_path, _stream) = (path, InputFile.Open(path));
        try
        {
            Span<byte> signature = stackalloc byte[4];
            if (_stream.ReadAtLeast(signature, 4, throwOnEndOfStream: false) < 4 || !signature[1..].SequenceEqual("HDF"u8))
            {
                throw Invalid(signature.SequenceEqual("IGWD"u8) ? "it is a frame (GWF) file" : "it is not an HDF5 file");
            }

            _stream.Position = 0;
            _file = H5File.Open(new BufferedStream(_stream, 4096));
            _strain = _file.LinkExists(StrainName) ? _file.Dataset(StrainName) : throw Invalid($"it has no dataset {StrainName}");
            Info = Describe();
        }
        catch (Exception e)
        {
            _stream.Dispose();
            throw Damaged(e);
        }
    }

    public StrainInfo Info { get; }

    /// <summary>A number of samples to read at a time, so that no compressed chunk is unpacked twice.</summary>
    public int ReadLength { get; private set; }

    public void Dispose()
    {
        _file.Dispose();
        _stream.Dispose();
    }

    public void Read(long first, Span<double> samples)
    {
        try
        {
            var (selection, dataset) = (new HyperslabSelection((ulong)first, (ulong)samples.Length), (NativeDataset)_strain);
            if (_strain.Type.Size == sizeof(double))
            {
                dataset.Read(samples, selection);
                return;
            }

            var singles = dataset.Read<float[]>(selection);
            for (var i = 0; i < samples.Length; i++)
            {
                samples[i] = singles[i];
            }
        }
        catch (Exception e)
        {
            throw Damaged(e);
        }
    }

    /// <summary>For each second of the file, whether it passes the flags; see <see cref="StrainSettings.QualityFlags"/>.</summary>
    public bool[] GoodSeconds(IReadOnlyList<string>? flags)
    {
        try
        {
            var good = new bool[(int)Math.Ceiling(Info.Count / Info.Rate)];
            Array.Fill(good, true);
            var (quality, injections) = (Names("quality/simple/DQShortnames") ?? ["DATA"], Names("quality/injections/InjShortnames") ?? []);
            if (flags?.FirstOrDefault(f => !quality.Concat(injections).Contains(f, StringComparer.OrdinalIgnoreCase)) is { } unknown)
            {
                throw new InputException($"'{_path}' has no QualityFlag {TextFile.Quote(unknown)}. Choose among {string.Join(", ", quality.Concat(injections))}.");
            }

            flags = ["DATA", .. flags ?? (quality.Contains("CW_CAT1") ? ["CW_CAT1"] : ["CBC_CAT1", "BURST_CAT1"])];
            foreach (var (dataset, names) in new[] { ("quality/simple/DQmask", quality), ("quality/injections/Injmask", injections) })
            {
                var wanted = names.Take(32).Select((name, bit) => flags.Contains(name, StringComparer.OrdinalIgnoreCase) ? 1L << bit : 0).Sum();
                var mask = wanted != 0 && _file.LinkExists(dataset) ? Mask(_file.Dataset(dataset), good.Length) : [];
                for (var i = 0; i < mask.Length; i++)
                {
                    good[i] &= (mask[i] & wanted) == wanted;
                }
            }

            return good;
        }
        catch (Exception e)
        {
            throw Damaged(e);
        }
    }

    private StrainInfo Describe()
    {
        if (_strain.Type is not { Class: H5DataTypeClass.FloatingPoint, Size: 4 or 8 } || _strain.Space.Dimensions is not [> 0 and var count]
            || _strain.Layout.Class == H5DataLayoutClass.VirtualStorage)
        {
            throw Invalid($"{StrainName} is not a list of floating-point numbers held in the file");
        }

        var chunk = _strain.Layout.Class == H5DataLayoutClass.Chunked ? Math.Max(1, _strain.Layout.Chunks[0]) : 1;
        var start = Number("Xstart", "meta/GPSstart") ?? throw Invalid("it states no start time (Xstart)");
        var rate = 1 / (Number("Xspacing", null) ?? Number(null, "meta/Duration") / count ?? throw Invalid("it states no sample spacing (Xspacing)"));
        rate = Math.Abs(rate - Math.Round(rate)) < 1e-9 * rate ? Math.Round(rate) : rate;
        if (start is not (>= 0 and < int.MaxValue) || rate is not (>= 1 and <= 1e6))
        {
            throw Invalid(Invariant($"it starts at GPS {start} with {rate} samples a second"));
        }

        if (count > MaxSamples || chunk > MaxChunk || count / rate > MaxSeconds)
        {
            throw new InputException(Invariant($"'{_path}' claims {count} samples at {rate} Hz in chunks of {chunk}; the limits are {MaxSamples} samples, {MaxSeconds} s and {MaxChunk} a chunk. Use shorter files."));
        }

        ReadLength = (int)Math.Min(count, chunk * Math.Max(1, (1 << 19) / chunk));

        // Files are named like H-H1_GWOSC_O3a_4KHZ_R1-1238163456-4096.hdf5.
        var detector = Names("meta/Detector")?.FirstOrDefault() ?? (Path.GetFileName(_path) is [_, '-', var site, var number, '_', ..] ? $"{site}{number}" : "");
        return Astronomy.Detector.All.Any(d => d.Name == detector) ? new(_path, detector, start, rate, (long)count)
            : throw Invalid($"its detector (meta/Detector) is {TextFile.Quote(detector)}, not one of {string.Join(", ", Astronomy.Detector.All.Select(d => d.Name))}");
    }

    private double? Number(string? attribute, string? dataset)
    {
        if (attribute is not null && _strain.AttributeExists(attribute))
        {
            var value = _strain.Attribute(attribute);
            return (value.Type.Class, value.Type.Size) switch
            {
                (H5DataTypeClass.FloatingPoint, 8) => value.Read<double>(),
                (H5DataTypeClass.FloatingPoint, 4) => value.Read<float>(),
                (H5DataTypeClass.FixedPoint, 8) => value.Read<long>(),
                (H5DataTypeClass.FixedPoint, 4) => value.Read<int>(),
                _ => throw Invalid($"its {attribute} is not a number"),
            };
        }

        return dataset is null || !_file.LinkExists(dataset) ? null
            : _file.Dataset(dataset) is { Type: { Class: H5DataTypeClass.FloatingPoint, Size: 8 } } real ? real.Read<double>()
            : Mask(_file.Dataset(dataset), 1)[0];
    }

    private string[]? Names(string name) => !_file.LinkExists(name) ? null
        : _file.Dataset(name) is { Space.Dimensions: [] or [<= 64], Type.Size: <= 1000 } dataset ? Array.ConvertAll(dataset.Read<string[]>(), text => text.Trim('\0', ' '))
        : throw Invalid($"{name} is not a short list of names");

    private long[] Mask(IH5Dataset dataset, int length) =>
        (dataset.Type.Class == H5DataTypeClass.FixedPoint && dataset.Space.Dimensions.Aggregate(1.0, (a, b) => a * b) == length ? dataset.Type.Size : 0) switch
        {
            1 => Array.ConvertAll(dataset.Read<byte[]>(), v => (long)v),
            2 => Array.ConvertAll(dataset.Read<ushort[]>(), v => (long)v),
            4 => Array.ConvertAll(dataset.Read<uint[]>(), v => (long)v),
            8 => dataset.Read<long[]>(),
            _ => throw Invalid(Invariant($"its {dataset.Name} is not {length} whole numbers")),
        };

    private InputException Invalid(string fault) => new($"'{_path}' is not a GWOSC strain file: {fault}. Download the HDF5 form of the data from gwosc.org.");

    // The HDF5 library reports a damaged file with exceptions of any type.
    private InputException Damaged(Exception e) =>
        e as InputException ?? new($"'{_path}' is truncated or corrupt: {e.GetBaseException().Message} Download it again.", e);
}

/// <summary>The time series of a strain file: its GPS start, samples a second and number of samples.</summary>
internal sealed record StrainInfo(string Path, string Detector, double Start, double Rate, long Count)
{
    public double End => Start + Count / Rate;
}
