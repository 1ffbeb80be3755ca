using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>All that the likelihood of the amplitudes needs of the data at one template.</summary>
/// <param name="Parts">The sums of each stretch that has a phase of its own.</param>
/// <param name="Gain">z per unit of strain and of weighted antenna pattern.</param>
internal sealed record AmplitudeSums(SegmentSums[] Parts, double Gain)
{
    /// <summary>The antenna matrix of all parts.</summary>
    public AntennaMatrix Matrix { get; } = CoherentSum.Whole(Parts);

    /// <summary>The standard deviation that noise gives to the h0 of a linearly polarised wave, averaged over psi.</summary>
    public double StrainError => 2 / (Gain * Math.Sqrt(Matrix.A + Matrix.B));

    /// <summary>Demodulates the data, each SFT with the response that it has.</summary>
    public static AmplitudeSums Of(Kernel kernel, Template template, SftResponse[] responses, bool knownPhaseJump)
    {
        var edges = kernel.DemodulateInPhase(template);
        var parts = new SegmentSums[knownPhaseJump ? 1 : edges.Length - 1];
        for (var k = 0; k < edges.Length - 1; k++)
        {
            for (var slot = edges[k]; slot < edges[k + 1]; slot++)
            {
                var (fa, fb, matrix) = kernel.Term(slot);
                var weight = responses[slot].Signal / responses[slot].Noise;
                var power = weight * responses[slot].Signal;
                parts[knownPhaseJump ? 0 : k] += new SegmentSums(fa * weight, fb * weight, new(matrix.A * power, matrix.B * power, matrix.C * power));
            }
        }

        return new(parts, kernel.Data.Gain);
    }
}

/// <summary>
/// What the F-statistic leaves out of one SFT, because it cancels there or hardly matters, but what would bias h0 by a
/// percent or more.
/// </summary>
/// <param name="Signal">The share of a wave's amplitude that z holds.</param>
/// <param name="Noise">The variance of z in noise.</param>
internal readonly record struct SftResponse(double Signal, double Noise)
{
    // A window that is tapered over more than this share is near zero at the ends, where the kernel falls short.
    private const double LeastTaper = 0.1;

    /// <summary>The response of each slot to a template, and to those close to it.</summary>
    public static SftResponse[] Of(SftLayout layout, Template template)
    {
        var direction = new SkyFrame(template.Sky).Direction;
        var responses = new SftResponse[layout.SlotCount];
        for (var slot = 0; slot < responses.Length; slot++)
        {
            var (detector, index) = layout.Sfts[slot];
            var series = layout.Data.Series[Math.Max(detector, 0)];
            var atBarycentre = template.Phase(layout.Times[slot], direction.Dot(layout.Position(slot))).Frequency;
            var frequency = atBarycentre * (1 + direction.Dot(layout.Velocity(slot)));
            if (series.Blocks is { } blocks)
            {
                responses[slot] = new(detector < 0 ? 1 : blocks.Samples.Response(frequency - blocks.Frequencies[index]), 1);
                continue;
            }

            var kept = SftTaper.Of(series.Window).Beta > LeastTaper ? 1 : KernelShare(frequency * layout.Data.SftDuration % 1);
            responses[slot] = new(kept, kept);
        }

        return responses;
    }

    // The sum of sinc^2 over the kernel's bins: one, less the two tails as integrals.
    private static double KernelShare(double fraction)
    {
        var tails = 1 / (TemplateBounds.BinsBelow + 0.5 + fraction) + 1 / (TemplateBounds.BinsAbove + 0.5 - fraction);
        return 1 - Math.Pow(Math.Sin(Math.PI * fraction) / Math.PI, 2) * tails;
    }
}
