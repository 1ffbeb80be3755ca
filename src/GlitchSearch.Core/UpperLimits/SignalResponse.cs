using System.Numerics;
using GlitchSearch.Data;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>
/// What a wave of one phase adds to the statistic of each SFT, measured by injecting it. That takes in the noise at its frequency,
/// the SFTs' window and length, and the losses of the kernel. The statistic is linear in the wave, so one injection serves for every
/// orientation and window.
/// </summary>
internal sealed class SignalResponse
{
    // A whitened bin of Gaussian noise exceeds this once in 20,000; a line must not count as noise.
    private const double MostBinPower = 10;

    private readonly SftLayout _layout;
    private readonly AntennaMatrix[] _matrices;

    // z per unit of strain and of weighted antenna pattern.
    private readonly Complex[] _gains;

    /// <summary>Injects the wave about as loud as it is at the limit, where the running median feels it as it will then.</summary>
    /// <param name="source">The data.</param>
    /// <param name="template">The wave's phase, and the window that sets its loudness.</param>
    /// <param name="noise">The assumed noise level, if any.</param>
    /// <param name="snrSquared">The squared signal-to-noise ratio within that window.</param>
    /// <param name="context">Threads and cancellation.</param>
    public SignalResponse(BandSource source, Template template, NoiseLevels? noise, double snrSquared, RunContext context)
    {
        context = context with { Progress = null };
        var steady = new Template(template) { Transient = null, PhaseOffset = 0 };
        var bounds = TemplateBounds.Of(steady);
        var outline = source.Outline;
        var data = InjectionBand.Load(source, InjectionBand.Of(bounds, (outline.StartTime, outline.EndTime), outline.SftDuration), context);
        Kernel Demodulated(SftData sfts)
        {
            var kernel = Kernel.Create(WhitenedData.For(new(sfts, context), noise, bounds, context));
            kernel.DemodulateInPhase(steady);
            return kernel;
        }

        var clean = Demodulated(data);
        _layout = clean.Data.Layout;
        _matrices = [.. Enumerable.Range(0, _layout.SlotCount).Select(slot => clean.Term(slot).Matrix)];

        // A circular wave has no null in any SFT.
        var inWindow = _matrices.Zip(_layout.Times, (matrix, time) => (matrix.A + matrix.B) * Math.Pow(template.Transient?.Weight(time) ?? 1, 2));
        var power = Math.Max(inWindow.Sum(), _matrices.Max(matrix => matrix.A + matrix.B));
        var wave = new Signal(steady, new(Math.Sqrt(snrSquared / (2 * power)) / clean.Data.Gain, CosIota: 1));
        var injected = Demodulated(Simulator.Inject(data, wave, context));
        var (ofA, ofB) = wave.Amplitude.Coefficients();
        Complex Gain(int slot) => clean.Data.RootWeights[slot] == 0
            ? 0
            : new Complex(injected.Re[slot] - clean.Re[slot], injected.Im[slot] - clean.Im[slot]) / (clean.A[slot] * ofA + clean.B[slot] * ofB);

        _gains = [.. Enumerable.Range(0, _layout.SlotCount).Select(Gain)];
        (NoiseVariance, InverseSn) = MeasureNoise(clean.Data, steady);
        Warnings =
        [
            .. injected.Data.Layout.Data.Warnings.Intersect([SftTaper.UnknownWarning]),
            .. DataWarnings.For(clean.Data, bounds, noise is not null),
        ];
    }

    /// <summary>The variance of z in noise, by which chi-squared is scaled: 1, but for the kernel and errors of the noise level.</summary>
    public double NoiseVariance { get; }

    /// <summary>The mean of 1 / Sn over the SFTs.</summary>
    public double InverseSn { get; }

    public string[] Warnings { get; }

    /// <summary>The matrix whose <see cref="AntennaMatrix.SnrSquared"/> is the 2F that a wave adds, for any orientation.</summary>
    /// <param name="actual">The wave's window.</param>
    /// <param name="searched">The template's window.</param>
    /// <param name="segments">The equal segments whose 2F are summed.</param>
    public AntennaMatrix Power(Transient? actual, Transient? searched, int segments)
    {
        var edges = _layout.EqualSegments(segments);
        var (first, last) = searched is null ? (0, _layout.SlotCount) : (_layout.SlotAt(searched.Start), _layout.SlotAt(searched.End));
        var half = _layout.Data.SftDuration / 2;
        AntennaMatrix power = default;
        for (var segment = 0; segment < segments; segment++)
        {
            // The sums of a wave that has only the pattern a, and of one that has only b.
            SegmentSums ofA = default, ofB = default;
            for (var slot = Math.Max(first, edges[segment]); slot < Math.Min(last, edges[segment + 1]); slot++)
            {
                var time = _layout.Times[slot];
                var weight = searched?.Weight(time) ?? 1;
                var gain = _gains[slot] * weight * (actual?.MeanWeight(time - half, time + half) ?? 1);
                var (a, b, c) = _matrices[slot];
                AntennaMatrix matrix = new(weight * weight * a, weight * weight * b, weight * weight * c);
                ofA += new SegmentSums(gain * a, gain * c, matrix);
                ofB += new SegmentSums(gain * c, gain * b, matrix);
            }

            if (!ofA.Matrix.IsDegenerate)
            {
                var both = (ofA with { Fa = ofA.Fa + ofB.Fa, Fb = ofA.Fb + ofB.Fb }).TwoF;
                power += new AntennaMatrix(ofA.TwoF / 2, ofB.TwoF / 2, (both - ofA.TwoF - ofB.TwoF) / 4);
            }
        }

        return power;
    }

    /// <summary>The segments that hold too little data for the statistic, and count 4 whatever the data.</summary>
    public int EmptySegments(int segments) => _layout.EqualSegments(segments) is var edges && segments > 1
        ? edges.Zip(edges.Skip(1)).Count(range => _matrices[range.First..range.Second].Aggregate(default(AntennaMatrix), (x, y) => x + y).IsDegenerate)
        : 0;

    private static (double Variance, double InverseSn) MeasureNoise(WhitenedData whitened, Template template)
    {
        var (layout, data) = (whitened.Layout, whitened.Layout.Data);
        var responses = SftResponse.Of(layout, template);
        double power = 0, kept = 0, weights = 0;
        var count = 0;
        foreach (var slot in Enumerable.Range(0, layout.SlotCount).Where(slot => whitened.RootWeights[slot] > 0))
        {
            var range = whitened.Ranges[slot / SftLayout.Lanes];
            double sum = 0;
            for (var bin = range.First; bin <= range.Last; bin++)
            {
                var value = whitened[slot, bin];
                sum += Math.Min(MostBinPower, value.Real * value.Real + value.Imaginary * value.Imaginary);
            }

            power += sum / range.Count;
            kept += responses[slot].Noise;
            weights += Math.Pow(whitened.RootWeights[slot], 2);
            count++;
        }

        // Heterodyned samples come with their noise, and simulated data may have none.
        power = data.Heterodyne is not null || data.SqrtSn.Contains(0) ? 1 : power / count;

        // The gain is T / 2 times the root of the heaviest weight, and a weight is 2 / (T Sn).
        var heaviest = Math.Pow(2 * whitened.Gain / data.SftDuration, 2) / SftTaper.Of(data.Series[0].Window).Efficiency;
        return (power * kept / count, heaviest * weights / count * data.SftDuration / 2 / power);
    }
}
