using GlitchSearch.Signals;

namespace GlitchSearch.Vetting;

/// <summary>All that a follow-up has found out about one candidate. The checks read it; it decides nothing itself.</summary>
/// <param name="Question">What was asked.</param>
/// <param name="Joint">The inquiry in all detectors.</param>
internal sealed record Investigation(Question Question, Inquiry Joint)
{
    /// <summary>The inquiry in each detector alone, by index; empty where the detectors gave no cause for them.</summary>
    public IReadOnlyDictionary<int, Inquiry> Alone { get; init; } = new Dictionary<int, Inquiry>();

    /// <summary>The best fault of one detector's phase that brings that detector in.</summary>
    public DetectorFault? Fault { get; init; }

    /// <summary>The locks at nearby frequencies; null where none were sought, because the candidate is plain noise.</summary>
    public PhaseLock[]? OffSource { get; init; }

    public Workbench Bench => Joint.Bench;

    public OutlierData Data => Bench.Data;

    /// <summary>The best explanation that the user's priors allow.</summary>
    public Explanation Winner => Joint.Winner;

    /// <inheritdoc cref="Inquiry.Leader"/>
    public Explanation Leader => Joint.Leader;

    public double SignificantLnOdds => Question.Noise.SignificantLnOdds;

    /// <summary>True where a fault of one detector is within 19 to 1 of every other explanation, and of significance.</summary>
    public bool IsFaulty => Fault?.LnOdds > Math.Max(Leader.LnOdds, SignificantLnOdds) - VerdictRule.SureLnOdds;

    /// <summary>
    /// What made the candidate an outlier, with the inquiry that has it: the best explanation, unless a detector is at fault, or that is
    /// noise and part of the data is not. Each detector's search is one more trial.
    /// </summary>
    public (Inquiry Inquiry, Explanation Explanation) Loudest
    {
        get
        {
            var lone = Alone.Values.Where(each => each.Leader.LnOdds > SignificantLnOdds + Math.Log(Alone.Count))
                .MaxBy(each => each.Leader.LnOdds);
            return IsFaulty ? (Fault!.Rest, Fault.Rest.Leader)
                : Leader.LnOdds >= SignificantLnOdds ? (Joint, Leader)
                : Joint.OnLines is { } onLines ? (Joint, onLines)
                : lone is null ? (Joint, Leader) : (lone, lone.Leader);
        }
    }

    /// <summary>The same with each detector followed up alone, where they may be out of phase or only one may hold the candidate.</summary>
    public Investigation WithEachDetector(Workbench first, SeedSearch seeds)
    {
        var detectors = Data.UsableDetectors;
        var isNoise = Leader.LnOdds < SignificantLnOdds;
        if (detectors.Length < 2 || (isNoise ? seeds.IsShallow : !Winner.Kind.IsTransient && !DetectorAgreementCheck.IsDoubtful(this)))
        {
            return this;
        }

        (Workbench Bench, PhaseLock[] Locks) Seeded(SlotWeights weights)
        {
            var bench = first.With(weights);
            PhaseLock[] again = isNoise
                ? []
                : [PhaseLock.Of(bench.Use(fitter => fitter.Refine(Joint.Lock.Fit)), Data.Whole, Joint.Lock.Top)];
            return (bench, [.. seeds.First(bench), .. again]);
        }

        Inquiry Made((Workbench Bench, PhaseLock[] Locks) seeded) => Inquiry.Make(seeded.Bench, seeded.Locks, seeds, Question);

        // Plain noise shows nothing in any detector, and has no excess power to hide a signal.
        var own = Array.ConvertAll(detectors, detector => Seeded(first.Weights.Only(Data, detector)));
        if (isNoise && own.All(each => each.Locks.All(locked => locked.LnOdds < Question.Noise.LnTrials)) && Joint.OnLines is null)
        {
            return this;
        }

        var alone = detectors.Zip(own).ToDictionary(each => each.First, each => Made(each.Second));
        Inquiry Without(int detector) =>
            detectors.Length == 2 ? alone[detectors.Sum() - detector] : Made(Seeded(first.Weights.Without(Data, detector)));

        var faults = detectors.Select(detector => DetectorFault.Of(first, detector, Without(detector)));
        return this with
        {
            Joint = Joint.Resumed(alone.Values, Question),
            Alone = alone,
            Fault = faults.Where(fault => fault.BringsItIn(Question)).MaxBy(fault => fault.LnOdds)
        };
    }

    /// <summary>The same with the searches at nearby frequencies, which only a significant candidate needs.</summary>
    public Investigation WithOffSource(SeedSearch seeds, int count)
    {
        if (Leader.LnOdds < SignificantLnOdds || count == 0)
        {
            return this with { OffSource = count == 0 ? [] : null };
        }

        var wide = new OutlierData(Data.Layout, Data.Prior, count, Bench.Context);
        return this with
        {
            OffSource =
            seeds.OffSource(new(wide, wide.Plain with { Lines = new(wide, Question.KnownLines, Bench.Context) }, Bench.Context), count)
        };
    }

    /// <summary>Lends a fitter on the weights of the joint inquiry, or on others.</summary>
    public T Use<T>(Func<Fitter, T> function, SlotWeights? weights = null) => Bench.With(weights ?? Bench.Weights).Use(function);

    /// <summary>The winner's template with its window, and without the fitted wandering.</summary>
    public Template TemplateOf(TrackFit fit) =>
        new(fit.Template) { Transient = TransientHypothesis.WindowOf(Data, fit.Cover), Wander = Data.Prior.Centre.Wander };
}
