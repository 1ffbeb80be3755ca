using GlitchSearch.Astronomy;

namespace GlitchSearch.Signals;

/// <summary>A possible signal, as a search or a timing solution reported it. What the source did not give is null or empty.</summary>
public sealed record Candidate
{
    /// <summary>The user's name for it. It is text, never markup or code.</summary>
    public string Name { get; init; } = "";

    /// <summary>The wave's F0, F1, ... before the first glitch.</summary>
    public IReadOnlyList<double> Spins { get; init => field = value.Freeze(); } = Lists.Empty<double>();

    /// <summary>The wave's frequency in Hz.</summary>
    public double F0 => Spins.ElementAtOrDefault(0);

    /// <summary>Its first derivative in Hz/s.</summary>
    public double F1 => Spins.ElementAtOrDefault(1);

    /// <summary>Its second derivative in Hz/s^2.</summary>
    public double F2 => Spins.ElementAtOrDefault(2);

    /// <summary>Right ascension in radians.</summary>
    public double? Alpha { get; init; }

    /// <summary>Declination in radians.</summary>
    public double? Delta { get; init; }

    /// <summary>How that position moves; null for a star that stands still.</summary>
    public ProperMotion? ProperMotion { get; init; }

    /// <summary>The GPS time at which the spins hold; the middle of the data is assumed without it.</summary>
    public double? ReferenceTime { get; init; }

    /// <summary>The known glitches in time order.</summary>
    public IReadOnlyList<Glitch> Glitches { get; init => field = value.Freeze(); } = Lists.Empty<Glitch>();

    /// <summary>The number of known glitches.</summary>
    public int GlitchCount => Glitches.Count;

    /// <summary>The epoch of each glitch, in GPS seconds.</summary>
    public double[] GlitchTime => [.. Glitches.Select(g => g.Time)];

    /// <summary>The frequency jump of each glitch, in Hz.</summary>
    public double[] DeltaF0 => [.. Glitches.Select(g => g.Jump(0))];

    /// <summary>The jump in F1 of each glitch.</summary>
    public double[] DeltaF1 => [.. Glitches.Select(g => g.Jump(1))];

    /// <summary>The jump in F2 of each glitch.</summary>
    public double[] DeltaF2 => [.. Glitches.Select(g => g.Jump(2))];

    /// <summary>The decaying part of each glitch's frequency jump, in Hz.</summary>
    public double[] DecayF0 => [.. Glitches.Select(g => g.DecayF0)];

    /// <summary>The time scale of each glitch's decay, in seconds; zero without one.</summary>
    public double[] DecayTime => [.. Glitches.Select(g => g.DecayTime)];

    /// <summary>The phase jump of each glitch, in radians.</summary>
    public double[] DeltaPhi => [.. Glitches.Select(g => g.PhaseJump)];

    /// <summary>The recoveries from earlier glitches, whose lasting jumps are part of the spins.</summary>
    public IReadOnlyList<OngoingDecay> OngoingDecays { get; init => field = value.Freeze(); } = Lists.Empty<OngoingDecay>();

    /// <inheritdoc cref="Template.Wander"/>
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

    /// <summary>The strain amplitude.</summary>
    public double? H0 { get; init; }

    /// <summary>The cosine of the inclination.</summary>
    public double? CosIota { get; init; }

    /// <summary>The polarisation angle in radians.</summary>
    public double? Psi { get; init; }

    /// <summary>The wave's phase at the reference time, in radians.</summary>
    public double? Phi0 { get; init; }

    /// <summary>The 2F that the source reported.</summary>
    public double? TwoF { get; init; }

    /// <summary>The file that it was read from.</summary>
    public string Source { get; init; } = "";

    /// <summary>
    /// The stated errors by parameter, in the units of the properties. Glitches count from 1 in time order: <c>DeltaF0_1</c>.
    /// </summary>
    public IReadOnlyDictionary<string, double> Uncertainties { get; init => field = value.FreezeTable(); } = Lists.EmptyTable<double>();

    /// <summary>
    /// The correlation coefficients of the errors, by pair of parameters: <c>F1,Alpha</c>. A pair that is not listed has none.
    /// </summary>
    public IReadOnlyDictionary<string, double> Correlations { get; init => field = value.FreezeTable(); } = Lists.EmptyTable<double>();

    /// <summary>The search that reported it; null where nothing is known of one.</summary>
    public FirstStage? Search { get; init; }

    /// <summary>The number of rows of a toplist that it stands for, itself included; null unless it came from clustering.</summary>
    public int? ClusterSize { get; init; }

