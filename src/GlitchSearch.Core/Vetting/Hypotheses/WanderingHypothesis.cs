using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Vetting;

/// <summary>A range of strengths of timing noise, as a grid that is even in the logarithm; or one strength.</summary>
/// <param name="Probability">The prior probability of the whole range.</param>
/// <param name="Walks">The grid.</param>
/// <param name="Usual">The strengths up to which each decade is equally likely.</param>
internal sealed record WalkFamily(double Probability, SpinWalk[] Walks, SpinWalk Usual)
{
    // Each decade above the usual strength has this share of the one before.
    private const double Thinning = 0.2;

    /// <summary>The prior density in the logarithm of the strength, relative to that of the usual strengths.</summary>
    public double Density(SpinWalk walk) =>
        Math.Pow(Thinning,
            Math.Log10(Math.Max(1, Math.Max(walk.TimingNoise / Usual.TimingNoise, walk.SpinDownNoise / Usual.SpinDownNoise))));
}

/// <summary>
/// Timing noise: a random walk of the frequency or of the spin-down (Cordes 1980). Every explanation is integrated over its strength,
/// so a glitch must beat the wandering that the same data shows.
/// </summary>
internal sealed class WanderingHypothesis : IHypothesis
{
    // Without a given range: no timing noise, a walk in frequency from a tenth of the Crab's to that of accreting stars, or one in
    // spin-down that bends a year's phase about as much.
    private const double OfNone = 0.5, OfFrequency = 0.35, OfSpinDown = 0.15;
    private static readonly double[] Frequencies = [1e-12, 3e-9], SpinDowns = [1e-19, 1e-15];

    // Young pulsars scatter by a factor of ten about the Crab's 1.6e-11, and stronger noise is rare.
    private static readonly SpinWalk Usual = new(1e-10, 1e-17);

    // The ratio of one strength of a family to the next, at most.
    private const double Ratio = 3.2;

    // A phase cannot be followed once a filter knows it no better than this variance, in square radians.
    private const double MostPhaseVariance = 0.9;

    /// <summary>The families that some priors ask for.</summary>
    public static WalkFamily[] PriorOf(FollowUpPriors priors)
    {
        static double[] Grid(IReadOnlyList<double> range)
        {
            var steps = range[^1] > range[0] ? (int)Math.Ceiling(Math.Log(range[^1] / range[0]) / Math.Log(Ratio)) : 0;
            return [.. Enumerable.Range(0, steps + 1)
                .Select(k => k == steps ? range[^1] : range[0] * Math.Pow(range[^1] / range[0], (double)k / steps))];
        }

        static (double Odds, double[] Grid)[] Options(IReadOnlyList<double> given, double[] usual, double probability) =>
            given.Count > 0 ? [(1, Grid(given))] : [(1, [0]), (probability / OfNone, Grid(usual))];

        var (first, second) = (Options(priors.TimingNoise, Frequencies, OfFrequency), Options(priors.SpinDownNoise, SpinDowns, OfSpinDown));
        var usual = new SpinWalk(priors.TimingNoise.Count > 0 ? 1 : Usual.TimingNoise, priors.SpinDownNoise.Count > 0
            ? 1
            : Usual.SpinDownNoise);
        List<WalkFamily> families = [];
        foreach (var (f, s) in first.SelectMany(f => second.Select(s => (f, s))))
        {
            if (f.Grid.Length == 1)
            {
                families.Add(new(f.Odds * s.Odds, [.. s.Grid.Select(each => new SpinWalk(f.Grid[0], each))], usual));
            }
            else if (s.Grid.Length == 1 || priors.TimingNoise.Count + priors.SpinDownNoise.Count > 0)
            {
                // Both walks at once are weighed only where the user asks for one of them.
                double[] held = [.. s.Grid.Where((_, k) => k % 2 == 0)];
                families.AddRange(held.Select(each =>
                    new WalkFamily(f.Odds * s.Odds / held.Length, [.. f.Grid.Select(own => new SpinWalk(own, each))], usual)));
            }
        }

        var total = families.Sum(family => family.Probability);
        return [.. families.Select(family => family with { Probability = family.Probability / total })];
    }

    /// <summary>
    /// The logarithm of the prior probability of the strengths near one; a strength between two of a family counts as either.
    /// </summary>
    public static double LnPrior(OutlierPrior prior, SpinWalk walk)
    {
        var family = prior.Walks.FirstOrDefault(each => each.Walks.Contains(walk)) ?? prior.Walks.MaxBy(each => each.Walks.Length)!;
        return Math.Log(family.Probability * family.Density(walk) / family.Walks.Sum(family.Density));
    }

    /// <summary>The least timing noise that the prior allows, which is usually none.</summary>
    public static SpinWalk Least(OutlierPrior prior) => prior.Walks[0].Walks[0];

