using GlitchSearch.Signals;

namespace GlitchSearch.Vetting;

/// <summary>Changes to a template that leave the rest of its phase as it is.</summary>
internal static class TemplateEdits
{
    /// <summary>The template with every stretch higher by an offset in Hz.</summary>
    public static Template Shifted(this Template template, double offset) => template.Shifted([offset], template.ReferenceTime);

    /// <summary>The template with offsets in F0, F1, ..., which hold at a GPS time, added to every stretch.</summary>
    public static Template Shifted(this Template template, ReadOnlySpan<double> offsets, double time)
    {
        var spins = new double[Math.Max(template.Spins.Count, offsets.Length)];
        Taylor.AddShifted(template.Spins.Span(), 0, spins);
        Taylor.AddShifted(offsets, template.ReferenceTime - time, spins);
        return new(template) { Spins = spins.Freeze() };
    }

    public static Template WithGlitches(this Template template, IEnumerable<Glitch> glitches) =>
        new(template) { Glitches = Glitch.InTimeOrder(glitches) };

    /// <summary>The template with one glitch replaced or, for null, left out.</summary>
    public static Template WithGlitch(this Template template, int index, Glitch? glitch) =>
        template.WithGlitches(template.Glitches.Select((each, i) => i == index ? glitch : each).OfType<Glitch>());

    /// <summary>The smooth template that has the lasting spins after so many glitches.</summary>
    public static Template Stretch(this Template template, int glitches) =>
        new(template.WithGlitches([])) { Spins = template.SpinsAfter(glitches, template.ReferenceTime).Freeze() };

    /// <summary>The template with one stretch alone higher by offsets in F0, F1, ..., which hold at a GPS time.</summary>
    public static Template WithStretchShifted(this Template template, int stretch, double[] offsets, double time)
    {
        // The glitch before the stretch jumps further, and the one after it that much less.
        Glitch Changed(Glitch glitch, int index) => index == stretch - 1 || index == stretch
            ? glitch.Plus(index == stretch ? -1 : 1, new(time, offsets))
            : glitch;

        return (stretch == 0 ? template.Shifted(offsets, time) : template).WithGlitches(template.Glitches.Select(Changed));
    }

    /// <summary>The template without one stretch, whose data a neighbour takes over. The other stretches keep their frequencies.</summary>
    public static Template WithoutStretch(this Template template, int stretch)
    {
        var glitches = template.Glitches;
        if (stretch == glitches.Count)
        {
            return template.WithGlitch(stretch - 1, null);
        }

        var next = glitches[stretch];
        return stretch == 0
            ? template.Shifted(next.Jumps.Span(), next.Time).WithGlitch(0, null)
            : template.WithGlitch(stretch, next.Plus(1, glitches[stretch - 1])).WithGlitch(stretch - 1, null);
    }

    /// <summary>True for a step in the phase alone, which is held as a glitch without jumps.</summary>
    public static bool IsPhaseStep(this Glitch glitch) => glitch.Jumps.Count == 0;

    /// <summary>The glitch with another phase jump or set of decays.</summary>
    public static Glitch With(this Glitch glitch, double? phase = null, IReadOnlyList<Decay>? decays = null) =>
        new(glitch.Time, glitch.Jumps)
        {
            PhaseJump = Math.IEEERemainder(phase ?? glitch.PhaseJump, Math.Tau),
            Decays = decays
            ?? glitch.Decays
        };

    /// <summary>The glitch with a multiple of another's lasting jumps added, as they stand at its own epoch.</summary>
    public static Glitch Plus(this Glitch glitch, double factor, Glitch other)
    {
        var added = Taylor.Shift(other.Jumps.Span(), glitch.Time - other.Time);
        var jumps = Enumerable.Range(0, Math.Max(added.Length, glitch.Jumps.Count))
            .Select(k => glitch.Jump(k) + factor * added.ElementAtOrDefault(k));
        return new(glitch.Time, jumps) { PhaseJump = glitch.PhaseJump, Decays = glitch.Decays };
    }

    /// <summary>The glitch at another epoch, with the jumps that give the same phase after both epochs.</summary>
    public static Glitch At(this Glitch glitch, double time)
    {
        var elapsed = time - glitch.Time;

        // A decay is carried back before its start too.
        Decay[] decays = [.. glitch.Decays.Select(decay => new Decay(decay.F0 * Math.Exp(-elapsed / decay.Time), decay.Time))];
        var decayed = glitch.Decays.Zip(decays, (before, after) => (before.F0 - after.F0) * before.Time).Sum();
        var cycles = Taylor.Cycles(glitch.Jumps.Span(), elapsed) + decayed + glitch.PhaseJump / Math.Tau;
        var jumps = Taylor.Shift(glitch.Jumps.Span(), elapsed);
        return new(time, jumps) { PhaseJump = Math.Tau * Math.IEEERemainder(cycles, 1), Decays = decays };
    }
}
