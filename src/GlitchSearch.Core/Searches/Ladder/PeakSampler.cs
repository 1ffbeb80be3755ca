using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace GlitchSearch.Ladder;

/// <summary>
/// Samples the posterior about a fit by independence Metropolis steps on the exact statistic. Proposals come from the fit's
/// own normal approximation and epoch profiles, with heavy tails, and are adapted first where those describe the peak poorly.
/// </summary>
internal sealed class PeakSampler
{
    public const int Walkers = 16;

    // The degrees of freedom of the proposal's Student distribution.
    private const int Freedom = 16;

    // An epoch is proposed from its profile to this power, since refitting the spins makes it wider than the profile is.
    private const double EpochTempering = 0.6;

    private const int PilotDraws = 400, MostPilots = 4;
    private const double EnoughEfficiency = 0.35;

    // Where proposals are poor, only every few steps are kept: as far as that gives so many samples for so many SFTs demodulated.
    private const double WantedSamples = 800, MostThinning = 4, MostWork = 1.3e8;

    private readonly TrackFit _fit;
    private readonly LinearModel _model;
    private readonly Matrix<double>? _whitening;
    private readonly double[] _deviations;
    private readonly List<FreeEpoch> _epochs = [];
    private Vector<double> _mean = null!;
    private Matrix<double> _spread = null!;

    public PeakSampler(Fitter fitter, TrackFit fit)
    {
        _fit = fit;
        for (var glitch = 0; glitch < fit.GlitchCount; glitch++)
        {
            if (EpochProfile.Of(fitter, fit, glitch) is { } profile && (profile.Cells.Length > 1 || profile.Cells[0].Width > 0))
            {
                _epochs.Add(new(glitch, profile, CumulativeOf(profile)));
            }
        }

        _model = fitter.Linearise(fit);
        _whitening = _model.Factor?.Factor.Inverse().Transpose();
        _deviations = _model.Deviations();
        var epochs = _epochs.Select(each => Parameter.Of(ParameterKind.GlitchTime, 0, each.Glitch, fit.GlitchCount));
        Parameters = [.. _model.Coordinates.Axes.Select(axis => axis.Parameter).Concat(epochs).OrderBy(ParameterTable.Place)];
    }

    /// <summary>The free parameters, in the order of the chain.</summary>
    public Parameter[] Parameters { get; }

    public Axis[] Axes => _model.Coordinates.Axes;

    /// <summary>So many steps of every walker, the share of them that was accepted, and the number of proposals.</summary>
    public (Chain Chain, double Acceptance, long Evaluations) Run(
        OutlierData data, SlotWeights weights, int steps, bool adapts, long seed, RunContext context)
    {
        _mean = Vector<double>.Build.Dense(Parameters.Length);
        _spread = Matrix<double>.Build.DenseIdentity(Parameters.Length);
        long evaluations = 0;
        Draw[] Propose(int count)
        {
            var stream = evaluations;
            evaluations += count;
            return data.Map([.. Enumerable.Range(0, count)], weights, context, (i, fitter) =>
            {
                context.Report("Sampling", (double)i / count);
                return Evaluate(fitter, new(seed, stream + i));
            });
        }

        var pilot = Propose(adapts ? PilotDraws : 4 * Walkers);
        for (var round = 1; adapts && round < MostPilots && Adapt(pilot); round++)
        {
            pilot = Propose(PilotDraws);
        }

        var random = new RandomStream(seed, -1);
        var walkers = StartingPoints(pilot, ref random);
        var thinning = adapts ? Thinning(pilot, steps, data.Layout.SlotCount) : 1;
        var draws = Propose(thinning * steps * Walkers);
        var accepted = 0;
        for (var i = 0; i < draws.Length; i++)
        {
            var walker = i % Walkers;
            if (Math.Log(random.NextDouble()) < draws[i].LnWeight - walkers[walker].LnWeight)
            {
                walkers[walker] = draws[i];
                accepted++;
            }

            draws[i] = walkers[walker];
        }

        var acceptance = (double)accepted / draws.Length;
        draws = [.. draws.Where((_, i) => i / Walkers % thinning == 0)];
        var chain = new Chain
        {
            Walkers = Walkers,
            BurnIn = 0,
            Values = [.. Parameters.Select((_, k) => draws.Select(draw => draw.Values[k]).ToArray())],
            TwoF = [.. draws.Select(draw => 2 * draw.F)],
        };
        return (chain, acceptance, evaluations);
    }

    private static double[] CumulativeOf(EpochProfile profile)
    {
        double[] terms = [.. profile.Gains.Zip(profile.LnPriors, (gain, lnPrior) => EpochTempering * gain + lnPrior)];
        var lnTotal = LogSum.Of(terms);
        return RunningSum.Of(terms.Select(term => Math.Exp(term - lnTotal)));
    }

    private static Vector<double> DrawStudent(int dimension, ref RandomStream random)
    {
        double squares = 0;
        for (var i = 0; i < Freedom; i++)
        {
            var normal = random.NextNormals().First;
            squares += normal * normal;
        }

        var student = new double[dimension];
        for (var i = 0; i < dimension; i++)
        {
            student[i] = random.NextNormals().First * Math.Sqrt(Freedom / squares);
        }

        return Vector<double>.Build.Dense(student);
    }

    // Independence steps are worth about half of what the same draws are worth by their weights.
    private static int Thinning(Draw[] pilot, int steps, int slotCount)
    {
        var worth = steps * Walkers * LogSum.EffectiveCount([.. pilot.Select(draw => draw.LnWeight)]) / pilot.Length / 2;
        var most = Math.Clamp(MostWork / (steps * Walkers * slotCount), 1, MostThinning);
        return worth > 0 ? (int)Math.Clamp(Math.Ceiling(WantedSamples / worth), 1, most) : 1;
    }

