using GlitchSearch.Sampling;
using GlitchSearch.Signals;

namespace GlitchSearch.Vetting;

/// <summary>A model fitted under timing noise of one strength.</summary>
internal sealed record WalkPoint(SpinWalk Walk, PhaseSolution Solution, double LnEvidence);

/// <summary>A narrow range of strengths: its middle, the logarithm of its prior times the evidence, and the nearest fit.</summary>
internal sealed record WalkCell(SpinWalk Walk, double LnMass, WalkPoint Point);

/// <summary>The evidence of one model, integrated over the strength of the timing noise, and the posterior of that strength.</summary>
internal sealed class WalkPosterior
{
    // The steps beside the top of a family are halved, at most so often, while it stands this far above its neighbours.
    private const int MostHalvings = 3;
    private const double Sharp = 0.5;

    // The cells between two fits, over which the logarithm of the evidence is taken as linear.
    private const int CellsPerStep = 6;

    /// <param name="model">The model, in the series along its best fit so far.</param>
    /// <param name="lnFactor">What the hypotheses add to the logarithm of the evidence at each strength.</param>
    public WalkPosterior(LinearModel model, Func<PhaseSolver, PhaseSolution, double> lnFactor)
    {
        Model = model;
        Dictionary<SpinWalk, WalkPoint> points = [];
        var top = double.NegativeInfinity;
        WalkPoint At(SpinWalk walk)
        {
            if (!points.TryGetValue(walk, out var point))
            {
                var solver = new PhaseSolver(model, walk);
                var solution = solver.Climb(floor: top - solver.LnOccam - 2 * Tuning.Default.MostLag);
                var lnEvidence = solver.LnEvidence(solution) + lnFactor(solver, solution);
                points[walk] = point = new(walk, solution, double.IsNaN(lnEvidence) ? double.NegativeInfinity : lnEvidence);
                top = Math.Max(top, solution.LnPosterior + solver.LnOccam);
            }

            return point;
        }

        At(model.Series.About.Walk);
        SteadyF = At(TrackFit.Steady).Solution.F;
        List<WalkPoint>[] families = [.. model.Prior.Walks.Select(family => family.Walks.Select(At).ToList())];
        var best = families.Max(family => family.Max(point => point.LnEvidence));
        Cells = [.. model.Prior.Walks.Zip(families).SelectMany(each => CellsOf(each.First, Sharpened(each.Second, At, best)))];
        LnEvidence = LogSum.Of([.. Cells.Select(cell => cell.LnMass)]);

        double Significance(WalkCell cell) =>
            cell.Walk == TrackFit.Steady ? 0 : Math.Exp(WanderingHypothesis.LnSignificant(model.Prior, cell.Point.Solution.F, SteadyF));
        IsSignificant = Cells.Sum(cell => Probability(cell) * Significance(cell)) > 0.5;
        Mode = IsSignificant
            ? Cells.Where(cell => cell.Walk != TrackFit.Steady).MaxBy(cell => cell.Point.LnEvidence)!.Point
            : families[0][0];
    }

    public LinearModel Model { get; }

    public WalkCell[] Cells { get; }

    public double LnEvidence { get; }

    /// <summary>The statistic without timing noise.</summary>
    public double SteadyF { get; }

    /// <summary>True where it is likelier than not that there is significant timing noise.</summary>
    public bool IsSignificant { get; }

    /// <summary>The fit at the likeliest strength if that is significant, and else at the least of the prior.</summary>
    public WalkPoint Mode { get; }

    public double Probability(WalkCell cell) => Math.Exp(cell.LnMass - LnEvidence);

    /// <summary>The probability that the frequency walks, given that there is timing noise of one kind.</summary>
    public double OfFrequency => Cells.Where(cell => cell.Walk.TimingNoise > 0)
        .Sum(Probability) / Cells.Where(cell => cell.Walk != TrackFit.Steady).Sum(Probability);

    /// <summary>
    /// The strength of the frequency's walk below which lies a share of the posterior, where the other walk does not stand in for it.
    /// </summary>
    public double TimingNoise(double share) => Quantile(walk => walk.TimingNoise, share);

