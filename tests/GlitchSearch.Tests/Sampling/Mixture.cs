using GlitchSearch.Sampling;

namespace GlitchSearch.Tests.Sampling;

/// <summary>Round Gaussians well inside the cube, so that the evidence is the sum of their masses.</summary>
internal sealed class Mixture(int dimension, params (double Centre, double Width, double Mass)[] peaks) : ITarget, ILikelihood
{
    public int Dimension => dimension;

    public double Nanoseconds => 1e4;

    public double LnEvidence => Math.Log(peaks.Sum(p => p.Mass));

    public ILikelihood CreateLikelihood() => this;

    public void DrawPrior(ref RandomStream random, Span<double> point)
    {
        foreach (ref var x in point)
        {
            x = random.NextDouble();
        }
    }

    public double LnLikelihood(ReadOnlySpan<double> point)
    {
        Span<double> terms = stackalloc double[peaks.Length];
        for (var k = 0; k < peaks.Length; k++)
        {
            terms[k] = Math.Log(peaks[k].Mass) - dimension * Math.Log(peaks[k].Width * Math.Sqrt(Math.Tau));
            foreach (var x in point)
            {
                terms[k] -= (x - peaks[k].Centre) * (x - peaks[k].Centre) / (2 * peaks[k].Width * peaks[k].Width);
            }
        }

        return LogSum.Of(terms);
    }

    /// <summary>A guide that knows where the peaks are, and wrongly gives them equal weights.</summary>
    public PosteriorApproximation EvenApproximation()
    {
        var (points, random) = (new Population(400, dimension), new RandomStream(7));
        for (var i = 0; i < points.Points.Length; i++)
        {
            var (centre, width, _) = peaks[i / dimension % peaks.Length];
            points.Points[i] = centre + width * random.NextNormals().First;
        }

        return new(StudentMixture.Fit(points), peaks.Max(p => LnLikelihood(Enumerable.Repeat(p.Centre, dimension).ToArray())));
    }
}
