namespace GlitchSearch.Vetting;

/// <summary>
/// The numbers that steer the follow-up's search. They trade time against the chance of missing a peak, and none of them enters the
/// odds; what does is in <see cref="Searches.FollowUpPriors"/> and <see cref="Resolution"/>.
/// </summary>
internal sealed record Tuning
{
    public static Tuning Default { get; } = new();

    /// <summary>
    /// The cost of the first pass over the prior, in nanoseconds. It finds nearly every outlier that a search can report.
    /// </summary>
    public double QuickBudget { get; init; } = 1.2e7;

    /// <summary>That of the pass that is made where the first finds nothing. It sets what a noise outlier costs by default.</summary>
    public double DeepBudget { get; init; } = 4e8;

    /// <summary>The most that a pass may cost to reach a weakest signal that was asked for: under a minute.</summary>
    public double DeepestBudget { get; init; } = 3e10;

    /// <summary>A prior whose cheapest pass costs more than this, some minutes, is refused.</summary>
    public double MostCost { get; init; } = 3e11;

    /// <summary>The cost of one peak's climb. A pass lets as many peaks climb as cost about as much as its first rung.</summary>
    public double ClimbCost { get; init; } = 7e6;

    /// <summary>The fewest and the most peaks that climb from one pass. Their number enters the depth only by its logarithm.</summary>
    public (int Least, int Most) Peaks { get; init; } = (4, 200);

    /// <summary>The share of a signal's power that the first rung keeps: the mismatches of its grids add up to about 0.3.</summary>
    public double KeptPower { get; init; } = 0.7;

    /// <summary>The share of the data in which a glitching or wandering signal stays on one template, for sizing a pass.</summary>
    public double SteadyShare { get; init; } = 0.55;

    /// <summary>A signal gains on every rung. A peak that has fallen to this share of its best is noise, or has met a glitch.</summary>
    public double LeastShare { get; init; } = 0.8;

    /// <summary>
    /// Peaks, tracks and explanations this far behind the best, in ln L or ln odds, have a chance of 6e-6 and are dropped.
    /// </summary>
    public double MostLag { get; init; } = 12;

    /// <summary>
    /// A lock with these ln odds is a signal or an artefact for certain, and no wider or deeper pass is needed to find one.
    /// </summary>
    public double Secure { get; init; } = 20;

    /// <summary>Below these ln odds a lock is not followed: even with a second stretch as loud it would not be significant.</summary>
    public double Promising { get; init; } = -6;

    /// <summary>The samples of the phase over the span. Timing noise that is fast against them cannot be followed anyway.</summary>
    public int Samples { get; init; } = 800;

    /// <summary>The most tracks that are kept alive. A month's gap in the strongest timing noise leaves about 350 distinct ones.</summary>
    public int BeamWidth { get; init; } = 400;

    /// <summary>
    /// The share of the fitted amplitude with which the phase is followed. A lock is chosen for being loud, so it overstates.
    /// </summary>
    public double TrackedAmplitude { get; init; } = 0.85;

    /// <summary>
    /// The squared SNR of the runs in which the next stretch is sought. A short run holds a wandering phase; a long one is sure.
    /// </summary>
    public (double Short, double Long) Runs { get; init; } = (55, 130);

    /// <summary>The peaks that are followed, where none of them is significant by itself.</summary>
    public int DoubtfulPeaks { get; init; } = 4;

    /// <summary>
    /// The most steps by which a track is extended, and the most stretches that are tried. A step doubles a stretch, so few are needed.
    /// </summary>
    public int MostSteps { get; init; } = 40;

    /// <summary>
    /// The most explanations that are weighed without a glitch, and the more for each glitch. A search needs about a third of that.
    /// </summary>
    public (int Least, int PerGlitch) MostExplanations { get; init; } = (36, 6);

    /// <summary>A climb ends when a step gains less than this in ln L, which is far below the accuracy of the odds.</summary>
    public double LeastGain { get; init; } = 0.03;

    /// <summary>Excess power changes the weights enough to search again if it takes this share of the data.</summary>
    public double WeightChange { get; init; } = 0.002;
}
