using GlitchSearch.Signals;

namespace GlitchSearch.Ladder;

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

    /// <summary>The template with one stretch alone higher by an offset in Hz.</summary>
    public static Template WithStretchShifted(this Template template, int stretch, double offset)
    {
        // The glitch before the stretch jumps further, and the one after it that much less.
        double Change(int glitch) => (glitch == stretch - 1 ? offset : 0) - (glitch == stretch ? offset : 0);

        var glitches = template.Glitches.Select((glitch, i) => glitch.With(jump: glitch.Jump(0) + Change(i)));
        return template.Shifted(stretch == 0 ? offset : 0).WithGlitches(glitches);
    }

    /// <summary>The glitch with another lasting jump in frequency, phase jump or set of decays.</summary>
    public static Glitch With(this Glitch glitch, double? jump = null, double? phase = null, IReadOnlyList<Decay>? decays = null) =>
        new(glitch.Time, glitch.Jumps.Skip(1).Prepend(jump ?? glitch.Jump(0)))
        {
            PhaseJump = Math.IEEERemainder(phase ?? glitch.PhaseJump, Math.Tau),
            Decays = decays ?? glitch.Decays,
        };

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
