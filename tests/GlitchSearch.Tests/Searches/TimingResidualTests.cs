using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Formats.Results;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Tests.Figures;
using GlitchSearch.Tests.Formats;
using MathNet.Numerics.Statistics;

namespace GlitchSearch.Tests.Searches;

public class TimingResidualTests
{
    private const double Day = 86400, Start = 1e9, Span = 40 * Day;

    private static readonly Template Smooth = new([30, -1e-10], new SkyPosition(1.46, 0.38), Start + Span / 2);

    [Theory]
    [InlineData(0.0, 1.5e-23)]
    [InlineData(1.0, 2e-23)]
    public void The_residuals_of_the_true_template_scatter_by_their_errors(double cosIota, double h0)
    {
        var signal = new Signal(Smooth, new(h0, cosIota, 0.3, 2));
        var results = Enumerable.Range(1, 12).Select(seed => TimingResiduals.Compute(Simulate(signal, seed), Smooth)).ToArray();
        var (points, runs) = (results.SelectMany(result => result.Points).ToArray(), results.SelectMany(FrequencyRuns.Of).ToArray());

        // Four standard errors of a standard deviation.
        var tolerance = 4 / Math.Sqrt(2.0 * points.Length);
        Assert.InRange(points.Length, 400, 2500);
        Assert.Equal(1, points.Select(point => point.Phase / point.PhaseError).RootMeanSquare(), tolerance);
        Assert.Equal(1, points.Select(point => point.Frequency / point.FrequencyError).RootMeanSquare(), tolerance);
        Assert.Equal(1, runs.Select(run => run.Frequency / run.FrequencyError).RootMeanSquare(), 4 / Math.Sqrt(2.0 * runs.Length));
        Assert.InRange(runs.Average(run => run.FrequencyError), 0, points.Average(point => point.FrequencyError) / 5);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void They_are_the_timing_noise_through_many_cycles_whether_or_not_it_was_fitted(bool isFitted)
    {
        var signal = new SpinWalk(6e-9).AddTo(new(Smooth, new(4e-23, 0.5)), Start, Start + Span, 1);

        var result = TimingResiduals.Compute(Simulate(signal, 1), Smooth, isFitted ? signal.Wander : null);

        double[] left = [.. result.Points.Select(point => point.Phase - Math.Tau * signal.Wander!.At(point.Time).Cycles)];
        Assert.True(signal.Wander!.Cycles.Max() - signal.Wander.Cycles.Min() > 2);
        Assert.InRange(left.Zip(result.Points, (each, point) => (each - left.Median()) / point.PhaseError).RootMeanSquare(), 0.8, 1.3);
        Assert.InRange(result.Points.Select(p => (p.Frequency - signal.Wander.At(p.Time).Frequency) / p.FrequencyError)
            .RootMeanSquare(), 0.8, 1.3);
        Assert.Equal(isFitted, result.ReducedChiSquared < 1.5);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void A_missed_glitch_is_a_step_in_frequency_and_a_slip_shows_in_its_detector_alone()
    {
        var amplitude = new Amplitude(4e-23, 0.5);
        Signal With(Glitch glitch) => new(new Template(Smooth) { Glitches = [glitch] }, amplitude);
        var slipped = Simulate(With(new(Start + Span / 2) { PhaseJump = 1 }), 2);
        var mixed = slipped.WithSeries([Simulate(new(Smooth, amplitude), 2).Series[0], slipped.Series[1]], slipped.FirstBin);

        var missed =
            TimingResiduals.Compute(Simulate(With(new(Start + Span / 2, 2e-6)), 1), Smooth).Points.ToLookup(p => p.Time > Start + Span / 2);
        var steps = TimingResiduals.Compute(mixed, Smooth).Points.GroupBy(point => point.Detector)
            .ToDictionary(own => own.Key, own => own.Where(p => p.Time > Start + Span / 2)
                .Average(p => p.Phase) - own.Where(p => p.Time < Start + Span / 2).Average(p => p.Phase));

        Assert.Equal(2e-6, missed[true].Average(p => p.Frequency) - missed[false].Average(p => p.Frequency), 8e-7);
        Assert.Equal(Math.Tau * 2e-6 * Span / 2, missed[true].Last().Phase - missed[false].First().Phase, 1.0);
        Assert.Equal(0, steps["H1"], 0.12);
        Assert.Equal(1, steps["L1"], 0.12);
    }

    [Fact]
    public void No_window_spans_a_glitch_or_a_long_gap_or_lies_outside_a_transient()
    {
        var template = new Template(
            Smooth)
        { Glitches = [new(Start + 5.3 * Day, 1e-5)], Transient = new(TransientWindow.Rectangular, Start, 35 * Day) };
        double[] times =
            [.. Enumerable.Range(0, 1920).Select(k => Start + 1800 * k).Where(time => time < Start + 10 * Day || time > Start + 25 * Day)];
        var data =
            Simulator.Simulate(new() { Timestamps = new Dictionary<string, double[]> { ["H1"] = times } }, new(template, new(4e-23)), 1);

        var points = TimingResiduals.Compute(data, template, window: 2.5 * Day).Points;

        Assert.Equal(8, points.Length);
        Assert.All(points, point => Assert.InRange(point.EndTime - point.StartTime, 2 * Day, 3 * Day));
        Assert.DoesNotContain(points, point => point.StartTime + 900 < template.GlitchTime[0]
            && point.EndTime - 900 > template.GlitchTime[0]);
        Assert.InRange(points[^1].EndTime, Start + 34.9 * Day, Start + 35.1 * Day);
    }

    [Fact]
    public void A_search_s_phase_jumps_are_fitted_and_a_follow_up_s_wandering_is_kept_in_a_file_and_in_its_solution()
    {
        Template With(double jump) => new(Smooth) { Glitches = [new(Start + 15 * Day, 1e-5) { PhaseJump = jump }] };
        var signal = new SpinWalk(1e-9).AddTo(new(With(2), new(3e-23, 0.5)), Start, Start + Span, 1);
        var followUp = Made.FollowUp(Simulate(signal, 1), "star", Verdict.Glitch) with { Best = With(0), Wander = signal.Wander };
        using var folder = new ScratchFolder();

        var result = TimingResiduals.Compute(followUp);
        var solution = TimingSolution.CandidateOf(followUp, RunContext.Default);
        ResultFile.Write(folder["residuals.h5"], false, [result]);

        Assert.InRange(result.ReducedChiSquared, 0.7, 1.4);
        Assert.Equal(result.Points, Assert.IsType<TimingResidualResult>(ResultFile.Read(folder["residuals.h5"]).Single()).Points);
        Assert.Equal(2, solution.DeltaPhi[0], 0.15);
        Assert.Equal(3e-23, solution.H0!.Value, 3e-24);
        Assert.Equal((signal.Wander, followUp.Searches[1].Summary[0].StandardDeviation), (solution.Wander, solution.Uncertainties["F0"]));
        Assert.Contains("no star's solution", TimingSolution.CandidateOf(followUp with { Verdict = Verdict.Noise }, RunContext.Default)
            .Warnings[0]);
    }

    [Fact]
    public void Noise_and_windows_that_are_too_short_get_a_warning_or_an_error()
    {
        var data = Simulate(new(Smooth, new(1e-23)), 1);

        Assert.Contains("may be those of noise", Assert.Single(TimingResiduals.Compute(Simulate(new(Smooth, new(0)), 1), Smooth).Warnings));
        Assert.Contains(TimingResiduals.Compute(data, Smooth, window: 7200).Warnings, warning => warning.Contains("longer Window"));
        Assert.Contains("Window is 60 s", Assert.Throws<InputException>(() => TimingResiduals.Compute(data, Smooth, window: 60)).Message);
    }

    private static SftData Simulate(Signal signal, long seed) =>
        Simulator.Simulate(new() { Detectors = ["H1", "L1"], Duration = Span, MinFrequency = 29.97, MaxFrequency = 30.03 }, signal, seed);
}
