using System.Numerics;
using System.Runtime.CompilerServices;
using GlitchSearch.Astronomy;
using GlitchSearch.Signals;

namespace GlitchSearch.Data;

/// <summary>
/// Adds a signal to the SFTs of one detector. An SFT is cut into steps of linear phase and constant antenna response,
/// whose Fourier transforms are known in closed form. One instance serves one thread.
/// </summary>
internal sealed class SignalSynthesis
{
    // Bins further than this from the signal hold under 1e-7 of its power each.
    private const int Spread = 1024;
    private const int StepsPerKnot = 4;

    private readonly Detector _detector;
    private readonly Ephemeris _ephemeris;
    private readonly Signal _signal;
    private readonly SkyFrame _sky;
    private readonly double _duration;
    private readonly int _steps;
    private readonly TemplatePhase _phase;
    private readonly double[] _height, _re, _im, _termRe, _termIm;
    private readonly Complex[] _roots;
    private readonly Complex _ofA, _ofB;
    private Knot _last = new(double.NaN, 0, 0, 0, 0);

    public SignalSynthesis(Detector detector, Ephemeris ephemeris, Signal signal, double sftDuration, SftTaper taper, double midTime)
    {
        _detector = detector;
        _ephemeris = ephemeris;
        _signal = signal;
        _sky = new(signal.Sky);
        _duration = sftDuration;
        _phase = new(signal);
        (_ofA, _ofB) = signal.Amplitude.Coefficients();

        // A step is short against the day, and its phase bends by under 0.005 rad.
        var longest = Math.Min(225, 2 * Math.Sqrt(0.005 / (Math.PI * FastestDrift(signal, midTime, sftDuration))));
        _steps = 8 * (int)Math.Clamp(Math.Ceiling(sftDuration / longest / 8), taper.Beta > 0.02 ? 4 : 1, 512);
        _height = [.. Enumerable.Range(0, _steps).Select(s => taper.Mean((double)s / _steps, (s + 1.0) / _steps))];
        _roots = [.. Enumerable.Range(0, _steps).Select(s => Complex.FromPolarCoordinates(1, -Math.Tau * s / _steps))];
        _re = new double[2 * Spread + 2 * _steps];
        _im = new double[2 * Spread + 2 * _steps];
        _termRe = new double[_steps];
        _termIm = new double[_steps];
    }

    /// <summary>Adds the signal to the interleaved <paramref name="bins"/> of the SFT that starts at a GPS time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double start, int firstBin, Span<float> bins)
    {
        if (_signal.Transient?.MeanWeight(start, start + _duration) == 0)
        {
            return;
        }

        var step = _duration / _steps;
        var left = _last.Time == start ? _last : At(start);
        var centre = _duration * (1 + left.Rate) * _phase.At(_signal.GlitchesBy(start), start - _signal.ReferenceTime).Frequency;
        var from = (int)Math.Clamp(centre - Spread, firstBin, firstBin + bins.Length / 2);
        var count = (int)Math.Clamp(centre + Spread, from, firstBin + bins.Length / 2) - from;
        Array.Clear(_re, 0, count + _steps);
        Array.Clear(_im, 0, count + _steps);
        var right = left;
        for (var s = 0; s < _steps; s++)
        {
            if (s % StepsPerKnot == 0)
            {
                left = right;
                right = At(start + (s + StepsPerKnot) * step);
            }

            var x = (s % StepsPerKnot + 0.5) / StepsPerKnot;
            var (delay, rate) = Interpolate(left, right, x, StepsPerKnot * step);
            var arrival = start - _signal.ReferenceTime + (s + 0.5) * step + delay;
            var (cycles, frequency) = _phase.At(_signal.GlitchesBy(start + (s + 0.5) * step), arrival);
            var kappa = _duration * (1 + rate) * frequency;
            var height = _height[s] * (_signal.Transient?.MeanWeight(start + s * step, start + (s + 1) * step) ?? 1);
            var response = (left.A + x * (right.A - left.A)) * _ofA + (left.B + x * (right.B - left.B)) * _ofB;
            var amplitude = response * Complex.FromPolarCoordinates(height, _signal.Phi0 + Math.Tau * (cycles - Math.Round(cycles)));
            AddStep(s, amplitude, Math.Abs(kappa - Math.Round(kappa)) < 1e-6 ? Math.Round(kappa) + 1e-6 : kappa, from, count);
        }

        _last = right;
        for (var k = 0; k < count; k++)
        {
            bins[2 * (from - firstBin + k)] += (float)_re[k];
            bins[2 * (from - firstBin + k) + 1] += (float)_im[k];
        }
    }

