namespace GlitchSearch.Vetting;

/// <summary>The passes of the ladder over a prior, from the cheapest on, until one finds a signal for certain.</summary>
internal sealed class SeedSearch
{
    private readonly Workbench _bench;
    private readonly PriorSlopes _slopes;
    private readonly StackSlidePlan _first;
    private readonly Lazy<StackSlidePlan> _deep;

    /// <summary>Plans the passes; they need not find a signal that is weaker than one that is given.</summary>
    public SeedSearch(Workbench bench, double? weakestTwoF)
    {
        _bench = bench;
        _slopes = bench.Use(fitter => new PriorSlopes(fitter, bench.Data.Levels[0]));
        _deep = new(() => Plan(_slopes, weakestTwoF is null ? Tuning.Default.DeepBudget : Tuning.Default.DeepestBudget, weakestTwoF));
        IsShallow = weakestTwoF is not null && _deep.Value.Cost < Tuning.Default.DeepBudget && _deep.Value.WeakestTwoF <= weakestTwoF;
        _first = IsShallow ? _deep.Value : Plan(_slopes, Tuning.Default.QuickBudget);
        if (_first.Cost > Tuning.Default.MostCost)
        {
            throw new InputException(Invariant(
                $"The priors are too wide to search: they move the frequency by up to {_slopes.Level.Reach:G2} Hz. ")
                + "Narrow F0, F1 or the sky, or correct the candidate's errors.");
        }
    }

    /// <summary>True where the weakest signal that matters is found by one cheap pass, so that no other is made.</summary>
    public bool IsShallow { get; }

    /// <summary>The coherent 2F down to which the passes keep 99 % of signals.</summary>
    public double WeakestTwoF => Math.Min(_first.WeakestTwoF, _deep.Value.WeakestTwoF);

    /// <summary>The lock of one cheap pass over a level, in some of the nodes; null where none can be afforded.</summary>
    public static PhaseLock? Within(Fitter fitter, PriorLevel level, Coverage cover, double budget)
    {
        var plan = StackSlidePlan.For(new(fitter, level), cover, fitter.Data.Layout, budget);
        return plan.Cost > 10 * Tuning.Default.DeepBudget ? null : CoherenceLadder.Climb(fitter, plan, level, level.Centre);
    }

    /// <summary>
    /// The locks of the first pass: about the candidate, with the glitches that it states, and in the window that it states.
    /// </summary>
    public PhaseLock[] First(Workbench bench)
    {
        var data = bench.Data;
        var level = data.Levels[0];
        List<Func<Fitter, PhaseLock?>> passes = [fitter => CoherenceLadder.Climb(fitter, _first, level, level.Centre)];
        if (data.Prior.Glitches.Stated is { Length: > 0 } stated)
        {
            passes.Add(fitter =>
                CoherenceLadder.Climb(fitter, _first, level, level.Centre.WithGlitches(stated.Select(data.Prior.Glitches.Fitted))));
        }

        if (data.Prior.StatedWindow is { } window && new Coverage(data.Nodes.At(window.Start), data.Nodes.At(window.End)) is var cover
            && cover.To > cover.From)
        {
            passes.Add(fitter => Within(fitter, level, cover, Tuning.Default.QuickBudget));
        }

        return Run(bench, passes);
    }

    /// <summary>The locks in the wider levels of the prior. A level that the next one hardly exceeds is searched as part of that.</summary>
    public static PhaseLock[] Wider(Workbench bench)
    {
        const double LeastRatio = 1.5;
        var levels = bench.Data.Levels;
        bool IsDistinct(PriorLevel level, int index) =>
            index > 0 && (level.IsAsTimed || level.IsBeyondAGlitch || level == bench.Data.Widest
                || levels[index + 1].Reach > LeastRatio * level.Reach);

        return Run(bench, [.. levels.Where(IsDistinct).Select(level => Pass(level, 2 * Tuning.Default.QuickBudget))]);
    }

    /// <summary>The locks of all passes that are needed to reach some odds, best first.</summary>
    public PhaseLock[] Until(Workbench bench, double lnOdds)
    {
        bench.Context.Report("Climbing the ladder", 0);
        var locks = First(bench);
        bool IsDone() => IsShallow || locks.Any(each => each.LnOdds >= lnOdds);

        if (!IsDone())
        {
            bench.Context.Report("Climbing the ladder", 0.2);
            locks = [.. locks, .. Wider(bench)];
        }

        if (!IsDone())
        {
            bench.Context.Report("Climbing the ladder", 0.4);
            var level = bench.Data.Levels[0];
            List<Func<Fitter, PhaseLock?>> passes =
                [.. bench.Data.Levels.Where(each => each.IsBeyondAGlitch).Select(each => Pass(each, Tuning.Default.DeepBudget / 4))];
            if (_deep.Value.CoherenceTime > _first.CoherenceTime)
            {
                passes.Add(fitter => CoherenceLadder.Climb(fitter, _deep.Value, level, level.Centre));
            }

            locks = [.. locks, .. Run(bench, passes)];
        }

        return [.. locks.OrderByDescending(each => each.LnOdds)];
    }

    /// <summary>The locks of a cheap pass at up to so many other frequencies, on both sides.</summary>
    public PhaseLock[] OffSource(Workbench bench, int count)
    {
        var level = _slopes.Level;
        var (step, room) = (OutlierData.OffSourceStep(bench.Data.Prior), bench.Data.Room);
        bool HasData(double offset) => offset - level.Reach >= room.Low && offset + level.Reach <= room.High;

        // From two steps away, above and below in turn.
        var onBothSides = Enumerable.Range(2, count).SelectMany(steps => new[] { steps * step, steps * -step });
        PriorLevel[] levels = [.. onBothSides.Where(HasData).Take(count).Select(level.Shifted)];
        var plan = IsShallow ? Plan(_slopes, Math.Min(_first.Cost, Tuning.Default.QuickBudget)) : _first;
        var done = 0;
        PhaseLock? Climb(PriorLevel shifted, Fitter fitter)
        {
            bench.Context.Report("Searching off source", (double)Interlocked.Increment(ref done) / levels.Length);
            return CoherenceLadder.Climb(fitter, plan, shifted, shifted.Centre);
        }

        return [.. bench.Map(levels, Climb).OfType<PhaseLock>()];
    }

    private static Func<Fitter, PhaseLock?> Pass(PriorLevel level, double budget) => fitter =>
        Within(fitter, level, fitter.Data.Whole, budget);

    private static PhaseLock[] Run(Workbench bench, List<Func<Fitter, PhaseLock?>> passes) =>
        [.. bench.Map(passes, (pass, fitter) => pass(fitter)).OfType<PhaseLock>().OrderByDescending(each => each.LnOdds)];

    private StackSlidePlan Plan(PriorSlopes slopes, double budget, double? weakestTwoF = null) =>
        StackSlidePlan.For(slopes, _bench.Data.Whole, _bench.Data.Layout, budget, weakestTwoF);
}
