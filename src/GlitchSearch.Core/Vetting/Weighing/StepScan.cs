using System.Runtime.CompilerServices;
using GlitchSearch.Searches;

namespace GlitchSearch.Vetting;

/// <summary>
/// What one more step in phase, frequency and spin-down would gain at each of many epochs, with the model's coordinates and the timing
/// noise integrated over. One pass backwards gives them all (de Jong and Penzer 1998).
/// </summary>
internal sealed class StepScan
{
    // The epochs that are tried. A glitch between two of them is found from either, and then fitted.
    private const int Epochs = 160;

    private readonly Axis _ofJump, _ofSlope;
    private readonly double _modelError;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StepScan(LinearModel model, Signals.SpinWalk walk, int[] samples)
    {
        Solver = new(model, walk);
        var solution = Solver.Linear(countsCycles: false);
        LnEvidence = Solver.LnEvidence(solution, countsCycles: false);
        var glitches = model.Prior.Glitches.Relaxed;
        (_ofJump, _ofSlope) =
            (glitches.AxisOf(Parameter.Of(ParameterKind.Jump), 1, 0), glitches.AxisOf(Parameter.Of(ParameterKind.Jump, 1), 1, 0));
        _modelError = model.Prior.Science.ModelError * 2 * model.Series.F;

        var all = new WalkState[model.Series.Count];
        WalkState[] ScoresOf(double[] innovations)
        {
            Solver.Filter.Weighted(innovations, all);
            return Array.ConvertAll(samples, j => all[j]);
        }

        Scores = ScoresOf(Solver.Filter.Innovations(Solver.Residuals(solution)));
        var ofColumns = Array.ConvertAll(Solver.Innovations, ScoresOf);
        var information = Solver.Filter.StepInformation();
        Information = Array.ConvertAll(samples, j => information[j]);
        for (var k = 0; k < samples.Length; k++)
        {
            for (var i = 0; i < ofColumns.Length; i++)
            {
                WalkState shared = default;
                for (var column = 0; column <= i; column++)
                {
                    shared = shared.Plus(Solver.Root[i][column], ofColumns[column][k]);
                }

                Information[k] = Information[k].Plus(-1, shared);
            }
        }
    }

    public PhaseSolver Solver { get; }

    /// <summary>The logarithm of the evidence without a further step.</summary>
    public double LnEvidence { get; }

    /// <summary>The derivatives of ln L by a step at each epoch.</summary>
    public WalkState[] Scores { get; }

    /// <summary>Minus its second derivatives.</summary>
    public WalkMatrix[] Information { get; }

    /// <summary>Samples before which to try a step: evenly spread, after every gap, and with enough of the signal on both sides.</summary>
    public static int[] SamplesOf(PhaseSeries series)
    {
        double[] snr = [0, .. RunningSum.Of(series.Weights)];
        int[] edges = [0, .. series.About.Template.Glitches.Select(glitch => series.AtTime(glitch.Time)), series.Count];
        var spacing = series.Count < 2 ? 0 : (series.Times[^1] - series.Times[0]) / Epochs;
        List<int> samples = [];
        for (var j = 1; j < series.Count; j++)
        {
            var isFree = Array.TrueForAll(edges, edge => Math.Abs(snr[j] - snr[edge]) >= Resolution.LeastSnrSquared);
            if (isFree && (samples.Count == 0 || series.Times[j] - series.Times[samples[^1]] >= spacing))
            {
                samples.Add(j);
            }
        }

        return [.. samples];
    }

    /// <summary>The logarithm of the Bayes factor of a step in the phase alone, uniform on the circle.</summary>
    public double LnOfPhaseStep(int epoch)
    {
        var (score, information) = (Scores[epoch].Phase, Information[epoch].PP);
        var size = Math.IEEERemainder(score / information, Math.Tau);
        var chiSquared = size * size * information;
        return information > 0
            ? (chiSquared - Math.Log(Math.Tau * information)) / 2 + Resolution.LnResolved(chiSquared, Resolution.OfJump, _modelError)
            : double.NegativeInfinity;
    }

    /// <summary>
    /// The logarithm of the Bayes factor of a glitch at an epoch with these scores; minus infinity if it is clearly below a floor.
    /// </summary>
    public double LnOfGlitch(int epoch, WalkState score, double floor = double.NegativeInfinity)
    {
        // In standard deviations of the priors, with the phase step integrated out. Its prior is 1 / (2 pi) for every whole turn.
        const double LeastInformation = 1e-6;
        var information = Information[epoch];
        var ofPhase = Math.Max(information.PP, LeastInformation);
        var (left, rest) = (information.Plus(-1 / ofPhase, information.OfPhase), score.Plus(-score.Phase / ofPhase, information.OfPhase));
        double jumpScale = Math.Tau * _ofJump.Scale, slopeScale = Math.Tau * _ofSlope.Scale;
        double a = left.RR * jumpScale * jumpScale + 1, b = left.SS * slopeScale * slopeScale + 1, c = left.RS * jumpScale * slopeScale;
        double u = rest.Rate * jumpScale, v = rest.Slope * slopeScale, determinant = a * b - c * c;
        double jump = (b * u - c * v) / determinant, slope = (a * v - c * u) / determinant, chiSquared = jump * u + slope * v;
        var lnGain = (score.Phase * score.Phase / ofPhase + chiSquared - Math.Log(Math.Tau * ofPhase)) / 2;
        if (!(determinant > 0 && a > 0) || (lnGain += Resolution.LnResolved(chiSquared, Resolution.OfJump, _modelError)) < floor)
        {
            return double.NegativeInfinity;
        }

        return lnGain - Math.Log(determinant) / 2
            + _ofJump.LnCorrection(jump * _ofJump.Scale, Math.Sqrt(b / determinant) * _ofJump.Scale)
            + _ofSlope.LnCorrection(slope * _ofSlope.Scale, Math.Sqrt(a / determinant) * _ofSlope.Scale);
    }
}
