using GlitchSearch.Ladder;
using Lock = GlitchSearch.Ladder.Lock;

namespace GlitchSearch.Vetting;

/// <summary>
/// Finds the best explanation of each kind: smooth, with so many glitches, recovering, or switching on or off. It applies every
/// move to the leader and to those close behind it, until no move gives a better one.
/// </summary>
/// <param name="data">The data.</param>
/// <param name="weights">The weight of each slot.</param>
/// <param name="mostGlitches">The most glitches that may be tried.</param>
/// <param name="context">How the work runs.</param>
internal sealed class RivalSearch(OutlierData data, SlotWeights weights, int mostGlitches, RunContext context)
{
    /// <summary>A rival further than this behind the leader, in ln odds, has no bearing on the verdict.</summary>
    public const double MostLag = 8;

    // A rival that improves by less than this is the same peak again.
    private const double LeastGain = 1.5;

    private const int MostRounds = 16;

    private static readonly IMove[] Moves =
    [
        new FollowMove(),
        new ContinuationMove(),
        new HoleMove(),
        new SmallGlitchMove(),
        new StatedGlitchMove(),
        new RemovalMove(),
        new RecoveryMove(),
        new SidebandMove(),
        new EpochMove(),
        new WindowMove(),
    ];

    private readonly Dictionary<RivalKind, Rival> _best = [];
    private readonly HashSet<RivalKind> _explored = [];

    public SlotWeights Weights { get; } = weights;

    /// <summary>The best rival of each kind, best first.</summary>
    public Rival[] Rivals => [.. _best.Values.OrderByDescending(rival => rival.LnOdds).ThenBy(rival => rival.Kind.GlitchCount)];

    /// <summary>Follows the phase of each lock as far as it goes, and takes the result as a rival.</summary>
    public void Start(IReadOnlyList<Lock> locks) => Keep(data.Map(locks, Weights, context, (each, fitter) =>
    {
        var fit = PhaseFollower.Follow(fitter, fitter.Refine(each.Fit.Template, each.Fit.Level, each.Fit.Cover));
        return RivalOdds.Weigh(fitter, new(fit), each) is { } rival ? rival with { Step = "Follow the phase" } : null;
    }));

    /// <summary>Takes the candidate as it stands for a rival, and returns that: a smooth one within the priors.</summary>
    public Rival? StartAtCentre()
    {
        var centre = data.Use(Weights, context, AtCentre);
        Keep([centre]);
        return centre;
    }

    /// <summary>Takes over the rivals of a search that had other weights.</summary>
    public void Start(IReadOnlyList<Rival> rivals) => Keep(data.Map(rivals, Weights, context, (each, fitter) =>
    {
        var fit = fitter.Refine(each.Template, each.Fit.Level, each.Fit.Cover);
        return RivalOdds.Weigh(fitter, new(fit), each.Lock) is { } rival ? rival with { Parent = each.Parent, Step = each.Step } : null;
    }));

    /// <summary>Applies the moves until none helps.</summary>
    public void Explore()
    {
        for (var round = 0; round < MostRounds; round++)
        {
            var rivals = Rivals;
            var next = rivals.FirstOrDefault(rival => !_explored.Contains(rival.Kind) && rival.LnOdds > rivals[0].LnOdds - MostLag);
            if (next is null)
            {
                return;
            }

            // One glitch more than may be reported shows that there are too many, and can turn out to be a recovery.
            context.Report("Weighing rival explanations", 1 - Math.Pow(0.7, round));
            _explored.Add(next.Kind);
            var isLeader = ReferenceEquals(next, rivals[0]);
            Apply(Moves, next, next.Kind.GlitchCount < mostGlitches + (isLeader ? 1 : 0));
        }
    }

    /// <summary>Makes sure of a rival that covers all the data for each number of glitches, as far as the data has room.</summary>
    public void Complete()
    {
        for (var count = 0; count <= mostGlitches; count++)
        {
            if (Steady(count) is null && Rivals.FirstOrDefault(rival => rival.Kind.GlitchCount == count) is { } open)
            {
                Apply([new FollowMove(closesOnly: true)], open, false);
            }

            if (Steady(count) is null && Steady(count - 1) is { } fewer)
            {
                Apply([new SmallGlitchMove(epochs: 4)], fewer, true);
            }
        }
    }

    private Rival? AtCentre(Fitter fitter)
    {
        var fit = fitter.Refine(data.Prior.Centre, data.Levels[0], data.Whole);
        return RivalOdds.Weigh(fitter, new(fit), new(fit, null));
    }

    // The best rival with so many glitches that covers all the data; null if there is none.
    private Rival? Steady(int glitches) => Rivals.FirstOrDefault(rival => rival.Kind.GlitchCount == glitches && !rival.Kind.IsTransient);

    // All jobs run side by side, and then all their proposals are weighed side by side.
    private void Apply(IMove[] moves, Rival parent, bool mayAddGlitch)
    {
        var jobs = moves.SelectMany(move => move.Jobs(data, parent.Fit, mayAddGlitch), (move, job) => (move.Name, Run: job)).ToArray();
        var ofJobs = data.Map(jobs, Weights, context, (job, fitter) => job.Run(fitter).ToArray());
        var proposals = jobs.SelectMany((job, k) => ofJobs[k].Select(proposal => (job.Name, Proposal: proposal))).ToArray();
        Keep(data.Map(proposals, Weights, context, (each, fitter) =>
            RivalOdds.Weigh(fitter, each.Proposal, parent.Lock) is { } rival ? rival with { Parent = parent, Step = each.Name } : null));
    }

    private void Keep(IEnumerable<Rival?> rivals)
    {
        foreach (var rival in rivals.OfType<Rival>())
        {
            var known = _best.GetValueOrDefault(rival.Kind);
            if (known is null || rival.LnOdds > known.LnOdds + LeastGain)
            {
                _best[rival.Kind] = rival;
                _explored.Remove(rival.Kind);
            }
            else if (rival.LnOdds > known.LnOdds)
            {
                _best[rival.Kind] = rival with { Parent = known.Parent, Step = known.Step, Lock = known.Lock };
            }
        }
    }
}