    /// <summary>The parameters that a timing solution marks as fitted, named as in <see cref="Uncertainties"/>.</summary>
    public IReadOnlyList<string> Fitted { get; init => field = value.Freeze(); } = Lists.Empty<string>();

    /// <summary>The source's other columns or keys, as text.</summary>
    public IReadOnlyDictionary<string, string> Extra { get; init => field = value.FreezeTable(); } = Lists.EmptyTable<string>();

    /// <summary>What the source holds that the signal model lacks, and what had to be assumed.</summary>
    public IReadOnlyList<string> Warnings { get; init => field = value.Freeze(); } = Lists.Empty<string>();

    /// <inheritdoc cref="Template.PhaseOffset"/>
    internal double PhaseOffset { get; init; }

    /// <summary>The candidate that a template or a signal describes.</summary>
    public static Candidate From(Template template, string name = "")
    {
        var amplitude = (template as Signal)?.Amplitude;
        return new()
        {
            Name = name,
            Spins = template.Spins,
            Alpha = template.Alpha,
            Delta = template.Delta,
            ReferenceTime = template.ReferenceTime,
            Glitches = template.Glitches,
            Orbit = template.Orbit,
            Transient = template.Transient,
            OngoingDecays = template.OngoingDecays,
            PhaseOffset = template.PhaseOffset,
            Wander = template.Wander,
            H0 = amplitude?.H0,
            CosIota = amplitude?.CosIota,
            Psi = amplitude?.Psi,
            Phi0 = amplitude?.Phi0,
        };
    }

    /// <summary>
    /// The template that holds between two GPS times: earlier glitches become part of the spins and later ones are left out.
    /// A <see cref="Signal"/> made from it keeps the phase that the earlier glitches added. Its position follows the proper motion.
    /// </summary>
    public Template ToTemplate(double startTime, double endTime)
    {
        var missing = Spins.Count == 0 ? nameof(F0) : Alpha is null ? nameof(Alpha) : Delta is null ? nameof(Delta) : null;
        if (missing is not null)
        {
            throw Missing(missing);
        }

        var present = During(startTime, endTime);
        var sky = new SkyPosition(present.Alpha!.Value, present.Delta!.Value);
        var whole = new Template(Spins, sky, ReferenceTime ?? (startTime + endTime) / 2, Glitches)
        {
            Orbit = Orbit,
            Transient = Transient,
            OngoingDecays = OngoingDecays,
            Wander = present.Wander,
            PhaseOffset = PhaseOffset,
        };
        return whole.Between(startTime, endTime);
    }

    /// <summary>
    /// The same star for data between two GPS times. It stands still at its position half-way between them, and its wander is that of
    /// those times, with what the rest of its motion adds.
    /// </summary>
    internal Candidate During(double startTime, double endTime)
    {
        if ((ProperMotion is null && Wander is null) || !double.IsFinite(endTime - startTime))
        {
            return this;
        }

        var margin = Durations.Day + 2 * (Orbit?.Asini ?? 0);
        var present = this with { Wander = Wander?.Within(startTime - margin, endTime + margin) };
        if (this is not { ProperMotion: { } motion, Alpha: { } alpha, Delta: { } delta })
        {
            return present;
        }

        var frequency = Taylor.Frequency(Spins.Span(), (startTime + endTime) / 2 - ReferenceTime ?? 0);
        var (sky, rest) = motion.Between(new(alpha, delta), frequency, startTime, endTime);
        return present with { Alpha = sky.Alpha, Delta = sky.Delta, ProperMotion = null, Wander = PhaseTable.Sum(present.Wander, rest) };
    }

    /// <summary>The same candidate with its glitches treated as <see cref="ToTemplate"/> treats them. It needs no sky position.</summary>
    internal Candidate Between(double startTime, double endTime)
    {
        if (Spins.Count == 0 || Glitches.All(g => g.Time > startTime))
        {
            return this with { Glitches = [.. Glitches.Where(g => g.Time > startTime && g.Time < endTime)] };
        }

        var template = (this with { Alpha = 0, Delta = 0, ProperMotion = null, Wander = null }).ToTemplate(startTime, endTime);
        return this with
        {
            Spins = template.Spins,
            ReferenceTime = template.ReferenceTime,
            Glitches = template.Glitches,
            OngoingDecays = template.OngoingDecays,
            PhaseOffset = template.PhaseOffset,
        };
    }

    /// <inheritdoc/>
    public override string ToString() => Name.Length > 0 ? SafeText.Line(Name) : Invariant($"{F0} Hz");

    internal static InputException Missing(string parameter) =>
        new($"{parameter} is not given. Give -{parameter}, or a -Candidate that has it.");
}
