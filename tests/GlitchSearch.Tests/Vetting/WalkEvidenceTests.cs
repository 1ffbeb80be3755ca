using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Signals;
using GlitchSearch.Vetting;
using MathNet.Numerics.LinearAlgebra;
using static GlitchSearch.Tests.Vetting.Outliers;
using static System.FormattableString;

namespace GlitchSearch.Tests.Vetting;

/// <summary>The Kalman filter against dense matrices with the covariances of Cordes (1980), in data with a gap.</summary>
public class WalkEvidenceTests(ITestOutputHelper output)
{
    private static readonly Lazy<LinearModel> Model = new(() =>
    {
        var star = new Template([30, -1e-10, 0], Paper.Sky, Smooth.ReferenceTime);
        var signal = new SpinWalk(2e-9).AddTo(new(star, new(2e-23, 0.3, 0.2, 1)), Paper.Start, Paper.Start + Span, 1);
        var data = Simulator.Simulate(During((0, 1.5), (8, 9), (18.5, 20)), signal, 1);
        var bench = Bench(data, Outlier with { Spins = [30 + 1e-6, -1.01e-10] }, new() { TimingNoise = [1e-11, 1e-7], SpinDownNoise = [0] });
        return bench.Use(fitter => fitter.Model(new(new(signal), bench.Data.Levels[0], bench.Data.Whole, TrackFit.Steady)));
    });

    public static TheoryData<double, double> Walks => new() { { 0, 0 }, { 1e-10, 0 }, { 2e-9, 0 }, { 1e-7, 0 }, { 0, 1e-14 }, { 0, 1e-12 }, { 1e-9, 1e-14 } };

    [Theory]
    [MemberData(nameof(Walks))]
    public void The_evidence_is_that_of_the_dense_covariance(double timingNoise, double spinDownNoise)
    {
        var walk = new SpinWalk(timingNoise, spinDownNoise);
        var solver = new PhaseSolver(Model.Value, walk);
        var (ours, dense) = (solver.LnEvidence(solver.Linear(countsCycles: false), countsCycles: false), Dense(walk).LnEvidence);
        output.WriteLine(Invariant($"{walk}: {ours:F6} against {dense:F6}"));
        Assert.Equal(dense, ours, 1e-3);
    }

    [Theory]
    [MemberData(nameof(Walks))]
    public void The_scan_for_a_step_gives_what_three_further_columns_do(double timingNoise, double spinDownNoise)
    {
        var (walk, series) = (new SpinWalk(timingNoise, spinDownNoise), Model.Value.Series);
        var samples = StepScan.SamplesOf(series);
        var scan = new StepScan(Model.Value, walk, samples);
        var (_, inverse, residuals) = Dense(walk);
        double worst = 0;
        Assert.True(samples.Length > 10);
        foreach (var (k, first) in samples.Index())
        {
            double Step(int j, int order) => j < first ? 0 : Math.Pow(series.Times[j] - series.Times[first], order) / Math.Max(1, order);
            static double[] Parts(WalkState state) => [state.Phase, state.Rate, state.Slope];

            var columns = Matrix<double>.Build.Dense(series.Count, 3, Step);
            var (information, scores) = (columns.Transpose() * (inverse * columns), columns.Transpose() * (inverse * residuals));
            double[][] ours = [Parts(scan.Information[k].OfPhase), Parts(scan.Information[k].OfRate), Parts(scan.Information[k].OfSlope)];
            for (var i = 0; i < 3; i++)
            {
                worst = Math.Max(worst, Math.Abs(Parts(scan.Scores[k])[i] - scores[i]) / Math.Sqrt(information[i, i]));
                for (var j = 0; j < 3; j++)
                {
                    worst = Math.Max(worst, Math.Abs(ours[i][j] - information[i, j]) / Math.Sqrt(information[i, i] * information[j, j]));
                }
            }
        }

        output.WriteLine(Invariant($"{walk}: {worst:G2} standard deviations"));
        Assert.InRange(worst, 0, 1e-3);
    }

    [Fact]
    public void The_integral_over_the_strength_is_that_of_a_fine_grid()
    {
        const int Steps = 100;
        double LnEvidence(int step)
        {
            var solver = new PhaseSolver(Model.Value, new(1e-11 * Math.Pow(1e4, (step + 0.5) / Steps)));
            return solver.LnEvidence(solver.Climb());
        }

        var (ours, fine) = (new WalkPosterior(Model.Value, (_, _) => 0).LnEvidence, LogSum.Of([.. Enumerable.Range(0, Steps).Select(LnEvidence)]) - Math.Log(Steps));
        output.WriteLine(Invariant($"{ours:F2} against {fine:F2}"));
        Assert.Equal(fine, ours, 0.5);
    }

    // The measured phases are normal, with the covariance of noise, walk and prior together. The amplitudes take up a constant phase.
    private static (double LnEvidence, Matrix<double> Inverse, Vector<double> Residuals) Dense(SpinWalk walk)
    {
        var (model, series) = (Model.Value, Model.Value.Series);
        double Covariance(int i, int k)
        {
            var (s, t) = (series.Times[Math.Min(i, k)] - series.Times[0], series.Times[Math.Max(i, k)] - series.Times[0]);
            var cycles = Math.Pow(walk.TimingNoise, 2) * s * s * (3 * t - s) / 6
                + Math.Pow(walk.SpinDownNoise, 2) * s * s * s * (10 * t * t - 5 * t * s + s * s) / 120;
            return Math.Tau * Math.Tau * cycles + model.Slopes.Sum(slope => slope[i] * slope[k]) + (i == k ? 1 / series.Weights[i] : 0);
        }

        var cholesky = Matrix<double>.Build.Dense(series.Count, series.Count, Covariance).Cholesky();
        var residuals = Vector<double>.Build.Dense(
            series.Count, j => series.Scores[j] / series.Weights[j] + model.Baseline[j] + model.Slopes.Zip(model.Pulls, (slope, pull) => slope[j] * pull).Sum());
        var ofConstant = cholesky.Solve(Vector<double>.Build.Dense(series.Count, 1.0));
        var inverse = cholesky.Solve(Matrix<double>.Build.DenseIdentity(series.Count)) - ofConstant.OuterProduct(ofConstant) / ofConstant.Sum();
        var top = series.F + series.Scores.Zip(series.Weights, (score, weight) => score * score / weight).Sum() / 2;
        var lnDeterminant = cholesky.DeterminantLn + series.Weights.Sum(Math.Log) + Math.Log(ofConstant.Sum() / series.Weights.Sum());
        return (top - (residuals * (inverse * residuals) + lnDeterminant) / 2, inverse, residuals);
    }
}
