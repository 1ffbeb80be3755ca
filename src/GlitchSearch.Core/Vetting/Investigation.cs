using GlitchSearch.Ladder;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Vetting;

/// <summary>All that a follow-up finds out about one candidate. The checks read it; it decides nothing itself.</summary>
internal sealed class Investigation
{
    // A lock with these ln odds is a signal or an artefact for certain, and no wider or deeper search is needed to find one.
    private const double Secure = 20;

    // Below these ln odds a lock is noise, and leaves the ladder: even with a second stretch as loud it would not be significant.
    private const double Promising = -6;

    // New weights are worth another search if they restore this share of the data.
    private const double WeightChange = 0.002;

    // The first rung cuts the data into a dozen blocks.
    private const int LeastNodes = 12;

    private readonly Transient? _statedWindow;
    private readonly RunContext _context;

    public Investigation(OutlierData data, FollowUpSettings settings, int mostGlitches, Transient? statedWindow, RunContext context)
    {
        Data = data;
        Settings = settings;
        MostGlitches = mostGlitches;
        _statedWindow = statedWindow;
        _context = context;
        if (data.Nodes.Count < LeastNodes)
        {
            throw new InputException(
                Invariant($"The data has SFTs at {data.Nodes.Count} times, too few to follow a phase through; it takes {LeastNodes}. ")
                + "Give more data.");
        }

        Locks = new(data, context);

        context.Report("Climbing the ladder", 0);
        Search = new(data, data.Plain with { Lines = new(data, settings.KnownLines, context) }, mostGlitches, context);
        FindRivals();
        var centre = Search.StartAtCentre();
        Search.Complete();
        Rivals = AllowedRivals(centre);
        Fault = DetectorFault.Find(data, Weights, Winner, FaultSeeds(), context);
        OffSourceTwoF = Locks.OffSource(Weights, settings.OffSourceCount);
    }

    public OutlierData Data { get; }

    public FollowUpSettings Settings { get; }

    public int MostGlitches { get; }

    public LockSearch Locks { get; }

    public RivalSearch Search { get; private set; }

    /// <summary>The weight of each slot, below 1 where a line is.</summary>
    public SlotWeights Weights => Search.Weights;

    /// <summary>The best explanation of each kind that the user's priors allow, best first.</summary>
    public Rival[] Rivals { get; }

    public Rival Winner => Rivals[0];

    /// <summary>The best of all explanations, which may have too many glitches or lie outside the user's priors.</summary>
    public Rival Leader => Search.Rivals[0];

    /// <summary>A significant lock in one detector alone, sought where all together give none.</summary>
    public (int Detector, Rival Rival)? LoneLock { get; private set; }

    /// <summary>A lock that is significant only while SFTs with excess power or a listed line count in full.</summary>
    public Rival? LineLock { get; private set; }

    /// <summary>What made the candidate an outlier: the best explanation, unless that is noise and part of the data is not.</summary>
    public Rival Loudest => Leader.LnOdds >= SignificantLnOdds ? Leader : LineLock ?? LoneLock?.Rival ?? Leader;

    public DetectorFault? Fault { get; }

    public double[] OffSourceTwoF { get; }

    /// <summary>The ln odds above which Gaussian noise is as unlikely as the settings ask.</summary>
    public double SignificantLnOdds => -Math.Log(Math.Max(double.Epsilon, Settings.FalseAlarmThreshold));

    private double BestLnOdds => Search.Rivals.Select(rival => rival.LnOdds).DefaultIfEmpty(double.NegativeInfinity).Max();

    /// <summary>The probability of some kinds of explanation, given that there is a signal.</summary>
    public double Probability(Func<RivalKind, bool> isCounted) =>
        Rivals.Where(rival => isCounted(rival.Kind)).Sum(Odds) / Rivals.Sum(Odds);

    /// <summary>Lends a fitter on the weights of the investigation, or on others.</summary>
    public T Use<T>(Func<Fitter, T> function, SlotWeights? weights = null) => Data.Use(weights ?? Weights, _context, function);

    /// <summary>The weight of each slot for one template.</summary>
    public float[] WeightsAlong(Template template, SlotWeights weights) => Use(
        fitter =>
        {
            fitter.Demodulator.Demodulate(template);
            return fitter.Demodulator.WeightsInUse.ToArray();
        },
        weights);

    private double Odds(Rival rival) => Math.Exp(rival.LnOdds - Winner.LnOdds);

