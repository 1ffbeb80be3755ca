using GlitchSearch.Astronomy;
using GlitchSearch.Formats;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Tests.Formats;
using MathNet.Numerics.LinearAlgebra;
using static GlitchSearch.Tests.Paper;

namespace GlitchSearch.Tests.Searches;

public sealed class FirstStageErrorsTests
{
    private const double Span = 120 * Day, Middle = Start + Span / 2, Length = 2 * Day;

    private static readonly FirstStage Stage = new() { CoherenceTime = Length, Mismatch = 0.5 };
    private static readonly Dictionary<string, SearchedRange> Directed = new() { ["Alpha"] = new(1, 1), ["Delta"] = new(0.5, 0.5) };
    private static readonly Candidate Row = new() { Spins = [100, -1e-10], Alpha = 1, Delta = 0.5, ReferenceTime = Middle, Search = Stage };

    /// <summary>The number of errors from a candidate to a template with the same reference time, correlations included.</summary>
    internal static double Distance(Candidate candidate, Template truth)
    {
        var names = candidate.Uncertainties.Keys.ToArray();
        var own = candidate.ToTemplate(0, 4e9);
        var offsets = Vector<double>.Build.DenseOfEnumerable(names.Select(name => ParameterTable.Find(name)!).Select(parameter =>
            Math.IEEERemainder(parameter.ValueIn(truth) - parameter.ValueIn(own), parameter.Kind == ParameterKind.Alpha ? Math.Tau : 1e99)
            / candidate.Uncertainties[parameter.Name]));
        var correlations = Matrix<double>.Build.Dense(names.Length, names.Length, (i, j) =>
            i == j ? 1 : candidate.Correlations.GetValueOrDefault($"{names[Math.Min(i, j)]},{names[Math.Max(i, j)]}"));
        return Math.Sqrt(offsets * correlations.Cholesky().Solve(offsets));
    }

    [Fact]
    public void A_directed_search_has_the_errors_of_the_closed_form()
    {
        // Pletsch (2010): g00 = (pi T)^2 / 3, and g11 = pi^2 T^4 (5 N^2 - 4) / 180. Two errors are a mismatch of 0.5 + 0.5.
        var found = Complete(Row with { Search = Stage with { Ranges = Directed } });
        Assert.Equal(["F0", "F1"], found.Uncertainties.Keys);
        Assert.Equal(1, 2 * found.Uncertainties["F0"] * Math.PI * Length / Math.Sqrt(3), 0.01);
        Assert.Equal(1, 2 * found.Uncertainties["F1"] * Math.PI * Length * Length * Math.Sqrt((5 * 3600 - 4) / 180.0), 0.02);
        Assert.Equal(0, found.Correlations["F0,F1"], 0.02);
    }

    [Fact]
    public void Errors_hold_at_the_rows_reference_time()
    {
        var near = Complete(Row);
        var far = Complete(CandidateMerge.CarriedTo(Row, Start - 1000 * Day));
        var truth = Row with { Spins = [100 + 2e-6, -1e-10 + 1e-12], Alpha = 1.0002 };
        var carried = CandidateMerge.CarriedTo(truth, Start - 1000 * Day);
        Assert.Equal(Distance(near, truth.ToTemplate(0, 4e9)), Distance(far, carried.ToTemplate(0, 4e9)), 0.01);
        Assert.True(far.Correlations["F0,F1"] < -0.9);

        var moved = CandidateMerge.CarriedTo(near, Start - 1000 * Day);
        Assert.All(far.Uncertainties, error => Assert.Equal(1, moved.Uncertainties[error.Key] / error.Value, 1e-6));
        Assert.All(far.Correlations, pair => Assert.Equal(pair.Value, moved.Correlations[pair.Key], 1e-6));
    }

