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

    /// <summary>The sums of each stretch between glitches or, without glitches, of each of so many equal segments.</summary>
    public SegmentSums[] Sums(Template template, int segments = 1)
    {
        var (layout, sky) = (data.Layout, new SkyFrame(template.Sky));
        var sums = new SegmentSums[template.Glitches.Count > 0 ? template.Glitches.Count + 1 : segments];
        double[][] spins = [.. Enumerable.Range(0, template.Glitches.Count + 1).Select(k => template.SpinsAfter(k, template.ReferenceTime))];
        double[] constants = [.. spins.Select((_, k) => template.CyclesAfter(k))];
        var stretch = 0;
        for (var slot = 0; slot < layout.SlotCount; slot++)
        {
            if (layout.Sfts[slot].Detector < 0)
            {
                continue;
            }

            var time = layout.Times[slot];
            while (stretch < template.Glitches.Count && template.Glitches[stretch].Time <= time)
            {
                stretch++;
            }

            var (delay, rate) = _states[slot].Timing(sky);
            var tau = time - template.ReferenceTime + delay;
            var phase = Taylor.Cycles(spins[stretch], tau) + constants[stretch];
            var kappa = layout.Data.SftDuration * (1 + rate) * Taylor.Frequency(spins[stretch], tau);

            Complex z = 0;
            var nearest = (int)Math.Floor(kappa);
            for (var k = nearest - TemplateBounds.BinsBelow; k <= nearest + TemplateBounds.BinsAbove; k++)
            {
                z += (k % 2 == 0 ? 1 : -1) * data[slot, k] * MathNet.Numerics.Trig.Sinc(kappa - k);
            }

            z *= Complex.FromPolarCoordinates(1, -Math.Tau * (phase - Math.Floor(phase)));

            var (a, b) = _states[slot].Antenna(sky);
            (a, b) = (a * data.RootWeights[slot], b * data.RootWeights[slot]);
            var segment = template.Glitches.Count > 0 ? stretch : (int)((time - layout.Data.StartTime) * segments / layout.Data.Duration);
            sums[segment] += new SegmentSums(a * z, b * z, new(a * a, b * b, a * b));
        }

        return sums;
    }

    public double TwoF(Template template, int segments = 1) => Sums(template, segments).Sum(s => s.TwoF);
}
