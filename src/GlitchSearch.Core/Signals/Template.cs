using GlitchSearch.Astronomy;

namespace GlitchSearch.Signals;

/// <summary>The phase evolution of a wave: sky position, spins before the first glitch, glitches, orbit and window.</summary>
public class Template
{
    private TemplatePhase? _phase;

    /// <summary>Creates a template. The glitches are put in time order.</summary>
    public Template(IEnumerable<double> spins, SkyPosition sky, double referenceTime, IEnumerable<Glitch>? glitches = null)
    {
        Spins = spins.Freeze();
        Sky = sky;
        ReferenceTime = referenceTime;
        Glitches = Glitch.InTimeOrder(glitches ?? []);
        InputException.RequirePositive(Spin(0), nameof(F0));
        InputException.RequireFinite(referenceTime, nameof(ReferenceTime));
        InputException.RequireBetween(Spins.Count - 1, 0, Limits.SpinOrder, "The order of the highest spin-down");
        InputException.RequireFinite(Spins.Span(), "F");
    }

    /// <summary>The one place where a template is copied.</summary>
    internal Template(Template other)
    {
        Spins = other.Spins;
        Sky = other.Sky;
        ReferenceTime = other.ReferenceTime;
        Glitches = other.Glitches;
        Orbit = other.Orbit;
        Transient = other.Transient;
        OngoingDecays = other.OngoingDecays;
        Wander = other.Wander;
        PhaseOffset = other.PhaseOffset;
    }

    /// <summary>The wave's frequency at the reference time, in Hz.</summary>
    public double F0 => Spin(0);

    /// <summary>Its first derivative, in Hz/s.</summary>
    public double F1 => Spin(1);

    /// <summary>Its second derivative, in Hz/s^2.</summary>
    public double F2 => Spin(2);

    /// <summary>Right ascension in radians.</summary>
    public double Alpha => Sky.Alpha;

    /// <summary>Declination in radians.</summary>
    public double Delta => Sky.Delta;

    /// <summary>The barycentric GPS time at which the spins hold.</summary>
    public double ReferenceTime { get; internal init; }

    /// <summary>The epoch of each glitch, in GPS seconds.</summary>
    public double[] GlitchTime => [.. Glitches.Select(g => g.Time)];

    /// <summary>The frequency jump of each glitch, in Hz.</summary>
    public double[] DeltaF0 => [.. Glitches.Select(g => g.Jump(0))];

    /// <summary>The jump in F1 of each glitch.</summary>
    public double[] DeltaF1 => [.. Glitches.Select(g => g.Jump(1))];

    /// <summary>The jump in F2 of each glitch.</summary>
    public double[] DeltaF2 => [.. Glitches.Select(g => g.Jump(2))];

    /// <summary>F0, F1, ... to the highest order given.</summary>
    public IReadOnlyList<double> Spins { get; internal init; }

    /// <summary>The sky position.</summary>
    public SkyPosition Sky { get; internal init; }

    /// <summary>The glitches in time order.</summary>
    public IReadOnlyList<Glitch> Glitches { get; internal init; }

    /// <summary>The decaying part of each glitch's frequency jump, in Hz.</summary>
    public double[] DecayF0 => [.. Glitches.Select(g => g.DecayF0)];

    /// <summary>The time scale of each glitch's decay, in seconds; zero without one.</summary>
    public double[] DecayTime => [.. Glitches.Select(g => g.DecayTime)];

    /// <summary>The phase jump of each glitch, in radians.</summary>
    public double[] DeltaPhi => [.. Glitches.Select(g => g.PhaseJump)];

    /// <summary>The recoveries from earlier glitches, whose lasting jumps are part of the spins.</summary>
    public IReadOnlyList<OngoingDecay> OngoingDecays { get; init => field = value.Freeze(); } = Lists.Empty<OngoingDecay>();

    /// <summary>The tabulated phase, such as timing noise, that adds to that of the spins; null for none.</summary>
    public PhaseTable? Wander { get; init; }

    /// <summary>The orbit; null for an isolated star.</summary>
    public Orbit? Orbit { get; init; }

    /// <inheritdoc cref="Orbit.Asini"/>
    public double? OrbitAsini => Orbit?.Asini;

    /// <inheritdoc cref="Orbit.Period"/>
    public double? OrbitPeriod => Orbit?.Period;

    /// <inheritdoc cref="Orbit.Tp"/>
    public double? OrbitTp => Orbit?.Tp;

    /// <inheritdoc cref="Orbit.Tasc"/>
    public double? OrbitTasc => Orbit?.Tasc;

    /// <inheritdoc cref="Orbit.Eccentricity"/>
    public double? OrbitEccentricity => Orbit?.Eccentricity;

    /// <inheritdoc cref="Orbit.Argp"/>
    public double? OrbitArgp => Orbit?.Argp;

