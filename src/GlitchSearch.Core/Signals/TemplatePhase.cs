namespace GlitchSearch.Signals;

/// <summary>The phase of one template as docs/method.md states it, in double precision.</summary>
internal sealed class TemplatePhase
{
    private readonly Template _template;

    // For each number of past glitches: the lasting spins at the reference time, the constant cycles, and the decays.
    private readonly double[][] _spins;
    private readonly double[] _constants;
    private readonly OngoingDecay[][] _decays;

    public TemplatePhase(Template template)
    {
        _template = template;
        var counts = Enumerable.Range(0, template.Glitches.Count + 1).ToArray();
        _spins = [.. counts.Select(count => template.SpinsAfter(count, template.ReferenceTime))];
        _constants = [.. counts.Select(template.CyclesAfter)];
        _decays = [.. counts.Select(count => template.DecaysAfter(count).ToArray())];
    }

    /// <summary>
    /// The cycles, and their rate in Hz, of a wave that reaches the barycentre <paramref name="arrival"/> seconds after
    /// the reference time, when so many glitches have happened.
    /// </summary>
    public (double Cycles, double Frequency) At(int glitches, double arrival)
    {
        var (delay, rate) = _template.Orbit?.Timing(arrival, _template.ReferenceTime) ?? (0, 1);
        var emission = arrival - delay;
        var cycles = Taylor.Cycles(_spins[glitches], emission) + _constants[glitches];
        var frequency = Taylor.Frequency(_spins[glitches], emission);
        foreach (var (start, decay) in _decays[glitches])
        {
            var elapsed = _template.ReferenceTime - start + emission;
            cycles += decay.Cycles(elapsed);
            frequency += decay.Frequency(elapsed);
        }

        if (_template.Wander?.At(_template.ReferenceTime + emission) is { } wander)
        {
            cycles += wander.Cycles;
            frequency += wander.Frequency;
        }

        return (cycles, frequency * rate);
    }
}