    /// <summary>The mismatch here is that of the simulator's phase, which knows nothing of metrics and holds on the whole sphere.</summary>
    [Theory]
    [InlineData(60, 120, 2)]
    [InlineData(400, 365, 0.5)]
    [InlineData(30, 20, 1)]
    [InlineData(200, 10, 10)]
    [InlineData(1000, 60, 0.1)]
    public void Templates_within_the_banks_mismatch_lie_within_about_two_errors(double frequency, double days, double coherentDays)
    {
        var random = new RandomStream(7);
        var segments = new StageSegments(Start, Start + days * Day, coherentDays * Day);
        List<double> distances = [];
        for (var place = 0; place < 12; place++)
        {
            var row = new Candidate
            {
                Spins = [frequency, -1e-10],
                Alpha = Math.Tau * random.NextDouble(),
                Delta = Math.Asin(1.8 * random.NextDouble() - 0.9),
                ReferenceTime = segments.Middle,
                Search = Stage with { CoherenceTime = segments.Length },
            };
            row = FirstStageErrors.Complete(row, segments.Start, segments.End);
            distances.AddRange(Matches(row, segments, new(8, place)).Select(truth => Distance(row, truth)));
        }

        distances.Sort();
        Assert.True(distances.Count > 100);
        Assert.InRange(distances[(int)(0.95 * distances.Count)], 1, 2.3);
        Assert.InRange(distances[^1], 1, 3);
    }

    [Theory]
    [InlineData("weave.fits")]
    [InlineData("weave-sum.fits")]
    [InlineData("gct.txt")]
    [InlineData("gct-bsgl.txt")]
    [InlineData("cfs.txt")]
    [InlineData("hough_top.dat")]
    [InlineData("crosscorr.dat")]
    public void The_star_lies_within_two_errors_of_each_programs_loudest_row(string name)
    {
        var rows = CandidateFile.Read(ToplistTests.PathOf(name));
        var loudest = new CandidateClusters(rows, new() { Span = (Start, Start + 10 * Day) }, RunContext.Default).Candidates().First();
        loudest = loudest with { ReferenceTime = loudest.ReferenceTime ?? Start + 5 * Day };
        var star = loudest.Orbit is null
            ? new Candidate { Spins = [100.005, -1e-10] }
            : new Candidate { Spins = [100.205, 0], Orbit = new(1.5, 680000, 1000400000) };
        star = CandidateMerge.CarriedTo(star with { Alpha = 1.2, Delta = 0.4, ReferenceTime = Start + 5 * Day }, loudest.ReferenceTime!.Value);
        Assert.InRange(Distance(loudest, star.ToTemplate(0, 4e9)), 0, 2);
    }

    [Fact]
    public void An_orbit_has_the_errors_that_CrossCorr_logs()
    {
        // The log's g_aa = 193.03 and g_TT = 2.880e-8 are for pairs of SFTs, weighted by the antenna patterns.
        var row = Complete(CandidateFile.Read(ToplistTests.PathOf("crosscorr.dat"))[0]);
        Assert.Equal(["F0", "F1", "OrbitAsini", "OrbitTp"], row.Uncertainties.Keys);
        var segments = StageSegments.Of(row, 0, 0)!.Value;
        var metric = new StageMetric(segments, 2, row.Orbit).Elements;
        Assert.Equal(1, metric[5, 5] * row.F0 * row.F0 / 193.03, 0.1);
        Assert.Equal(1, metric[7, 7] * row.F0 * row.F0 / 2.880e-8, 0.1);
    }

    [Fact]
    public void A_time_of_periapsis_long_ago_is_tied_to_the_period()
    {
        var row = Complete(Row with { Orbit = new(1.5, Day, Start - 3000 * Day), Search = Stage with { CoherenceTime = 3600 } });
        Assert.Equal(1, row.Uncertainties["OrbitTp"] / row.Uncertainties["OrbitPeriod"] / 3060, 0.01);
        Assert.True(row.Correlations["OrbitPeriod,OrbitTp"] < -0.999);
        Assert.DoesNotContain("OrbitEccentricity", row.Uncertainties.Keys);
    }

    [Fact]
    public void Stated_errors_stay_and_only_the_others_are_filled_in()
    {
        var whole = Complete(Row);
        var found = Complete(Row with { Uncertainties = new Dictionary<string, double> { ["f0"] = 1e-3, ["H0"] = 1e-26 } });
        Assert.Equal((1e-3, 1e-26, whole.Uncertainties["Delta"]), (found.Uncertainties["F0"], found.Uncertainties["H0"], found.Uncertainties["Delta"]));
        Assert.Equal(["Alpha,Delta", "F1,Alpha", "F1,Delta"], found.Correlations.Keys.Order(StringComparer.Ordinal));
        Assert.Same(whole, Complete(whole));
    }

