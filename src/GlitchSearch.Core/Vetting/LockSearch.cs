using GlitchSearch.Ladder;
using GlitchSearch.Signals;
using Lock = GlitchSearch.Ladder.Lock;

namespace GlitchSearch.Vetting;

/// <summary>Runs the ladder: about the candidate, in wider levels of the prior, in one detector, and off source.</summary>
internal sealed class LockSearch(OutlierData data, RunContext context)
{
    // The vector additions of a first rung, and the peaks that climb from it: at first, and where that found nothing.
    private const double QuickBudget = 4e7, DeepBudget = 1.2e9;
    private const int QuickPeaks = 6, DeepPeaks = 24;

    // A first rung that costs more than this, some minutes, is refused.
    private const double MostCost = 3e11;

    private readonly Lazy<StackSlidePlan> _quickPlan = new(() =>
        data.Use(data.Plain, context, fitter => StackSlidePlan.For(fitter, data.Levels[0], data.Whole, QuickBudget)));

    /// <summary>The locks about the spins of each stretch that the candidate states, and in the window that it states.</summary>
    public Lock[] Quick(SlotWeights weights, Transient? statedWindow)
    {
        var plan = _quickPlan.Value;
        if (plan.Cost > MostCost)
        {
            throw new InputException(Invariant(
                $"The priors are too wide to search: they move the frequency by up to {data.Levels[0].Reach:G2} Hz. ")
                + "Narrow F0, F1 or the sky, or correct the candidate's errors.");
        }

        var stated = data.Prior.Centre.WithGlitches(data.Prior.Glitches.Stated);
        var locks = Run([.. Enumerable.Range(0, stated.Glitches.Count + 1)], weights, (stretch, fitter) =>
            CoherenceLadder.Climb(fitter, plan, data.Levels[0], stated.Stretch(stretch), QuickPeaks));
        if (statedWindow is null)
        {
            return locks;
        }

        var window = new Coverage(data.Nodes.At(statedWindow.Start), data.Nodes.At(statedWindow.End));
        return window.To > window.From ? [.. locks, .. Within(weights, window, data.Levels[0], data.Prior.Centre)] : locks;
    }

    /// <summary>The locks in each wider level of the prior.</summary>
    public Lock[] Wider(SlotWeights weights) => AtLevels(data.Levels[1..], weights, 2 * QuickBudget, QuickPeaks);

    /// <summary>The locks from a much longer first rung, about the candidate and one glitch away from it.</summary>
    public Lock[] Deep(SlotWeights weights)
    {
        PriorLevel[] levels = [.. data.Levels.Where(level => level == data.Levels[0] || level.IsBeyondAGlitch)];
        return AtLevels(levels, weights, DeepBudget, DeepPeaks);
    }

    /// <summary>The lock in some of the nodes.</summary>
    public Lock[] Within(SlotWeights weights, Coverage cover, PriorLevel level, Template centre) =>
        Run([level], weights, (each, fitter) => Climb(fitter, each, cover, centre, 2 * QuickBudget, QuickPeaks));

    /// <summary>The loudest coherent 2F of the quick ladder at up to so many other frequencies, on both sides.</summary>
    public double[] OffSource(SlotWeights weights, int count)
    {
        var level = data.Levels[0];
        var step = OutlierData.OffSourceStep(data.Prior);
        bool HasData(double offset) => offset - level.Reach >= data.Room.Low && offset + level.Reach <= data.Room.High;

        // From two steps away, above and below in turn.
        var onBothSides = Enumerable.Range(2, count).SelectMany(steps => new[] { steps * step, steps * -step });
        double[] offsets = [.. onBothSides.Where(HasData).Take(count)];
        var done = 0;
        var locks = Run(offsets, weights, (offset, fitter) =>
        {
            context.Report("Searching off source", (double)Interlocked.Increment(ref done) / offsets.Length);
            var centre = data.Prior.Centre.Shifted(offset);
            return CoherenceLadder.Climb(fitter, _quickPlan.Value, level.Shifted(offset), centre, QuickPeaks);
        });
        return [.. locks.Select(each => 2 * each.Fit.F)];
    }

    private static Lock? Climb(Fitter fitter, PriorLevel level, Coverage cover, Template centre, double budget, int peaks)
    {
        var plan = StackSlidePlan.For(fitter, level, cover, budget);
        return plan.Cost > 10 * DeepBudget ? null : CoherenceLadder.Climb(fitter, plan, level, centre, peaks);
    }

    private Lock[] AtLevels(PriorLevel[] levels, SlotWeights weights, double budget, int peaks) =>
        Run(levels, weights, (level, fitter) => Climb(fitter, level, data.Whole, data.Prior.Centre, budget, peaks));

    private Lock[] Run<T>(T[] items, SlotWeights weights, Func<T, Fitter, Lock?> climb) =>
        [.. data.Map(items, weights, context, climb).OfType<Lock>()];
}