    // The integral over one step is (value at its end - value at its start) / (kappa - k); the numerator repeats in k.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddStep(int s, Complex amplitude, double kappa, int from, int count)
    {
        var half = Complex.FromPolarCoordinates(1, Math.Tau * (kappa / (2 * _steps) - Math.Round(kappa / (2 * _steps))));
        amplitude *= new Complex(0, -_duration / (2 * Math.Tau));
        Complex end = amplitude * half, begin = amplitude * Complex.Conjugate(half);
        int early = from % _steps * s % _steps, late = from % _steps * (s + 1) % _steps;
        for (var k = 0; k < _steps; k++)
        {
            var term = end * _roots[late] - begin * _roots[early];
            _termRe[k] = term.Real;
            _termIm[k] = term.Imaginary;
            early += early + s >= _steps ? s - _steps : s;
            late += late + s + 1 >= _steps ? s + 1 - _steps : s + 1;
        }

        var distance = new Vector<double>(kappa - from) - Vector<double>.Indices;
        ref double re = ref _re[0], im = ref _im[0], termRe = ref _termRe[0], termIm = ref _termIm[0];
        for (int k = 0, phase = 0, steps = _steps; k < count; k += Vector<double>.Count)
        {
            var inverse = Vector<double>.One / distance;
            (Vector.LoadUnsafe(ref re, (nuint)k) + inverse * Vector.LoadUnsafe(ref termRe, (nuint)phase)).StoreUnsafe(ref re, (nuint)k);
            (Vector.LoadUnsafe(ref im, (nuint)k) + inverse * Vector.LoadUnsafe(ref termIm, (nuint)phase)).StoreUnsafe(ref im, (nuint)k);
            distance -= new Vector<double>(Vector<double>.Count);
            phase = phase + Vector<double>.Count == steps ? 0 : phase + Vector<double>.Count;
        }
    }

    // Cubic Hermite interpolation of the delay.
    private static (double Delay, double Rate) Interpolate(in Knot left, in Knot right, double x, double length)
    {
        var slope = (right.Delay - left.Delay) / length;
        double second = 3 * slope - 2 * left.Rate - right.Rate, third = left.Rate + right.Rate - 2 * slope;
        return (left.Delay + length * x * (left.Rate + x * (second + x * third)), left.Rate + x * (2 * second + 3 * x * third));
    }

    // A bound on how fast the frequency at the detector changes, in Hz/s.
    private static double FastestDrift(Signal signal, double midTime, double sftDuration)
    {
        // In c per second: the site accelerates by 1.4e-10 at most, and the star most at periapsis.
        var acceleration = 1.4e-10;
        if (signal.Orbit is { } orbit)
        {
            acceleration += orbit.Asini * Math.Pow(Math.Tau / orbit.Period / (1 - orbit.Eccentricity), 2);
        }

        var decays = signal.DecaysAfter(signal.Glitches.Count)
            .Sum(each => Math.Abs(each.Decay.F0) / Math.Max(each.Decay.Time, sftDuration));
        return decays + Enumerable.Range(0, signal.Glitches.Count + 1)
            .Select(glitches => signal.SpinsAfter(glitches, midTime))
            .Max(spins => Math.Abs(spins.ElementAtOrDefault(1)) + acceleration * Math.Abs(spins[0]));
    }

    private Knot At(double time)
    {
        var state = new DetectorState(_detector, time, _ephemeris);
        var (delay, rate) = state.Timing(_sky);
        var (a, b) = state.Antenna(_sky);
        return new(time, delay, rate, a, b);
    }

    private readonly record struct Knot(double Time, double Delay, double Rate, double A, double B);
}
