using System.Collections.Concurrent;
using GlitchSearch.Data;
using GlitchSearch.Searches;
using GlitchSearch.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>The data about one candidate, prepared once for every rung and rival.</summary>
internal sealed record OutlierData
{
    // Clear of a signal's sidereal sidebands, which reach 4.6e-5 Hz.
    private const double Clearance = 1e-4;

    public OutlierData(SftLayout layout, OutlierPrior prior, int offSourceCount, RunContext context)
    {
        Layout = layout;
        Prior = prior;
        Nodes = new(layout, prior.Centre.OrbitPeriod);
        if (Nodes.Count < StackSlidePlan.MostBlocks)
        {
            throw new InputException(
                Invariant($"The data has SFTs at {Nodes.Count} times, too few to follow a phase through; it takes {StackSlidePlan.MostBlocks}. ")
                + "Give more data.");
        }

        // The narrowest level and given jumps must fit, or the user hears which band they need. The rest take what room there is.
        var track = TemplateBounds.Of(prior.Centre).Track(layout);
        var narrowest = prior.Levels[0].Reach;
        WhitenedData.Band(Data, Widened(track, new(-narrowest, narrowest)));
        WhitenedData.Band(Data, Widened(track, prior.Glitches.RequiredJumps));
        var wanted = WantedReach(prior, offSourceCount);
        Room = new(-MostRoom(track, -1, narrowest, wanted), MostRoom(track, 1, narrowest, wanted));
        track = Widened(track, Room);
        Whitened = new(layout, prior.Space.AssumeSqrtSn, track, WhitenedData.Band(Data, track), context);
        Levels = [.. prior.Levels.Where(level => level.Reach <= RoomOnBothSides)];
        DetectorSlots = [.. Enumerable.Range(0, Data.Series.Count).Select(UsableSlots)];
        Plain = new([.. Enumerable.Repeat(1f, layout.SlotCount)], null);
        Whole = WholeOf(prior.Space, Nodes, prior.WindowIsGiven);
    }

    public SftLayout Layout { get; }

    public SftData Data => Layout.Data;

    public OutlierPrior Prior { get; init; }

    public WhitenedData Whitened { get; }

    public TimeNodes Nodes { get; }

    /// <summary>The usable slots of each detector.</summary>
    public int[][] DetectorSlots { get; }

    /// <summary>The detectors, by index, that have a usable slot.</summary>
    public int[] UsableDetectors => [.. Enumerable.Range(0, DetectorSlots.Length).Where(detector => DetectorSlots[detector].Length > 0)];

    /// <summary>The weights under which every SFT counts in full.</summary>
    public SlotWeights Plain { get; }

    /// <summary>The offsets from the candidate's frequency, in Hz, for which there is data at all times.</summary>
    public Interval Room { get; }

    /// <summary>The largest offset, in Hz, that <see cref="Room"/> holds with either sign.</summary>
    public double RoomOnBothSides => Math.Min(-Room.Low, Room.High);

    /// <summary>The levels of the prior that fit into the band, narrowest first.</summary>
    public PriorLevel[] Levels { get; private init; }

    /// <summary>
    /// Those under which a signal may be fitted, once it is found. They hold the spins where the user's priors say that they hold.
    /// </summary>
    public IEnumerable<PriorLevel> AllowedLevels =>
        Levels.Where(level => !(level.IsBeyondAGlitch && Prior.SpinsHoldFirst))
            .Concat(Prior.Outermost.Reach > Widest.Reach ? [Prior.Outermost] : []);

    /// <summary>The level in which sky and spin-downs are freest.</summary>
    public PriorLevel Widest => Levels.Where(level => !level.IsBeyondAGlitch).MaxBy(level => level.Reach)!;

    /// <summary>All nodes, or those inside the window that the user gave.</summary>
    public Coverage Whole { get; private init; }

    /// <summary>
    /// The demodulators that no thread is using. A ConcurrentBag's threads would keep them, and all the data, alive for good.
    /// </summary>
    public ConcurrentStack<Demodulator> Idle { get; } = new();

    /// <summary>The same data under the prior without the limits that the user set to glitches.</summary>
    public OutlierData Relaxed => this with { Prior = Prior.Relaxed };

    /// <summary>The whitened power of a slot's noise. It is above 1 where the user assumed too low a level, which is no line.</summary>
    public float NoisePower(int slot) => (float)Math.Max(1, Whitened.AssumedPowerRatios.ElementAtOrDefault(Layout.Sfts[slot].Detector));

    /// <summary>The offset in Hz between one search off source and the next.</summary>
    public static double OffSourceStep(OutlierPrior prior) => 2 * prior.Levels[0].Reach + Clearance + 8 / prior.Span;

    /// <summary>How far the largest jump, or two jumps in spin-down, carry the frequency, in Hz.</summary>
    public static double GlitchReach(OutlierPrior prior)
    {
        var largestJump = Math.Max(prior.Glitches.JumpRange.High, GlitchPrior.Tail * prior.Science.LargestJump);
        return largestJump + 2 * prior.Glitches.SpinDownRange.High * prior.Span;
    }

    /// <summary>The largest offset from the candidate's frequency that a follow-up may visit, in Hz.</summary>
    public static double WantedReach(OutlierPrior prior, int offSourceCount)
    {
        var offSource = offSourceCount > 0 ? (offSourceCount / 2 + 3) * OffSourceStep(prior) : 0;
        var onSource = prior.Levels.Max(level => level.Reach) + GlitchReach(prior);
        return Math.Min(Math.Max(onSource, offSource), prior.Centre.F0 / 2);
    }

    /// <summary>The same data under the narrowest level of another prior.</summary>
    public OutlierData Under(OutlierPrior prior) =>
        this with { Prior = prior, Levels = prior.Levels[..1], Whole = WholeOf(prior.Space, Nodes, prior.WindowIsGiven) };

    private static Coverage WholeOf(SearchSpace space, TimeNodes nodes, bool isGiven)
    {
        if (!isGiven || space.Bounds().Window is not { } window)
        {
            return new(0, nodes.Count);
        }

        var latest = new Signals.Transient(window.Shape, window.Start.High, window.Duration.High);
        var fades = window is { Shape: Signals.TransientWindow.Exponential, Start.Width: 0, Duration.Width: 0 };
        var from = Math.Min(nodes.At(window.Start.Low), nodes.Count - 1);
        return new(from, Math.Max(from + 1, nodes.At(latest.End))) { FadingTime = fades ? latest.Duration : double.PositiveInfinity };
    }

    private int[] UsableSlots(int detector)
    {
        bool IsUsable(int slot) => Layout.Sfts[slot].Detector == detector && Whitened.RootWeights[slot] > 0;

        return [.. Enumerable.Range(0, Layout.SlotCount).Where(IsUsable)];
    }

    private Interval[] Widened(Interval[] track, Interval offsets) =>
        [.. track.Select(bins => bins + offsets * new Interval(Data.SftDuration))];

    // Bisects between an offset that is known to fit and the one that is wanted.
    private double MostRoom(Interval[] track, int side, double fits, double wanted)
    {
        bool Fits(double offset) => WhitenedData.TryBand(Data, Widened(track, new(side * offset))) is not null;

        if (wanted <= fits || Fits(wanted))
        {
            return Math.Max(fits, wanted);
        }

        for (var step = 0; step < 12; step++)
        {
            var middle = (fits + wanted) / 2;
            (fits, wanted) = Fits(middle) ? (middle, wanted) : (fits, middle);
        }

        return fits;
    }
}
