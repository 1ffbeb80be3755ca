using System.Numerics;
using System.Runtime.CompilerServices;
using GlitchSearch.Sampling;
using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>
/// The likelihood ratio of one template's amplitudes at one orientation of the star, and its integral over h0 and phi0:
/// <code>ln L = h0 X cos(phi0 - theta) - h0^2 Y / 2</code>
/// X and theta come from Fa and Fb, and Y is the squared signal-to-noise ratio at h0 = 1. The data after a glitch with an
/// unknown phase jump has its own X, and the integral over that jump is the Bessel function I0(h0 X).
/// An instance serves one thread.
/// </summary>
internal sealed class AmplitudeLikelihood(AmplitudeSettings priors)
{
    /// <summary>Integrals stop where the likelihood has fallen by this much in the logarithm: 5.5 standard deviations.</summary>
    public const double Depth = 15;

    private const int PhaseCells = 16;

    private readonly Cells _strains = new(priors.H0!);
    private readonly Cells _phases = new(priors.Phi0 ?? Prior.Uniform(0, Math.Tau));
    private readonly bool _isPhaseFree = priors.IsPhaseFree;
    private double[] _x = [];
    private double _theta, _y;

    // The greatest cos(phi0 - theta) that the prior allows.
    private double _alignment;

    /// <summary>Sets the template and the orientation of what follows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Orient(AmplitudeSums sums, double cosIota, double psi)
    {
        var (ofA, ofB) = new Amplitude(sums.Gain, cosIota, psi).Coefficients();
        _x = _x.Length == sums.Parts.Length ? _x : new double[sums.Parts.Length];
        for (var k = 0; k < _x.Length; k++)
        {
            var overlap = sums.Parts[k].Fa * Complex.Conjugate(ofA) + sums.Parts[k].Fb * Complex.Conjugate(ofB);
            _x[k] = 2 * overlap.Magnitude;
            _theta = k == 0 ? overlap.Phase : _theta;
        }

        _y = Math.Max(sums.Matrix.SnrSquared(ofA, ofB), 1e-100);
        var prior = _phases.Prior;
        var distance = Math.Abs(Math.IEEERemainder(_theta - prior.Middle, Math.Tau)) - prior.Width / 2;
        _alignment = _isPhaseFree || distance <= 0 ? 1 : Math.Cos(distance);
    }

    /// <summary>The logarithm of the likelihood ratio's mean over the priors of h0, phi0 and the phase jumps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Integrate(int cells)
    {
        // With every phase at its best the likelihood is a Gaussian in h0, which bounds the integrand and sets its range.
        var x = _x[0] * _alignment;
        for (var k = 1; k < _x.Length; k++)
        {
            x += _x[k];
        }

        var centre = x / _y;
        var peak = Math.Clamp(centre, _strains.Prior.Minimum, _strains.Prior.Maximum);
        var reach = Math.Sqrt((peak - centre) * (peak - centre) + 2 * Depth / _y);
        _strains.Clear();
        _strains.Add(centre - reach, centre + reach, cells);
        for (var j = 0; j < _strains.Count; j++)
        {
            var strain = _strains[j].Middle;
            var weight = _strains[j].Mass * Math.Exp(-_y * (strain - peak) * (strain + peak - 2 * centre) / 2);
            weight *= _isPhaseFree ? ScaledBesselI0(strain * _x[0]) : WeighPhases(strain, PhaseCells);
            for (var k = 1; k < _x.Length; k++)
            {
                weight *= ScaledBesselI0(strain * _x[k]);
            }

            _strains[j].Weight = weight;
        }

        return peak * (x - peak * _y / 2) + Math.Log(Math.Max(_strains.Total(), 1e-300));
    }

    /// <summary>A quantile of h0 at this orientation, after <see cref="Integrate"/>.</summary>
    public double Strain(double share) => _strains.Quantile(share);

    /// <summary>A quantile of phi0 at this orientation and strain.</summary>
    public double Phase(double strain, double share, int cells)
    {
        WeighPhases(strain, cells);
        return _phases.Quantile(share);
    }

    /// <summary>The logarithm of the likelihood ratio, with unknown phase jumps at their best.</summary>
    public double LnRatio(double strain, double phase) =>
        strain * (_x.Sum() + _x[0] * (Math.Cos(phase - _theta) - 1)) - strain * strain * _y / 2;

    /// <summary>I0(x) exp(-x) to 2e-7 (Abramowitz and Stegun, 9.8.1 and 9.8.2). MathNet's I0 overflows at a loud signal's x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static double ScaledBesselI0(double x)
    {
        ReadOnlySpan<double> small = [1, 3.5156229, 3.0899424, 1.2067492, 0.2659732, 0.0360768, 0.0045813];
        ReadOnlySpan<double> large =
            [0.39894228, 0.01328592, 0.00225319, -0.00157565, 0.00916281, -0.02057706, 0.02635537, -0.01647633, 0.00392377];
        var terms = x < 3.75 ? small : large;
        var t = x < 3.75 ? x * x / (3.75 * 3.75) : 3.75 / x;
        double sum = 0;
        for (var k = terms.Length - 1; k >= 0; k--)
        {
            sum = sum * t + terms[k];
        }

        return x < 3.75 ? sum * Math.Exp(-x) : sum / Math.Sqrt(x);
    }

    // The prior mean of exp(h0 X (cos(phi0 - theta) - alignment)), from cells about each turn of theta that the prior reaches.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double WeighPhases(double strain, int cells)
    {
        var prior = _phases.Prior;
        var sharpness = strain * _x[0];
        var reach = Math.Acos(Math.Max(-1, _alignment - Depth / sharpness));
        _phases.Clear();
        if (prior.IsFixed || reach >= Math.PI)
        {
            _phases.Add(prior.Minimum, prior.Maximum, prior.Width > 1.01 * Math.Tau ? 2 * cells : cells);
        }
        else
        {
            var first = _theta + Math.Tau * Math.Ceiling((prior.Minimum - reach - _theta) / Math.Tau);
            for (var centre = first; centre - reach <= prior.Maximum || _phases.Count == 0; centre += Math.Tau)
            {
                _phases.Add(centre - reach, centre + reach, cells);
            }
        }

        for (var j = 0; j < _phases.Count; j++)
        {
            _phases[j].Weight = _phases[j].Mass * Math.Exp(sharpness * (Math.Cos(_phases[j].Middle - _theta) - _alignment));
        }

        return _phases.Total();
    }
}
