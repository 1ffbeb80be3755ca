using System.Numerics;

namespace GlitchSearch.Vetting;

/// <summary>How much each SFT counts in a fit, beyond its noise level.</summary>
/// <param name="Factors">A factor for each slot, such as zero for a detector that is left out.</param>
/// <param name="Lines">The weights that keep lines out; null to let them count in full.</param>
internal sealed record SlotWeights(float[] Factors, LineMap? Lines)
{
    /// <summary>Within this many bins of <see cref="Explained"/>, its weights stand for those of the lines.</summary>
    public const double ExplainedReach = 0.5;

    /// <summary>A fit's position in bins at each slot, and the weight that the power which it leaves over gives there.</summary>
    public (double[] Positions, float[] Weights)? Explained { get; init; }

    /// <summary>The weights with all detectors but one, by index, left out.</summary>
    public SlotWeights Only(OutlierData data, int detector) => Keeping(data, each => each == detector);

    /// <summary>The weights with one detector, by index, left out.</summary>
    public SlotWeights Without(OutlierData data, int detector) => Keeping(data, each => each >= 0 && each != detector);

    /// <summary>The weights under which a fit's own power no longer counts as a line. Listed lines stay out.</summary>
    public SlotWeights Beside(Fitter fitter, TrackFit fit)
    {
        var nodes = fitter.Nodes;
        var kernel = fitter.Demodulator.Kernel;
        var positions = fitter.Demodulator.Positions(fit.Template);
        kernel.DemodulateInPhase(fit.Template);
        var (ofA, ofB) = fit.Amplitudes;
        var power = new double[positions.Length];
        for (var node = 0; node < nodes.Count; node++)
        {
            var window = fit.Cover.Weight(nodes, node);
            for (var slot = nodes.Slots[node]; slot < nodes.Slots[node + 1]; slot++)
            {
                var left = new Complex(kernel.Re[slot], kernel.Im[slot]) - window * (kernel.A[slot] * ofA + kernel.B[slot] * ofB);
                power[slot] = left.Real * left.Real + left.Imaginary * left.Imaginary;
            }
        }

        var weights = new float[positions.Length];
        foreach (var slots in fitter.Data.DetectorSlots)
        {
            var leftOver = LineMap.WeightsOf([.. slots.Select(slot => power[slot] / fitter.Data.NoisePower(slot))]);
            foreach (var (slot, weight) in slots.Zip(leftOver))
            {
                weights[slot] = Lines?.At(slot, positions[slot]) == 0 ? 0 : weight;
            }
        }

        return this with { Explained = (positions, weights) };
    }

    private SlotWeights Keeping(OutlierData data, Func<int, bool> isKept) => this with
    {
        Factors = [.. Factors.Select((factor, slot) => isKept(data.Layout.Sfts[slot].Detector) ? factor : 0)],
    };
}
