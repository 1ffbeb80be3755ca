using System.Numerics;
using GlitchSearch.Astronomy;
using GlitchSearch.Signals;

namespace GlitchSearch.Statistics;

/// <summary>The F-statistic written as docs/method.md states it, in double precision: the oracle for every fast path.</summary>
internal sealed class PlainKernel(WhitenedData data)
{
    private readonly DetectorState[] _states =
    [
        .. data.Layout.Sfts.Zip(data.Layout.Times, (sft, time) => sft.Detector < 0
            ? default
            : new DetectorState(Detector.Named(data.Layout.Data.Series[sft.Detector].Detector), time, data.Layout.Data.Ephemeris)),
    ];

    /// <summary>The sums of each of so many equal segments, where a glitch cuts its segment in two.</summary>
    public SegmentSums[] Sums(Template template, int segments = 1)
    {
        var layout = data.Layout;
        var sky = new SkyFrame(template.Sky);
        var sums = new SegmentSums[segments + template.Glitches.Count];
        for (var slot = 0; slot < layout.SlotCount; slot++)
        {
            if (layout.Sfts[slot].Detector < 0)
            {
                continue;
            }

            var time = layout.Times[slot];
            var (delay, rate) = _states[slot].Timing(sky);
            var (phase, frequency) = template.Phase(time, delay);
            var kappa = layout.Data.SftDuration * (1 + rate) * frequency;

            Complex z = 0;
            var nearest = (int)Math.Floor(kappa);
            for (var k = nearest - TemplateBounds.BinsBelow; k <= nearest + TemplateBounds.BinsAbove; k++)
            {
                z += (k % 2 == 0 ? 1 : -1) * data[slot, k] * MathNet.Numerics.Trig.Sinc(kappa - k);
            }

            z *= Complex.FromPolarCoordinates(1, -Math.Tau * (phase - Math.Floor(phase)));

            var (a, b) = _states[slot].Antenna(sky);
            var weight = data.RootWeights[slot] * (template.Transient?.Weight(time) ?? 1);
            a *= weight;
            b *= weight;
            var segment = (int)((time - layout.Data.StartTime) * segments / layout.Data.Duration);
            sums[segment + template.GlitchesBy(time)] += new SegmentSums(a * z, b * z, new(a * a, b * b, a * b));
        }

        return sums;
    }

    public double TwoF(Template template, int segments = 1) => Sums(template, segments).Sum(s => s.TwoF);
}