    /// <summary>When the signal is on; null for always.</summary>
    public Transient? Transient { get; init; }

    /// <inheritdoc cref="Transient.Window"/>
    public TransientWindow? TransientWindow => Transient?.Window;

    /// <inheritdoc cref="Transient.Start"/>
    public double? TransientStart => Transient?.Start;

    /// <inheritdoc cref="Transient.Duration"/>
    public double? TransientDuration => Transient?.Duration;

    /// <summary>The phase in radians that those earlier glitches have added. A <see cref="Signal"/> takes it into its Phi0.</summary>
    internal double PhaseOffset { get; init; }

    /// <summary>The number of Taylor terms that describe the spins before and after every glitch.</summary>
    internal int Terms
    {
        get
        {
            var terms = Spins.Count;
            foreach (var glitch in Glitches.Span())
            {
                terms = Math.Max(terms, glitch.Jumps.Count);
            }

            return terms;
        }
    }

    /// <summary>The derivative of one order; zero beyond those given.</summary>
    public double Spin(int order) => order < Spins.Count ? Spins[order] : 0;

    /// <inheritdoc/>
    public override string ToString() => Invariant($"F0 {F0} Hz, F1 {F1} Hz/s") + string.Concat(Glitches.Select(g => $", {g}"));

    /// <summary>
    /// The cycles since the reference time, and their rate at the barycentre in Hz, with orbit, decays, phase jumps and wander.
    /// </summary>
    /// <param name="time">A GPS time at the detector, which decides the glitches that have happened.</param>
    /// <param name="delay">The seconds to add to it for the arrival at the barycentre.</param>
    internal (double Cycles, double Frequency) Phase(double time, double delay = 0) =>
        (_phase ??= new(this)).At(GlitchesBy(time), time - ReferenceTime + delay);

    /// <summary>The lasting spins after the first <paramref name="glitches"/> glitches, carried to a GPS time.</summary>
    internal double[] SpinsAfter(int glitches, double time)
    {
        var spins = new double[Terms];
        Taylor.AddShifted(Spins.Span(), time - ReferenceTime, spins);
        foreach (var glitch in Glitches.Span()[..glitches])
        {
            Taylor.AddShifted(glitch.Jumps.Span(), time - glitch.Time, spins);
        }

        return spins;
    }

    /// <summary>The decays that run after so many glitches.</summary>
    internal IEnumerable<OngoingDecay> DecaysAfter(int glitches) =>
        OngoingDecays.Concat(Glitches.Take(glitches).SelectMany(g => g.Decays.Select(decay => new OngoingDecay(g.Time, decay))));

    /// <summary>The constant, in cycles, that goes with <see cref="SpinsAfter"/> at the reference time.</summary>
    internal double CyclesAfter(int glitches) => GainedCycles(glitches, ReferenceTime);

    /// <summary>The phase in radians, less whole turns and without the decays, after so many glitches at a GPS time of emission.</summary>
    internal double PhaseAfter(int glitches, double time)
    {
        var cycles = Taylor.Cycles(Spins.Span(), time - ReferenceTime) % 1 + GainedCycles(glitches, time);
        return Math.Tau * (cycles % 1);
    }

    /// <summary>How many glitches have happened by a GPS time.</summary>
    internal int GlitchesBy(double time)
    {
        var count = 0;
        while (count < Glitches.Count && Glitches[count].Time <= time)
        {
            count++;
        }

        return count;
    }

    /// <summary>The same wave between two GPS times: earlier glitches become part of the spins and later ones are left out.</summary>
    internal Template Between(double startTime, double endTime)
    {
        const double NegligibleCycles = 1e-6;
        var earlier = GlitchesBy(startTime);
        var cycles = CyclesAfter(earlier) % 1;
        List<OngoingDecay> ongoing = [];
        foreach (var each in DecaysAfter(earlier))
        {
            if (Math.Abs(each.Decay.Frequency(startTime - each.Start)) * each.Decay.Time > NegligibleCycles)
            {
                ongoing.Add(each);
            }
            else
            {
                cycles += each.Decay.F0 * each.Decay.Time;
            }
        }

        return new(this)
        {
            Spins = earlier == 0 ? Spins : SpinsAfter(earlier, ReferenceTime).Freeze(),
            Glitches = Glitches.Skip(earlier).Where(g => g.Time < endTime).Freeze(),
            OngoingDecays = ongoing,
            PhaseOffset = Math.Tau * (cycles % 1),
        };
    }

    private double GainedCycles(int glitches, double time)
    {
        double gained = 0;
        foreach (var glitch in Glitches.Span()[..glitches])
        {
            gained += Taylor.Cycles(glitch.Jumps.Span(), time - glitch.Time) + glitch.PhaseJump / Math.Tau;
        }

        return PhaseOffset / Math.Tau + gained;
    }
}