    // The search keeps one rival of each kind, so one outside the user's spins can displace the smooth one, or all, inside them.
    // The candidate as it stands then takes that place, wherever it bears on the verdict.
    private Rival[] AllowedRivals(Rival? centre)
    {
        Rival[] allowed = [.. Search.Rivals.Where(IsAllowed)];
        if (centre is null || allowed.Any(rival => rival.Kind == RivalKind.Smooth))
        {
            return allowed;
        }

        var bearsOnVerdict = allowed.All(rival => centre.LnOdds > rival.LnOdds - RivalSearch.MostLag);
        return bearsOnVerdict ? [.. allowed.Append(centre).OrderByDescending(rival => rival.LnOdds)] : allowed;
    }

    private bool IsAllowed(Rival rival)
    {
        var isOutsideGivenSpins = Data.Prior.SpinsAreGiven && rival.Fit.Level.IsBeyondAGlitch;
        return rival.Kind.GlitchCount <= MostGlitches && !isOutsideGivenSpins;
    }

    private void FindRivals()
    {
        Search.Start(Locks.Quick(Weights, _statedWindow));
        var isFaint = BestLnOdds < Secure;
        if (isFaint)
        {
            LookHarder();
        }

        if (BestLnOdds > Promising)
        {
            Search.Explore();
            Reweigh();

            // A lock with the wrong sky position holds for a while, and then looks like a glitch or an end.
            if (!isFaint && Leader.Kind != RivalKind.Smooth)
            {
                Search.Start(Locks.Wider(Weights));
                Search.Explore();
            }
        }
    }

    // The fits from which to follow all detectors but one. A smooth winner that all of them share needs no such search.
    private TrackFit[] FaultSeeds()
    {
        if (LoneLock is { } lone)
        {
            return [Winner.Lock.Fit, lone.Rival.Fit];
        }

        return Winner.Kind == RivalKind.Smooth ? [] : [Winner.Lock.Fit];
    }

    private void LookHarder()
    {
        _context.Report("Climbing the ladder", 0.3);
        Search.Start(Locks.Wider(Weights));
        if (BestLnOdds < Secure)
        {
            _context.Report("Climbing the ladder", 0.6);
            Search.Start(Locks.Deep(Weights));
        }

        if (BestLnOdds < SignificantLnOdds && !Weights.Lines!.IsEmpty)
        {
            LookAtExcessPower();
        }

        if (BestLnOdds < SignificantLnOdds && LineLock is null && Data.DetectorSlots.Length > 1)
        {
            LookAtEachDetector();
        }
    }

    // Detectors that are out of phase cancel. Each search is one more trial.
    private void LookAtEachDetector()
    {
        var count = Data.DetectorSlots.Length;
        for (var detector = 0; detector < count; detector++)
        {
            var needed = Math.Max(LoneLock?.Rival.LnOdds ?? 0, SignificantLnOdds + Math.Log(count));
            if (SearchWith(Weights.Only(Data, detector)).Rivals is [var best, ..] && best.LnOdds > needed)
            {
                LoneLock = (detector, best);
            }
        }
    }

    // What lowered the weights may be a line, or the candidate itself. In that case its own fit restores them.
    private void LookAtExcessPower()
    {
        var plain = SearchWith(Data.Plain);
        if (plain.Rivals is not [var loudest, ..] || loudest.LnOdds < SignificantLnOdds)
        {
            return;
        }

        LineLock = loudest;
        if (new LinesNear(this, loudest.Fit).Description is null)
        {
            plain.Explore();
            Search = new(Data, Use(fitter => Weights.Beside(fitter, plain.Rivals[0].Fit)), MostGlitches, _context);
            Search.Start(plain.Rivals);
            LineLock = BestLnOdds < SignificantLnOdds ? loudest : null;
        }
    }

    private RivalSearch SearchWith(SlotWeights weights)
    {
        var search = new RivalSearch(Data, weights, MostGlitches, _context);
        search.Start(Locks.Quick(weights, _statedWindow));
        return search;
    }

    // The first weights took every excess of power for noise. Now only what the best fit leaves over is.
    private void Reweigh()
    {
        for (var round = 0; round < 2 && !Weights.Lines!.IsEmpty; round++)
        {
            var rivals = Search.Rivals;
            var weights = Use(fitter => Weights.Beside(fitter, rivals[0].Fit));
            var before = WeightsAlong(rivals[0].Template, Weights);
            var after = WeightsAlong(rivals[0].Template, weights);
            var restored = after.Zip(before, (now, then) => now - then).Average();
            if (restored < WeightChange)
            {
                return;
            }

            Search = new(Data, weights, MostGlitches, _context);
            Search.Start(rivals);
            Search.Explore();
        }
    }
}
