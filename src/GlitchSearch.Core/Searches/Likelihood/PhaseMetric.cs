using System.Runtime.CompilerServices;
using GlitchSearch.Astronomy;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>
/// The metric of the statistic: the covariance of the phase's derivatives within each stretch, averaged over the SFTs.
/// A free phase jump removes each stretch's mean just as separate amplitudes do, so it serves the coherent statistic too.
/// </summary>
internal static class PhaseMetric
{
    // Some thousand SFTs, evenly spread, give the covariances to a part in a million.
    private const int MostSlots = 4096;

    /// <summary>The metric over some of a map's parameters at the given values. For an epoch it holds only the smooth part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[,] At(SftLayout layout, ParameterMap map, double[] values, int[] indices)
    {
        var n = indices.Length;
        int[] edges = map.GlitchCount == 0
            ? layout.EqualSegments(map.Space.Segments)
            : [0, .. Enumerable.Range(0, map.GlitchCount).Select(g => layout.SlotAt(values[map.TimeIndex(g)])), layout.SlotCount];
        var gradient = new Gradient(layout, map, values, indices);
        var stride = Math.Max(1, layout.SlotCount / Math.Max(MostSlots, 64 * edges.Length)) | 1;
        var metric = new double[n, n];
        double[] mean = new double[n], step = new double[n];
        var total = 0;
        for (var k = 0; k < edges.Length - 1; k++)
        {
            var count = 0;
            for (var slot = edges[k] + stride / 2; slot < edges[k + 1]; slot += stride)
            {
                // Two Gauss points stand for the length of the SFT. The update is Welford's.
                for (var side = -1; side <= 1 && layout.Sfts[slot].Detector >= 0; side += 2)
                {
                    gradient.At(slot, side * layout.Data.SftDuration / Math.Sqrt(12), k, step);
                    count++;
                    for (var i = 0; i < n; i++)
                    {
                        step[i] -= count == 1 ? mean[i] = step[i] : mean[i];
                        mean[i] += step[i] / count;
                        for (var j = 0; j <= i; j++)
                        {
                            metric[i, j] += step[i] * step[j] * (count - 1) / count;
                        }
                    }
                }
            }

            total += count;
        }

        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                metric[j, i] = metric[i, j] /= Math.Max(1, total);
            }
        }

        return metric;
    }

    /// <summary>
    /// What an epoch wrong by <paramref name="shift"/> seconds costs, averaged over the day. The data in between follows the wrong
    /// frequency: the loss is cubic in the shift while that data stays in phase, and linear once it does not.
    /// </summary>
    public static double EpochMismatch(SftLayout layout, double jump, double shift)
    {
        var live = Math.Min(layout.Data.Duration, layout.Data.Series.Average(s => s.Count) * layout.Data.SftDuration);
        return 2 * Math.Abs(shift) / live * Math.Min(1.22, Math.Pow(Math.Tau * jump * shift, 2) / 6);
    }

    /// <summary>For each free parameter, the offset that costs at most <paramref name="mismatch"/> anywhere in the prior.</summary>
    public static double[] Reach(SftLayout layout, ParameterMap map, double mismatch)
    {
        var worst = new double[map.Free.Length];
        foreach (var values in Extremes(map))
        {
            var metric = At(layout, map, values, map.Free);
            for (var i = 0; i < worst.Length; i++)
            {
                worst[i] = Math.Max(worst[i], metric[i, i]);
            }
        }

        return [.. map.Free.Select((index, i) => map.Parameters[index].Kind == ParameterKind.GlitchTime ? EpochReach(index, worst[i]) : Math.Sqrt(mismatch / worst[i]))];

        double EpochReach(int index, double smooth)
        {
            var (jump, span) = (Largest(map.Priors[index + 1]), layout.Data.Duration);
            double Excess(double shift) => EpochMismatch(layout, jump, shift) + smooth * shift * shift - mismatch;
            return Excess(span) <= 0 ? span : MathNet.Numerics.RootFinding.Bisection.FindRoot(Excess, 0, span, 1e-6, 200);
        }
    }

    private static double Largest(Sampling.Prior prior) => Math.Abs(prior.Minimum) > Math.Abs(prior.Maximum) ? prior.Minimum : prior.Maximum;

    // The largest jumps, and the epochs that make each stretch in turn as long as it can be.
    private static IEnumerable<double[]> Extremes(ParameterMap map) => Enumerable.Range(0, map.GlitchCount + 1).Select(longest =>
    {
        var values = map.Medians();
        for (var i = 0; i < values.Length; i++)
        {
            var (parameter, prior) = (map.Parameters[i], map.Priors[i]);
            values[i] = parameter.Kind switch
            {
                ParameterKind.Jump => Largest(prior),
                ParameterKind.GlitchTime => Math.Max(parameter.Glitch > 0 ? values[map.TimeIndex(parameter.Glitch - 1)] : 0, parameter.Glitch < longest ? prior.Minimum : prior.Maximum),
                ParameterKind.Delta => Math.Clamp(0, prior.Minimum, prior.Maximum),
                _ => values[i],
            };
        }

        return values;
    });

    /// <summary>The derivatives of the phase, in radians per unit of each parameter.</summary>
    private sealed class Gradient(SftLayout layout, ParameterMap map, double[] values, int[] indices)
    {
        private readonly double _frequency = Taylor.Frequency(values.AsSpan(0, map.AlphaIndex), layout.MidTime - map.Space.ReferenceTime);
        private readonly Vector3D _east = Math.Cos(values[map.AlphaIndex + 1]) * new SkyFrame(values[map.AlphaIndex] + Math.PI / 2, 0).Direction;
        private readonly Vector3D _north = new SkyFrame(values[map.AlphaIndex], values[map.AlphaIndex + 1] + Math.PI / 2).Direction;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void At(int slot, double offset, int stretch, Span<double> result)
        {
            var time = layout.Times[slot] + offset;
            for (var i = 0; i < result.Length; i++)
            {
                var parameter = map.Parameters[indices[i]];
                result[i] = Math.Tau * parameter.Kind switch
                {
                    ParameterKind.Spin => Power(time - map.Space.ReferenceTime, parameter.Order + 1),
                    ParameterKind.Alpha => _frequency * _east.Dot(layout.Position(slot) + offset * layout.Velocity(slot)),
                    ParameterKind.Delta => _frequency * _north.Dot(layout.Position(slot) + offset * layout.Velocity(slot)),
                    _ when stretch <= parameter.Glitch => 0,
                    ParameterKind.Jump => Power(time - values[map.TimeIndex(parameter.Glitch)], parameter.Order + 1),
                    _ => -Taylor.Frequency(map.Jumps(values, parameter.Glitch), time - values[indices[i]]),
                };
            }
        }

        private static double Power(double dt, int order)
        {
            var term = dt;
            for (var k = 2; k <= order; k++)
            {
                term *= dt / k;
            }

            return term;
        }
    }
}