    /// <summary>The same prior with only its least timing noise.</summary>
    public static OutlierPrior Without(OutlierPrior prior) => prior with { Walks = [new(1, [Least(prior)], Usual)] };

    /// <summary>Every strength of the prior's grid.</summary>
    public static IEnumerable<SpinWalk> All(OutlierPrior prior) => prior.Walks.SelectMany(family => family.Walks);

    /// <summary>The strengths that a model may need if it has more to fit with than one that has some walk.</summary>
    public static IEnumerable<SpinWalk> UpTo(OutlierPrior prior, SpinWalk walk) =>
        All(prior).Where(each => each == Least(prior) || (Size(prior, each) < 1.01 * Size(prior, walk) && IsOfFirstFamily(prior, each)))
            .Append(walk).Distinct();

    /// <summary>The strengths that a model may need if it has less to fit with.</summary>
    public static IEnumerable<SpinWalk> From(OutlierPrior prior, SpinWalk walk) =>
        All(prior).Where(each => Size(prior, each) > Size(prior, walk) && IsOfFirstFamily(prior, each)).Append(walk);

    /// <summary>A walk and the least one.</summary>
    public static IEnumerable<SpinWalk> Around(OutlierPrior prior, SpinWalk walk) => new[] { Least(prior), walk }.Distinct();

    /// <summary>
    /// The strengths under which to follow a signal: those that its phase would show, and that leave it a phase to follow.
    /// </summary>
    public static IEnumerable<SpinWalk> ToFollow(OutlierPrior prior, PhaseSeries series, SpinWalk now)
    {
        // The variance of a steady filter is sqrt(2) q^(1/4) R^(3/4), where R is the time in which the signal gathers a unit of SNR^2.
        var live = series.Weights.Count(weight => weight > 0) * (series.Times[^1] - series.Times[0]) / series.Count;
        var perSnr = live / series.Weights.Sum();
        bool IsFollowable(SpinWalk walk) => Math.Sqrt(2 * Math.Tau * walk.TimingNoise) * Math.Pow(perSnr, 0.75) < MostPhaseVariance;
        bool Shows(SpinWalk walk) => Math.Tau * Size(prior, walk) * Math.Pow(prior.Span, 1.5) > 1;

        return All(prior).Where(walk => IsOfFirstFamily(prior, walk) && IsFollowable(walk) && Shows(walk)).Concat(Around(prior, now))
            .Distinct();
    }

    /// <summary>The logarithm of the probability that timing noise which adds so much to F over none is significant.</summary>
    public static double LnSignificant(OutlierPrior prior, double f, double steadyF) =>
        Resolution.LnResolved(2 * (f - steadyF), Resolution.OfWalk, prior.Science.ModelError * 2 * f);

    // Its strength is integrated over in every explanation, so it has no rivals of its own to propose.
    public IEnumerable<Proposal> Propose(Fitter fitter, Explanation from, double floor) => [];

    public IEnumerable<string> Describe(OutlierData data, Explanation winner)
    {
        var walks = winner.Walks;
        string Range(double median, double[] interval, string unit) =>
            $"{Wording.Short(median)} {unit} (90 % interval {Wording.Short(interval[0])} to {Wording.Short(interval[1])})";

        if (walks.IsSignificant)
        {
            string?[] kinds =
            [
                walks.OfFrequency > 1 - VerdictRule.Sure
                    ? $"a random walk of the frequency of {Range(walks.TimingNoise(0.5), walks.TimingNoiseInterval(), "Hz per root second")}"
                    : null,
                walks.OfFrequency < VerdictRule.Sure
                    ? $"a random walk of the spin-down of {Range(walks.SpinDownNoise(0.5), walks.SpinDownNoiseInterval(), "Hz/s per root second")}"
                    : null,
            ];
            var which = string.Join(", or like ", kinds.OfType<string>());
            yield return $"The spin wanders, like {which}. "
                + Invariant($"Following that raises the coherent 2F by {2 * (winner.Fit.F - walks.SteadyF):F0}.");
        }
        else if (walks.TimingNoiseInterval()[1] is > 0 and var limit)
        {
            yield return $"There is no significant timing noise: a random walk of the frequency is below {Wording.Short(limit)} Hz per root second, at 95 %.";
        }
    }

    // The walk in frequency that bends the phase of the whole span about as much.
    private static double Size(OutlierPrior prior, SpinWalk walk) => walk.TimingNoise + walk.SpinDownNoise * prior.Span / 10;

    // The first family that varies the walk in frequency, if there is one, stands in for the others wherever time matters.
    private static bool IsOfFirstFamily(OutlierPrior prior, SpinWalk walk) =>
        (prior.Walks.FirstOrDefault(family => family.Walks[0].TimingNoise < family.Walks[^1].TimingNoise) ?? prior.Walks[^1])
            .Walks.Contains(walk);
}
