using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace GlitchSearch.Formats;

/// <summary>One open HDF5 file of strain.</summary>
internal sealed class StrainReader : IDisposable
{
    private readonly string _path;
    private readonly FileStream _stream;
    private readonly NativeFile _file;
    private readonly StrainLayout _layout;
    private readonly Dictionary<string, NativeDataset> _datasets = [];

    public StrainReader(string path)
    {
        _path = path;
        _stream = InputFile.Open(path);
        try
        {
            Span<byte> signature = stackalloc byte[4];
            if (_stream.ReadAtLeast(signature, 4, throwOnEndOfStream: false) < 4 || !signature[1..].SequenceEqual("HDF"u8))
            {
                throw StrainLayout.Invalid(path, signature.SequenceEqual("IGWD"u8)
                    ? "it is a frame (GWF) file"
                    : "it is not an HDF5 file");
            }

            _stream.Position = 0;
            _file = H5File.Open(new CheckedHdf5Stream(new BufferedStream(_stream, 4096)));
            _layout = new(path, _file);
        }
        catch (Exception e)
        {
            _stream.Dispose();
            throw Unreadable(e);
        }
    }

    public void Dispose()
    {
        _file.Dispose();
        _stream.Dispose();
    }

    /// <summary>The file's time series: at least one.</summary>
    public StrainInfo[] Series()
    {
        try
        {
            return _layout.Series();
        }
        catch (Exception e)
        {
            throw Unreadable(e);
        }
    }

    public void Read(StrainInfo series, long first, Span<double> samples)
    {
        try
        {
            if (!_datasets.TryGetValue(series.Dataset, out var dataset))
            {
                dataset = _datasets[series.Dataset] = (NativeDataset)_file.Dataset(series.Dataset);
            }

            var selection = new HyperslabSelection((ulong)first, (ulong)samples.Length);
            if (dataset.Type.Size == sizeof(double))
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
            throw Unreadable(e);
        }
    }

    /// <summary>For each second of a series, whether it passes the flags; see <see cref="StrainSettings.QualityFlags"/>.</summary>
    public bool[] GoodSeconds(StrainInfo series, IReadOnlyList<string>? flags)
    {
        try
        {
            var good = new bool[(int)Math.Ceiling(series.Count / series.Rate)];
            Array.Fill(good, true);
            var quality = _layout.Names("quality/simple/DQShortnames") ?? ["DATA"];
            var injections = _layout.Names("quality/injections/InjShortnames") ?? [];
            string[] known = [.. quality, .. injections];
            if (flags?.FirstOrDefault(flag => !known.Contains(flag, StringComparer.OrdinalIgnoreCase)) is { } unknown)
            {
                throw new InputException(
                    $"'{_path}' has no QualityFlag {TextFile.Quote(unknown)}. Choose among {string.Join(", ", known)}.");
            }

            // An injection flag says nothing of the data's quality, so it leaves the default in force.
            var namesQuality = flags?.Intersect(quality.Append("DATA"), StringComparer.OrdinalIgnoreCase).Any() == true;
            string[] vetoes = namesQuality ? [] : quality.Contains("CW_CAT1") ? ["CW_CAT1"] : ["CBC_CAT1", "BURST_CAT1"];
            flags = ["DATA", .. vetoes, .. flags ?? []];
            ApplyMask(StrainLayout.QualityMask, quality, flags, good);
            ApplyMask("quality/injections/Injmask", injections, flags, good);
            return good;
        }
        catch (Exception e)
        {
            throw Unreadable(e);
        }
    }

    private void ApplyMask(string dataset, string[] names, IReadOnlyList<string> flags, bool[] good)
    {
        var wanted = names.Take(32).Select((name, bit) => flags.Contains(name, StringComparer.OrdinalIgnoreCase) ? 1L << bit : 0).Sum();
        var mask = wanted != 0 && _file.LinkExists(dataset) ? _layout.Integers(dataset, good.Length) : [];
        for (var i = 0; i < mask.Length; i++)
        {
            good[i] &= (mask[i] & wanted) == wanted;
        }
    }

    private InputException Unreadable(Exception e) => Hdf5Fault.Of(_path, e, "Download it again.");
}