    // The draw at which the shares, in order, have used up an amount; null if they never do.
    private static Draw? Reached(Draw[] draws, double[] shares, double amount)
    {
        for (var i = 0; i < draws.Length; i++)
        {
            amount -= shares[i];
            if (amount <= 0)
            {
                return draws[i];
            }
        }

        return null;
    }

    // The walkers start from the pilot in proportion to its weights, so there is no burn-in.
    private Draw[] StartingPoints(Draw[] pilot, ref RandomStream random)
    {
        var highest = pilot.Max(draw => draw.LnWeight);
        double[] shares = [.. pilot.Select(draw => Math.Exp(draw.LnWeight - highest))];
        double[] best = [.. Parameters.Select(parameter => parameter.ValueIn(_fit.Template))];
        var peak = new Draw(_mean, best, _fit.F, double.NegativeInfinity);
        var walkers = new Draw[Walkers];
        for (var walker = 0; walker < Walkers; walker++)
        {
            var amount = random.NextDouble() * shares.Sum();
            walkers[walker] = double.IsFinite(highest) ? Reached(pilot, shares, amount) ?? peak : peak;
        }

        return walkers;
    }

    // Moves the proposal towards the weighted pilot; false if it was good enough.
    private bool Adapt(Draw[] pilot)
    {
        double[] lnWeights = [.. pilot.Select(draw => draw.LnWeight)];
        var isPoor = LogSum.EffectiveCount(lnWeights) < EnoughEfficiency * pilot.Length;

        // A covariance needs some eight points a dimension, so the weights are flattened until they are worth that many.
        var needed = 8 * Parameters.Length;
        if (!isPoor || lnWeights.Count(double.IsFinite) < needed)
        {
            return false;
        }

        var power = 1.0;
        while (power > 0.01 && LogSum.EffectiveCount(lnWeights, power) < needed)
        {
            power *= 0.8;
        }

        var lnTotal = LogSum.Of(lnWeights, power);
        var weighted = pilot.Select(draw => (draw.Scores, Share: Math.Exp(power * draw.LnWeight - lnTotal))).ToArray();
        var mean = weighted.Select(each => each.Share * each.Scores).Aggregate((sum, each) => sum + each);
        var products = weighted.Select(each => each.Share * (each.Scores - mean).OuterProduct(each.Scores - mean));
        var covariance = products.Aggregate((sum, each) => sum + each);
        _mean = mean;
        _spread = (0.8 * covariance + 0.2 * _spread.TransposeAndMultiply(_spread)).Cholesky().Factor;
        return true;
    }

    private Draw Evaluate(Fitter fitter, RandomStream random)
    {
        var student = DrawStudent(Parameters.Length, ref random);
        var scores = _spread * student;
        scores.Add(_mean, scores);
        var lnWeight = (Freedom + student.Count) / 2.0 * Math.Log(1 + student * student / Freedom);
        var outside = new Draw(scores, [], 0, double.NegativeInfinity);

        var values = _whitening is null ? [] : _model.Move(_whitening * scores.SubVector(0, Axes.Length), staysInside: false);
        double lnPrior = 0;
        for (var i = 0; i < values.Length; i++)
        {
            lnPrior += Axes[i].LnDensity(values[i], _deviations[i] / 20);
        }

        lnWeight += lnPrior;
        if (!double.IsFinite(lnWeight) || Fitter.TryWrite(_model.Coordinates, values) is not { } template)
        {
            return outside;
        }

        var glitches = template.Glitches.ToArray();
        for (var k = 0; k < _epochs.Count; k++)
        {
            var score = scores[Axes.Length + k];
            var (time, gain) = _epochs[k].At(score);
            glitches[_epochs[k].Glitch] = glitches[_epochs[k].Glitch].At(time);
            lnWeight -= score * score / 2 + EpochTempering * gain;
        }

        for (var later = 1; later < glitches.Length; later++)
        {
            if (glitches[later - 1].Time >= glitches[later].Time)
            {
                return outside;
            }
        }

        template = template.WithGlitches(glitches);
        var f = fitter.Sums(template).Total(fitter.Nodes, _fit.Cover).F();
        var sample = Array.ConvertAll(Parameters, each => CircularSamples.ValueNear(each, template, each.ValueIn(_fit.Template)));
        return new(scores, sample, f, lnWeight + f);
    }

    /// <summary>A proposal: its normal scores, the values of the parameters, F, and the logarithm of posterior over proposal.</summary>
    private sealed record Draw(Vector<double> Scores, double[] Values, double F, double LnWeight);

    /// <summary>The epoch of one glitch, with the cumulative distribution of its tempered profile.</summary>
    private sealed record FreeEpoch(int Glitch, EpochProfile Profile, double[] Cumulative)
    {
        /// <summary>The epoch at a score, which is normal under the tempered profile, and the profile's gain there.</summary>
        public (double Time, double Gain) At(double score)
        {
            var share = Normal.CDF(0, 1, score) * Cumulative[^1];
            var found = Array.BinarySearch(Cumulative, share);
            var cell = Math.Min(Cumulative.Length - 1, found < 0 ? ~found : found);
            var below = cell > 0 ? Cumulative[cell - 1] : 0;
            var within = Math.Clamp((share - below) / Math.Max(double.Epsilon, Cumulative[cell] - below), 0, 1);
            return (Profile.Cells[cell].Low + within * Profile.Cells[cell].Width, Profile.Gains[cell]);
        }
    }
}