    [Fact]
    public void A_candidate_of_an_unknown_search_stays_as_it_is()
    {
        Assert.All([Row with { Search = null }, Row with { Search = new() { Trials = 1e9 } }], row => Assert.Same(row, Complete(row)));
        Assert.Equal(Complete(Row).Uncertainties, Complete(Row with { Search = new() { Segments = 60, Mismatch = 0.5 } }).Uncertainties);
    }

    [Fact]
    public void A_shorter_search_or_signal_has_larger_errors()
    {
        var stage = Stage with { Ranges = Directed };
        double Error(Candidate row) => Complete(row).Uncertainties["F1"];

        var whole = Error(Row with { Search = stage });
        Assert.Equal(4, Error(Row with { Search = stage with { Segments = 12 } }) / whole, 0.1);
        Assert.Equal(4, Error(Row with { Search = stage, Transient = new(TransientWindow.Rectangular, Start, 30 * Day) }) / whole, 0.1);
    }

    [Theory]
    [InlineData(0, Math.PI / 2)]
    [InlineData(0, 0)]
    [InlineData(4.712389, 1.161704)]
    public void The_poles_and_the_ecliptic_have_finite_errors(double alpha, double delta)
    {
        var row = Complete(Row with { Alpha = alpha, Delta = delta });
        Assert.All(row.Uncertainties.Values, error => Assert.InRange(error, 1e-15, Math.PI));
        Assert.Equal(0, Distance(row, row.ToTemplate(0, 4e9)));
    }

    private static Candidate Complete(Candidate row) => FirstStageErrors.Complete(row, Start, Start + Span);

    // A random walk among the templates whose mismatch is at most 0.5, in which the spins are fitted anew to each sky position.
    private static IEnumerable<Template> Matches(Candidate row, StageSegments segments, RandomStream random)
    {
        var own = row.ToTemplate(0, 4e9);
        var count = Math.Min(segments.Count, 20);
        var starts = Enumerable.Range(0, count).Select(k => segments.Start + (segments.End - segments.Start - segments.Length) * k / Math.Max(1, count - 1));
        var each = 240 / count;
        double[] times = [.. starts.SelectMany(start => Enumerable.Range(0, each).Select(k => start + segments.Length * (k + 0.5) / each))];
        var states = Array.ConvertAll(times, time => new DetectorState(Detector.Named("L1"), time, Ephemeris.De405));
        Vector<double> Centred(Func<int, double> phase) => Vector<double>.Build.DenseOfEnumerable(
            Enumerable.Range(0, times.Length).Select(phase).Chunk(each).SelectMany(part => part.Select(value => Math.Tau * (value - part.Average()))));
        double[] Cycles(Template template) =>
            [.. times.Select((time, i) => template.Phase(time, states[i].Timing(new(template.Sky)).Delay).Cycles)];

        var ownCycles = Cycles(own);
        var design = Matrix<double>.Build.DenseOfColumnVectors(Centred(i => times[i] - segments.Middle), Centred(i => Math.Pow(times[i] - segments.Middle, 2) / 2));
        var fit = design.QR();
        var sky = own.Sky;
        for (var step = 0; step < 150; step++)
        {
            var (size, angle) = (Math.Pow(10, -1 - 3 * random.NextDouble()), Math.Tau * random.NextDouble());
            var moved = new SkyPosition(sky.Alpha + size * Math.Cos(angle), Math.Clamp(sky.Delta + size * Math.Sin(angle), -1.5, 1.5));
            var cycles = Cycles(new(own.Spins, moved, own.ReferenceTime));
            var residual = Centred(i => ownCycles[i] - cycles[i]);
            var shift = fit.Solve(residual);
            if (Math.Pow((residual - design * shift).L2Norm(), 2) / times.Length <= 0.5)
            {
                sky = moved;
                yield return new([own.F0 + shift[0], own.F1 + shift[1]], sky, own.ReferenceTime);
            }
        }
    }
}
