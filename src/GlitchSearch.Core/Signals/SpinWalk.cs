namespace GlitchSearch.Signals;

/// <summary>Timing noise as random walks of the wave's frequency and of its spin-down (Cordes 1980).</summary>
/// <param name="TimingNoise">The strength of the walk in frequency, in Hz per root second.</param>
/// <param name="SpinDownNoise">The strength of the walk in spin-down, in Hz/s per root second.</param>
public sealed record SpinWalk(double TimingNoise = 0, double SpinDownNoise = 0)
{
    internal const double MostTimingNoise = 1e-6, MostSpinDownNoise = 1e-12;

    private const int FewestSteps = 1024, MostSteps = 1 << 17;

    // A table is linear between its points, and leaves out about so many cycles of the walk there.
    private const double OmittedCycles = 1e-3;

    // No wave passes the barycentre longer before or after it passes the Earth.
    private const double LongestDelay = 510;

    // Apart from the streams of the detectors' noise and of a study's draws.
    private const long Stream = -3;

    /// <summary>
    /// The signal with one such walk added to its <see cref="Template.Wander"/> between two GPS times. The walk runs both ways from the
    /// reference time, or from the nearer of those two times, so the spins and the phase keep their values there.
    /// </summary>
    public Signal AddTo(Signal signal, double startTime, double endTime, long seed)
    {
        InputException.RequireBetween(TimingNoise, 0, MostTimingNoise, nameof(TimingNoise));
        InputException.RequireBetween(SpinDownNoise, 0, MostSpinDownNoise, nameof(SpinDownNoise));
        InputException.RequirePositive(endTime - startTime, "The span of the timing noise");
        if (TimingNoise == 0 && SpinDownNoise == 0)
        {
            return signal;
        }

        var margin = LongestDelay + 2 * (signal.Orbit?.Asini ?? 0);
        var walk = Draw(startTime - margin, Math.Clamp(signal.ReferenceTime, startTime, endTime), endTime + margin, seed);
        return new(new Template(signal) { Wander = PhaseTable.Sum(signal.Wander, walk) }, signal.Amplitude);
    }

    private PhaseTable Draw(double first, double origin, double last, long seed)
    {
        // Half-way between points a step h apart, the phase is off the line by sigma h^(3/2) / sqrt(48), or by h^2 / 8 times the
        // spin-down that the other walk has reached.
        var span = last - first;
        var longest = Math.Min(
            Math.Pow(OmittedCycles * Math.Sqrt(48) / TimingNoise, 2.0 / 3), Math.Sqrt(8 * OmittedCycles / SpinDownNoise / Math.Sqrt(span)));
        var step = span / Math.Clamp(Math.Ceiling(span / longest), FewestSteps, MostSteps);
        var random = new RandomStream(seed, Stream);
        var before = Walk((int)Math.Ceiling((origin - first) / step), step, ref random);
        var after = Walk((int)Math.Ceiling((last - origin) / step), step, ref random);
        double[] cycles = [.. Enumerable.Reverse(before), 0, .. after];
        return new([.. cycles.Select((_, k) => origin + (k - before.Length) * step)], cycles);
    }

    // The phase after each step. Each walk's increments have their exact covariance, written by its Cholesky factor.
    private double[] Walk(int count, double step, ref RandomStream random)
    {
        var cycles = new double[count];
        double phase = 0, frequency = 0, spinDown = 0;
        double ofFrequency = TimingNoise * Math.Sqrt(step), ofSpinDown = SpinDownNoise * Math.Sqrt(step);
        for (var k = 0; k < count; k++)
        {
            var ((a, b), (x, y), (z, _)) = (random.NextNormals(), random.NextNormals(), random.NextNormals());
            phase += step * (frequency + step * spinDown / 2);
            phase += step * ofFrequency * (a / 2 + b / Math.Sqrt(12));
            phase += step * step * ofSpinDown * (x / 6 + y / Math.Sqrt(48) + z / Math.Sqrt(720));
            frequency += step * spinDown + ofFrequency * a + step * ofSpinDown * (x / 2 + y / Math.Sqrt(12));
            spinDown += ofSpinDown * x;
            cycles[k] = phase;
        }

        return cycles;
    }
}
