using System.Numerics;
using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Tests.Vetting;

/// <summary>
/// The prior mean of the likelihood ratio in a box about a template, with nothing of the follow-up's code. Its coordinates are
/// F0, F1 and, for a glitch, the epoch and the jumps in frequency and in phase.
/// </summary>
internal sealed class DirectIntegral : ITarget, ILikelihood
{
    private const int SftsPerSample = 3;

    private readonly (double Time, SegmentSums Sums)[] _samples;
    private readonly AntennaMatrix _matrix;
    private readonly Template _centre;
    private readonly Prior[] _priors;

    public DirectIntegral(SftData data, Template centre, SearchRequest request)
    {
        var kernel = Kernel.Create(new FStatistic(data, request.AssumeSqrtSn).Whitened(centre));
        kernel.Demodulate(centre);
        var layout = kernel.Data.Layout;
        var chunks = Enumerable.Range(0, layout.SlotCount).Where(slot => layout.Sfts[slot].Detector >= 0).Chunk(SftsPerSample);
        _samples = [.. chunks.Select(slots => (slots.Average(slot => layout.Times[slot]), slots.Select(kernel.Term).Aggregate((x, y) => x + y)))];
        _matrix = _samples.Select(sample => sample.Sums.Matrix).Aggregate((x, y) => x + y);
        _centre = centre;
        _priors = [request.Spins[0]!, request.Spins[1]!, .. request.GlitchTime, .. request.PriorsOf(ParameterKind.Jump), Prior.Uniform(-Math.PI, Math.PI)];
    }

    public int Dimension => 5;

    public double Nanoseconds => 2000;

    /// <summary>That of a smooth signal, on a grid. Normal amplitudes have a variance that is equally likely in each of four decades.</summary>
    public double LnOfSmooth()
    {
        const int Steps = 120, Variances = 24;
        List<double> terms = [];
        for (var point = 0; point < Steps * Steps; point++)
        {
            var f = F([(point / Steps + 0.5) / Steps, (point % Steps + 0.5) / Steps]);
            for (var k = 0; k < Variances; k++)
            {
                var variance = Math.Pow(1e4, (k + 0.5) / Variances);
                terms.Add(f * variance / (1 + variance) - 2 * Math.Log(1 + variance));
            }
        }

        return LogSum.Of([.. terms]) - Math.Log(terms.Count);
    }

    /// <summary>That of one glitch, by nested sampling.</summary>
    public Integral OfGlitch() => NestedSampler.Run(this, null, 300, new(1), _ => { });

    public void DrawPrior(ref RandomStream random, Span<double> point)
    {
        foreach (ref var coordinate in point)
        {
            coordinate = random.NextDouble();
        }
    }

    public ILikelihood CreateLikelihood() => this;

    // For a loud signal the same mean over the amplitudes has a closed form.
    public double LnLikelihood(ReadOnlySpan<double> point)
    {
        if (point.ContainsAnyExceptInRange(0.0, 1.0))
        {
            return double.NegativeInfinity;
        }

        var f = F(point);
        return f - 2 * Math.Log(Math.Max(f, 2)) - Math.Log(Math.Log(1e4));
    }

    private double F(ReadOnlySpan<double> point)
    {
        Span<double> values = stackalloc double[5];
        for (var i = 0; i < point.Length; i++)
        {
            values[i] = _priors[i].Quantile(point[i]);
        }

        Complex fa = 0, fb = 0;
        var (frequency, slope) = (values[0] - _centre.F0, values[1] - _centre.F1);
        foreach (var (time, sums) in _samples)
        {
            var dt = time - _centre.ReferenceTime;
            var ofGlitch = time > values[2] ? Math.Tau * values[3] * (time - values[2]) + values[4] : 0;
            var (sin, cos) = Math.SinCos(Math.Tau * dt * (frequency + slope * dt / 2) + ofGlitch);
            fa += sums.Fa * new Complex(cos, -sin);
            fb += sums.Fb * new Complex(cos, -sin);
        }

        return new SegmentSums(fa, fb, _matrix).TwoF / 2;
    }
}
