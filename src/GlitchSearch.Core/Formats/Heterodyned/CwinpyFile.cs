using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using PureHDF;
using PureHDF.VOL.Native;

namespace GlitchSearch.Formats;

/// <summary>
/// cwinpy's HDF5 file: the complex samples with attributes, the first and last time of each unbroken run of them, and
/// perhaps their standard deviations.
/// </summary>
internal static partial class CwinpyFile
{
    private const string Name = "HeterodynedData";
    private const ulong MostSamples = 50_000_000;

    public static bool Recognises(string path)
    {
        using var stream = InputFile.Open(path);
        Span<byte> signature = stackalloc byte[4];
        return stream.ReadAtLeast(signature, 4, throwOnEndOfStream: false) == 4 && signature is [0x89, (byte)'H', (byte)'D', (byte)'F'];
    }

    public static HeterodynedPart Read(string path, RunContext context)
    {
        using var stream = InputFile.Open(path);
        try
        {
            using var file = H5File.Open(new CheckedHdf5Stream(new BufferedStream(stream, 4096), context.Cancellation));
            return Read(path, file, stream.Length);
        }
        catch (Exception e) when (e is not InputException)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            throw Hdf5Fault.Of(path, e, "Copy it again.");
        }
    }

    private static HeterodynedPart Read(string path, NativeFile file, long fileLength)
    {
        IH5Dataset Dataset(string name)
        {
            var dataset = file.LinkExists(name) ? file.Dataset(name) : throw Invalid(path, $"it has no dataset {name}");
            Hdf5Fault.RequireBacked(dataset, fileLength);
            return dataset.Space.Dimensions.Aggregate(1.0, (a, b) => a * b) <= MostSamples ? dataset : throw new InputException(
                Invariant($"'{path}' holds more than {MostSamples} samples, the limit for one file. Average them down, or split it."));
        }

        var series = Dataset(Name);
        var values = Complexes(path, series);
        var interval = Number(series, "dt") ?? Number(series, "dx") ?? throw Invalid(path, "it states no sample interval (dt)");
        var times = Times(path, Reals(path, Dataset(Name + "TimeSegments")), interval, values.Length);
        var sigmas = file.LinkExists(Name + "Sigmas") ? Reals(path, Dataset(Name + "Sigmas")) : [];
        if (sigmas.Length != 0 && sigmas.Length != values.Length)
        {
            throw Invalid(path, Invariant($"it has {sigmas.Length} standard deviations for {values.Length} samples"));
        }

        // The flags are false by default, so they mean something only where cwinpy did the heterodyne itself. It leaves them
        // false, too, where TEMPO2 gave it the whole phase.
        var arguments = file.LinkExists(Name + "HeterodyneArguments") ? Texts(Dataset(Name + "HeterodyneArguments")) : null;
        var timers = UsesTempo2().Matches(arguments ?? "").Select(match => match.Groups["yes"].Success).Distinct().ToArray();
        var byTempo2 = timers is [true];
        var flagsHold = !byTempo2 && (arguments is not null || Number(series, "include_ssb") == 1);
        var factor = Number(series, "freqfactor") ?? 2;
        var par = Text(series, "par");
        return new(path, times, values, sigmas)
        {
            Detector = Text(series, "detector"),
            Interval = interval,
            Par = par,
            Reading = new("cwinpy") { Units = StatesTdb().IsMatch(par ?? "") ? "TDB" : "TCB", KnowsVersions = byTempo2 },
            FrequencyFactor = factor is > 1e-3 and < 1e3 ? factor : throw Invalid(path, Invariant($"its frequency factor is {factor}")),
            IsCoarse = flagsHold && Number(series, "include_ssb") == 0,
            GlitchesRemoved = !(flagsHold && Number(series, "include_glitch") == 0),
            OrbitRemoved = !(flagsHold && Number(series, "include_bsb") == 0),
            WanderRemoved = !(flagsHold && Number(series, "include_fitwaves") == 0),
        };
    }

    private static double[] Times(string path, double[] runs, double interval, int count)
    {
        List<double> times = [];
        for (var k = 0; k + 1 < runs.Length; k += 2)
        {
            var length = Math.Round((runs[k + 1] - runs[k]) / interval) + 1;
            if (!(interval > 0 && length >= 1 && times.Count + length <= count))
            {
                break;
            }

            var start = runs[k];
            times.AddRange(Enumerable.Range(0, (int)length).Select(i => start + i * interval));
            if (k + 2 == runs.Length && times.Count == count)
            {
                return [.. times];
            }
        }

        throw Invalid(path, Invariant($"its time segments, at steps of {interval} s, do not match its {count} samples"));
    }

    // h5py stores a complex number as a compound of its two parts.
    private static Complex[] Complexes(string path, IH5Dataset dataset)
    {
        if (dataset.Type is not { Class: H5DataTypeClass.Compound, Size: 8 or 16 } || dataset.Space.Dimensions is not [> 0]
            || dataset.Type.Compound.Members is not [{ Type.Class: H5DataTypeClass.FloatingPoint }, { Type.Class: H5DataTypeClass.FloatingPoint }])
        {
            throw Invalid(path, $"{Name} is not a list of complex numbers");
        }

        return Hdf5Fault.Sized(() => dataset.Type.Size == 16
            ? Array.ConvertAll(dataset.Read<Pair<double>[]>(), z => new Complex(z.Real, z.Imaginary))
            : Array.ConvertAll(dataset.Read<Pair<float>[]>(), z => new Complex(z.Real, z.Imaginary)));
    }

    private static double[] Reals(string path, IH5Dataset dataset) => (dataset.Type.Class, dataset.Type.Size) switch
    {
        (H5DataTypeClass.FloatingPoint, 8) => dataset.Read<double[]>(),
        (H5DataTypeClass.FloatingPoint, 4) => Array.ConvertAll(dataset.Read<float[]>(), value => (double)value),
        (H5DataTypeClass.FixedPoint, 8) => Array.ConvertAll(dataset.Read<long[]>(), value => (double)value),
        _ => throw Invalid(path, $"{dataset.Name} does not hold numbers"),
    };

    // A flag is an enumeration of one byte. cwinpy writes the text None for what it does not know.
    private static double? Number(IH5Dataset dataset, string name)
    {
        if (!dataset.AttributeExists(name))
        {
            return null;
        }

        var attribute = dataset.Attribute(name);
        return (attribute.Type.Class, attribute.Type.Size) switch
        {
            (H5DataTypeClass.FloatingPoint, 8) => attribute.Read<double>(),
            (H5DataTypeClass.FloatingPoint, 4) => attribute.Read<float>(),
            (H5DataTypeClass.FixedPoint, 8) => attribute.Read<long>(),
            (H5DataTypeClass.FixedPoint, 4) => attribute.Read<int>(),
            (H5DataTypeClass.Enumerated or H5DataTypeClass.FixedPoint, 1) => attribute.Read<byte>(),
            _ => null,
        };
    }

    private static string? Text(IH5Dataset dataset, string name)
    {
        var isText = dataset.AttributeExists(name)
            && dataset.Attribute(name).Type.Class is H5DataTypeClass.String or H5DataTypeClass.VariableLength;
        var text = isText ? dataset.Attribute(name).Read<string>().Trim('\0', ' ') : "";
        return text is "" or "None" ? null : text;
    }

    private static string Texts(IH5Dataset dataset) =>
        dataset.Type.Class is H5DataTypeClass.String or H5DataTypeClass.VariableLength ? string.Concat(dataset.Read<string[]>()) : "";

    private static InputException Invalid(string path, string fault) =>
        new($"'{path}' is not heterodyned data of cwinpy: {fault}. Give a file that HeterodynedData.write made, or copy it again.");

    // The arguments are a Python dictionary as text, or a list of them where files were merged.
    [GeneratedRegex("""['"]usetempo2['"]: *(?:np\.)?(?:(?<yes>[Tt]rue)|[Ff]alse)""")]
    private static partial Regex UsesTempo2();

    [GeneratedRegex(@"^[ \t]*UNITS[ \t]+TDB", RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex StatesTdb();

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Pair<T>(T Real, T Imaginary)
        where T : unmanaged;
}
