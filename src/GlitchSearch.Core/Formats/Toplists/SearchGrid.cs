using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>Collects the ranges of a rectangular grid of templates, and counts them.</summary>
internal sealed class SearchGrid
{
    private readonly Dictionary<string, SearchedRange> _ranges = [];

    public IReadOnlyDictionary<string, SearchedRange> Ranges => _ranges;

    /// <summary>The number of sky positions, where the steps of the ranges do not give it.</summary>
    public double? SkyCount { get; set; }

    /// <summary>The number of templates; null where a step or the range in frequency is not known.</summary>
    public double? Count
    {
        get
        {
            var counted = _ranges.Where(each => SkyCount is null || each.Key is not (nameof(Candidate.Alpha) or nameof(Candidate.Delta)));
            var count = counted.Aggregate(SkyCount ?? 1, (product, each) => product * Points(each.Value));
            return _ranges.ContainsKey(nameof(Candidate.F0)) && double.IsFinite(count) ? count : null;
        }
    }

    public void Add(string parameter, SearchedRange? range)
    {
        if (range is not null)
        {
            _ranges[parameter] = range;
        }
    }

    /// <summary>Adds the box about a polygon or a list of positions, given as right ascension and declination in turn.</summary>
    public bool AddSky(double[] positions, double? alphaStep = null, double? deltaStep = null)
    {
        SearchedRange Box(int axis, double? step)
        {
            var values = positions.Where((_, i) => i % 2 == axis);
            return new(values.Min(), values.Max(), step ?? 0);
        }

        var isValid = positions.Length > 0 && positions.Length % 2 == 0;
        Add(nameof(Candidate.Alpha), isValid ? Box(0, alphaStep) : null);
        Add(nameof(Candidate.Delta), isValid ? Box(1, deltaStep) : null);
        return isValid;
    }

    /// <summary>The same for LALSuite's skyRegion.</summary>
    public bool AddSky(string region, double? alphaStep = null, double? deltaStep = null) => AddSky(
        region.Equals("allsky", StringComparison.OrdinalIgnoreCase)
            ? [0, -Math.PI / 2, Math.Tau, Math.PI / 2]
            : ProgramOptions.NumbersIn(region),
        alphaStep,
        deltaStep);

    /// <summary>Adds the sky positions of a grid file.</summary>
    public bool AddSkyFile(ProgramOptions options, string toplist, string name)
    {
        var positions = options.Beside<double[]>(toplist, name, path =>
            [.. TextFile.Read(path).Lines.Where(line => !line.IsComment).SelectMany(line => ProgramOptions.NumbersIn(line.Code).Take(2))]);
        SkyCount = AddSky(positions ?? []) ? positions!.Length / 2 : null;
        return SkyCount is not null;
    }

    private static double Points(SearchedRange range) =>
        range.Maximum > range.Minimum ? 1 + Math.Floor((range.Maximum - range.Minimum) / range.Step + 1e-6) : 1;
}
