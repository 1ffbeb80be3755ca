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
    private readonly (int Glitch, EpochProfile Profile, double[] Cumulative)[] _epochs;
    private Vector<double> _mean = null!;
    private Matrix<double> _spread = null!;

    public PeakSampler(Fitter fitter, TrackFit fit)
    {
        _fit = fit;
        _epochs =
        [
            .. Enumerable.Range(0, fit.GlitchCount)
                .Select(glitch => (Glitch: glitch, Profile: EpochProfile.Of(fitter, fit, glitch)))
                .Where(each => each.Profile is { Cells: [{ Width: > 0 }, ..] or [_, _, ..] })
                .Select(each => (each.Glitch, each.Profile!, CumulativeOf(each.Profile!))),
        ];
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
    public (Chain Chain, double Acceptance, long Evaluations) Run(OutlierData data, SlotWeights weights, int steps, bool adapts, long seed, RunContext context)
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

        // The walkers start from the pilot in proportion to its weights, so there is no burn-in.
        var random = new RandomStream(seed, -1);
        var highest = pilot.Max(draw => draw.LnWeight);
        double[] shares = [.. pilot.Select(draw => double.IsFinite(highest) ? Math.Exp(draw.LnWeight - highest) : 1)];
        var peak = new Draw(_mean, [.. Parameters.Select(parameter => parameter.ValueIn(_fit.Template))], _fit.F, double.NegativeInfinity);
        var walkers = new Draw[Walkers];
        for (var walker = 0; walker < Walkers; walker++)
        {
            var left = random.NextDouble() * shares.Sum();
            walkers[walker] = double.IsFinite(highest) ? pilot.Where((_, i) => (left -= shares[i]) <= 0).DefaultIfEmpty(peak).First() : peak;
        }

        // Independence steps are worth about half of what the same draws are worth by their weights.
        var worth = steps * Walkers * LogSum.EffectiveCount([.. pilot.Select(draw => draw.LnWeight)]) / pilot.Length / 2;
        var mostThinning = Math.Clamp(MostWork / (steps * Walkers * data.Layout.SlotCount), 1, MostThinning);
        var thinning = adapts && worth > 0 ? (int)Math.Clamp(Math.Ceiling(WantedSamples / worth), 1, mostThinning) : 1;
        var draws = Propose(thinning * steps * Walkers);
        var accepted = 0;
        for (var i = 0; i < draws.Length; i++)
        {
            var moves = Math.Log(random.NextDouble()) < draws[i].LnWeight - walkers[i % Walkers].LnWeight;
            accepted += moves ? 1 : 0;
            draws[i] = walkers[i % Walkers] = moves ? draws[i] : walkers[i % Walkers];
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
        double sum = 0;
        return [.. terms.Select(term => sum += Math.Exp(term - lnTotal))];
    }

    // Moves the proposal towards the weighted pilot; false if it was good enough.
    private bool Adapt(Draw[] pilot)
    {
        double[] lnWeights = [.. pilot.Select(draw => draw.LnWeight)];
        if (!(LogSum.EffectiveCount(lnWeights) < EnoughEfficiency * pilot.Length) || lnWeights.Count(double.IsFinite) < 8 * Parameters.Length)
        {
            return false;
        }

        // A covariance needs some eight points a dimension, so the weights are flattened until they are worth that many.
        var power = 1.0;
        while (power > 0.01 && LogSum.EffectiveCount(lnWeights, power) < 8 * Parameters.Length)
        {
            power *= 0.8;
        }

        var lnTotal = LogSum.Of(lnWeights, power);
        var weighted = pilot.Select(draw => (draw.Scores, Share: Math.Exp(power * draw.LnWeight - lnTotal))).ToArray();
        var mean = weighted.Select(each => each.Share * each.Scores).Aggregate((sum, each) => sum + each);
        var covariance = weighted.Select(each => each.Share * (each.Scores - mean).OuterProduct(each.Scores - mean)).Aggregate((sum, each) => sum + each);
        _mean = mean;
        _spread = (0.8 * covariance + 0.2 * _spread.TransposeAndMultiply(_spread)).Cholesky().Factor;
        return true;
    }

    private Draw Evaluate(Fitter fitter, RandomStream random)
    {
        var normals = new double[Parameters.Length + Freedom];
        for (var i = 0; i < normals.Length; i++)
        {
            normals[i] = random.NextNormals().First;
        }

        var student = Vector<double>.Build.Dense(normals[Freedom..]) * Math.Sqrt(Freedom / normals[..Freedom].Sum(x => x * x));
        var scores = _mean + _spread * student;
        var lnWeight = (Freedom + student.Count) / 2.0 * Math.Log(1 + student * student / Freedom);
        var outside = new Draw(scores, [], 0, double.NegativeInfinity);

        var values = _whitening is null ? [] : _model.Move(_whitening * scores.SubVector(0, Axes.Length), staysInside: false);
        lnWeight += Axes.Select((axis, i) => axis.LnDensity(values[i], _deviations[i] / 20)).Sum();
        if (!double.IsFinite(lnWeight) || Fitter.TryWrite(_model.Coordinates, values) is not { } template)
        {
            return outside;
        }

        var glitches = template.Glitches.ToArray();
        foreach (var (k, (glitch, profile, cumulative)) in _epochs.Index())
        {
            // The score is normal under the tempered profile.
            var score = scores[Axes.Length + k];
            var share = Normal.CDF(0, 1, score) * cumulative[^1];
            var cell = Math.Min(cumulative.Length - 1, Array.BinarySearch(cumulative, share) is var found && found < 0 ? ~found : found);
            var below = cell > 0 ? cumulative[cell - 1] : 0;
            var within = Math.Clamp((share - below) / Math.Max(double.Epsilon, cumulative[cell] - below), 0, 1);
            glitches[glitch] = glitches[glitch].At(profile.Cells[cell].Low + within * profile.Cells[cell].Width);
            lnWeight -= score * score / 2 + EpochTempering * profile.Gains[cell];
        }

        if (glitches.Zip(glitches.Skip(1)).Any(pair => pair.First.Time >= pair.Second.Time))
        {
            return outside;
        }

        template = template.WithGlitches(glitches);
        var f = fitter.Sums(template).Total(fitter.Nodes, _fit.Cover).F();
        return new(scores, [.. Parameters.Select(p => CircularSamples.ValueNear(p, template, p.ValueIn(_fit.Template)))], f, lnWeight + f);
    }

    /// <summary>A proposal: its normal scores, the values of the parameters, F, and the logarithm of posterior over proposal.</summary>
    private sealed record Draw(Vector<double> Scores, double[] Values, double F, double LnWeight);
}