    /// <summary>The same for the walk of the spin-down.</summary>
    public double SpinDownNoise(double share) => Quantile(walk => walk.SpinDownNoise, share);

    /// <summary>
    /// The 90 % interval of the frequency's walk. Its upper end supposes that there is a walk: as a limit it must come from the data,
    /// and not from the prior's odds of a steady star.
    /// </summary>
    public double[] TimingNoiseInterval() => [TimingNoise(0.05), Quantile(walk => walk.TimingNoise, 0.95, maySteady: false)];

    /// <summary>The same for the walk of the spin-down.</summary>
    public double[] SpinDownNoiseInterval() => [SpinDownNoise(0.05), Quantile(walk => walk.SpinDownNoise, 0.95, maySteady: false)];

    // A few cycles of wandering fit either walk, so each strength is quoted as if it were the one at work.
    private double Quantile(Func<SpinWalk, double> strength, double share, bool maySteady = true)
    {
        var cells = Cells.Where(cell => strength(cell.Walk) > 0 || (maySteady && cell.Walk == TrackFit.Steady));
        WalkCell[] ordered = [.. cells.OrderBy(cell => strength(cell.Walk))];
        var lnTotal = LogSum.Of([.. ordered.Select(cell => cell.LnMass)]);
        return ordered.Length == 0
            ? 0
            : strength((ordered.FirstOrDefault(cell => (share -= Math.Exp(cell.LnMass - lnTotal)) <= 0) ?? ordered[^1]).Walk);
    }

    private static SpinWalk Between(SpinWalk low, SpinWalk high, double share)
    {
        double Mix(double x, double y) => x == y ? x : x * Math.Pow(y / x, share);

        return new(Mix(low.TimingNoise, high.TimingNoise), Mix(low.SpinDownNoise, high.SpinDownNoise));
    }

    private static double LnRatio(SpinWalk low, SpinWalk high) =>
        Math.Log(low.TimingNoise == high.TimingNoise ? high.SpinDownNoise / low.SpinDownNoise : high.TimingNoise / low.TimingNoise);

    private static List<WalkPoint> Sharpened(List<WalkPoint> points, Func<SpinWalk, WalkPoint> at, double best)
    {
        for (var round = 0; round < MostHalvings && points.Count > 1; round++)
        {
            var top = Enumerable.Range(0, points.Count).MaxBy(k => points[k].LnEvidence);
            int[] beside = [.. new[] { top + 1, top - 1 }.Where(k => k >= 0 && k < points.Count)];
            if (points[top].LnEvidence < best - Tuning.Default.MostLag
                || !(points[top].LnEvidence - beside.Average(k => points[k].LnEvidence) > Sharp))
            {
                break;
            }

            var own = points[top].Walk;
            foreach (var k in beside)
            {
                points.Insert(Math.Max(k, top), at(Between(own, points[k].Walk, 0.5)));
            }
        }

        return points;
    }

    private static IEnumerable<WalkCell> CellsOf(WalkFamily family, List<WalkPoint> points)
    {
        if (points is [var only])
        {
            return [new(only.Walk, only.LnEvidence + Math.Log(family.Probability), only)];
        }

        var cells = points.Zip(points.Skip(1))
            .SelectMany(pair =>
                Enumerable.Range(0, CellsPerStep).Select(k => (Low: pair.First, High: pair.Second, Share: (k + 0.5) / CellsPerStep)))
            .Select(cell => (cell.Low, cell.High, cell.Share, Walk: Between(cell.Low.Walk, cell.High.Walk, cell.Share)))
            .ToList();
        var masses = cells.ConvertAll(cell => LnRatio(cell.Low.Walk, cell.High.Walk) * family.Density(cell.Walk));
        var scale = family.Probability / masses.Sum();
        return cells.Zip(masses, (cell, mass) => new WalkCell(
            cell.Walk,
            (1 - cell.Share) * cell.Low.LnEvidence + cell.Share * cell.High.LnEvidence + Math.Log(scale * mass),
            cell.Share < 0.5 ? cell.Low : cell.High));
    }
}
