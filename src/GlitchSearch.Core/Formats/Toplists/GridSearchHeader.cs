using System.Text.RegularExpressions;
using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>What the comments above a toplist of HierarchSearchGCT or ComputeFstatistic_v2 say of the search.</summary>
/// <param name="header">The comments.</param>
/// <param name="path">The toplist, beside which the search's list of segments and sky grid may lie.</param>
/// <param name="skyCount">The number of sky positions among the rows, which stands in for a grid that is not known.</param>
internal sealed partial class GridSearchHeader(LalSuiteHeader header, string path, Lazy<int> skyCount)
{
    private const double UsualSkyStep = 0.001;

    private readonly ProgramOptions _options = header.Options;

    /// <summary>Null for the comments of any other program.</summary>
    public FirstStage? Search() =>
        _options.Text("DataFiles1") is not null || header.Mentions("HierarchSearchGCT") ? Hierarchical()
        : header.Mentions("ComputeFstatistic_v2") ? Coherent()
        : null;

    private FirstStage Hierarchical()
    {
        var ranking = header.Logged(Ranking());
        FirstStage search = new()
        {
            Program = "HierarchSearchGCT",
            Statistic = ranking is null or "<2F>" ? "" : ranking == "nc" ? ranking : $"log10{ranking}",
            CoherenceTime = _options.Positive("tStack"),
            Segments = _options.Positive("nStacksMax") is >= 1 and < 1e9 and var count ? (int)count : null,
        };
        search = SegmentList.Describe(search, _options.Beside(path, "segmentList", SegmentList.Read));

        // Left to itself, the program refines the spin-down about sqrt(5) times for each segment.
        var refinement = _options.Positive("gammaRefine") ?? Math.Sqrt(5) * search.Segments ?? 1;
        var grid = Spins(_options.Positive("dFreq"), _options.Positive("df1dot") / refinement, _options.Positive("gamma2Refine") ?? 1);
        var type = _options.Number("gridType1") ?? 2;
        var isKnown = type == 3 ? grid.AddSkyFile(_options, path, "skyGridFile") : AddRegion(grid, _options.Text("skyRegion") ?? "allsky", type);
        if (!isKnown || _options.Text("numSkyPartitions") is not null)
        {
            grid.SkyCount = skyCount.Value;
        }

        return search with { Ranges = grid.Ranges, Trials = grid.Count };
    }

    private FirstStage Coherent()
    {
        var start = ProgramOptions.NumbersIn(header.Logged(DataStart()) ?? "") is [> 0 and var first] ? first : (double?)null;
        var span = ProgramOptions.NumbersIn(header.Logged(DataSpan()) ?? "") is [> 0 and < 1e10 and var seconds] ? seconds : (double?)null;
        var type = _options.Number("gridType") ?? 0;

        // The program's default steps. They also give the size of its metric banks, to within a factor of a few.
        var grid = Spins(_options.Positive("dFreq") ?? 0.5 / span, _options.Positive("df1dot") ?? 0.5 / (span * span), 1);
        var isKnown = type == 3 ? grid.AddSkyFile(_options, path, "gridFile")
            : _options.Text("skyRegion") is { } region ? AddRegion(grid, region, type)
            : AddBands(grid, type);
        grid.SkyCount = isKnown ? grid.SkyCount : skyCount.Value;
        foreach (var (parameter, name) in Searches.StageMetric.OrbitKinds.Zip(["orbitasini", "orbitPeriod", "orbitTp", "orbitEcc", "orbitArgp"]))
        {
            var range = _options.Range(name, $"{name}Band", _options.Positive($"d{name}")) ?? new(0, 0);
            grid.Add(
                parameter.ToString(), _options.Positive("orbitasini") is null && _options.Positive("orbitasiniBand") is null ? null : range);
        }

        var isListed = type == 6;
        return new()
        {
            Program = "ComputeFstatistic_v2",
            Statistic = _options.Text("RankingStatistic") == "BSGL" ? "log10BSGL" : "",
            Segments = 1,
            CoherenceTime = span,
            StartTime = span is null ? null : start,
            EndTime = start + span,
            Mismatch = type is 2 or 8 or 9 ? _options.Positive("metricMismatch") ?? 0.02 : null,
            Ranges = isListed ? Lists.EmptyTable<SearchedRange>() : grid.Ranges,
            Trials = isListed ? null : grid.Count,
        };
    }

    private SearchGrid Spins(double? frequencyStep, double? spinDownStep, double secondRefinement)
    {
        var grid = new SearchGrid();
        grid.Add("F0", _options.Range("Freq", "FreqBand", frequencyStep));
        grid.Add("F1", _options.Range("f1dot", "f1dotBand", spinDownStep));
        grid.Add("F2", _options.Range("f2dot", "f2dotBand", _options.Positive("df2dot") / secondRefinement));
        grid.Add("F3", _options.Range("f3dot", "f3dotBand", _options.Positive("df3dot")));
        return grid;
    }

    // The grids of type 0 and 1 have even steps. This and the next return whether the number of sky positions is then known.
    private bool AddRegion(SearchGrid grid, string region, double type) =>
        grid.AddSky(region, SkyStep("dAlpha", type), SkyStep("dDelta", type)) && type < 2;

    private bool AddBands(SearchGrid grid, double type)
    {
        grid.Add(nameof(Candidate.Alpha), _options.Range("Alpha", "AlphaBand", SkyStep("dAlpha", type)));
        grid.Add(nameof(Candidate.Delta), _options.Range("Delta", "DeltaBand", SkyStep("dDelta", type)));
        return type < 2;
    }

    private double? SkyStep(string name, double type) => type < 2 ? _options.Positive(name) ?? UsualSkyStep : null;

    [GeneratedRegex(@"^%% candidates selected by (\S+)")]
    private static partial Regex Ranking();

    [GeneratedRegex("^%% GPS starttime *= *([0-9.]+)")]
    private static partial Regex DataStart();

    [GeneratedRegex("^%% Total time spanned *= *([0-9.]+)")]
    private static partial Regex DataSpan();
}
