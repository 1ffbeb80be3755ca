using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>
/// The metric of the statistic: the covariance of the phase's derivatives within each part of the data, averaged over the SFTs.
/// A free phase jump removes each part's mean just as separate amplitudes do, so it serves the coherent statistic too.
/// </summary>
internal static class PhaseMetric
{
    // Some thousand SFTs, evenly spread, give the covariances to a part in a million.
    private const int MostSlots = 4096;

    /// <summary>The metric over some of a map's parameters at the given values. For an edge it holds only the smooth part.</summary>
    public static double[,] At(SftLayout layout, ParameterMap map, double[] values, int[] indices, int mostSlots = MostSlots)
    {
        var partition = new TimePartition(layout, map.Space.Segments, map.GlitchCount);
        partition.Cut(map.Model, values);
        var parts = partition.Parts;
        var window = map.Model.WindowAt(values);
        var gradient =
            new PhaseGradient(map.ToTemplate(values), [.. indices.Select(index => map.Parameters[index])], map.Model.HasAscendingNode);
        var stride = Math.Max(1, (parts[^1].To - parts[0].From) / Math.Max(mostSlots, 64 * (parts.Length + 1))) | 1;

        // Two Gauss points stand for the length of the SFT.
        var gaussOffset = layout.Data.SftDuration / Math.Sqrt(12);
        var covariance = new PooledCovariance(indices.Length);
        var derivatives = new double[indices.Length];
        foreach (var part in parts)
        {
            covariance.BeginGroup();
            for (var slot = part.From + stride / 2; slot < part.To; slot += stride)
            {
                var power = window.Shape == TransientWindow.Exponential
                    ? Math.Exp(2 * (window.Start - layout.Times[slot]) / window.Duration)
                    : 1;
                for (var side = -1; side <= 1 && layout.Sfts[slot].Detector >= 0; side += 2)
                {
                    var offset = side * gaussOffset;
                    gradient.At(layout.Times[slot] + offset, layout.Position(slot) + offset * layout.Velocity(slot), part.Glitches,
                        derivatives);
                    covariance.Add(derivatives, power);
                }
            }
        }

        return covariance.Result();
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

    /// <summary>
    /// What a window's start or duration wrong by <paramref name="shift"/> seconds costs at most: the share of the signal
    /// that is cut off, which for an exponential window is twice as dense at its start as the duration suggests.
    /// </summary>
    public static double WindowMismatch(in WindowValues window, double shift) =>
        Math.Abs(shift) / window.Duration * (window.Shape == TransientWindow.Exponential ? 2 : 1);

    /// <summary>The whole frequency jump of a glitch at its epoch, decays included.</summary>
    public static double WholeJump(PhaseModel model, double[] values, int glitch) =>
        values[model.TimeIndex(glitch) + 1] + values[model.DecayIndices(glitch)].Where((_, k) => k % 2 == 0).Sum();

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

        double[] largest = [.. map.Priors.Select(Largest)];
        var shortestWindow = map.Model.WindowAt([.. map.Priors.Select(prior => prior.Minimum)]);
        return [.. map.Free.Select((index, i) => map.Parameters[index] switch
        {
            { Kind: ParameterKind.GlitchTime, Glitch: var glitch } => EpochReach(WholeJump(map.Model, largest, glitch), worst[i]),
            { Info.IsEdge: true } => Math.Max(layout.Data.SftDuration / 2, mismatch / WindowMismatch(shortestWindow, 1)),
            _ => Math.Sqrt(mismatch / worst[i]),
        })];

        double EpochReach(double jump, double smooth)
        {
            var span = layout.Data.Duration;
            double Excess(double shift) => EpochMismatch(layout, jump, shift) + smooth * shift * shift - mismatch;
            return Excess(span) <= 0 ? span : MathNet.Numerics.RootFinding.Bisection.FindRoot(Excess, 0, span, 1e-6, 200);
        }
    }

    private static double Largest(Sampling.Prior prior) => new Interval(prior.Minimum, prior.Maximum).Largest;

    // The templates whose phase is the most sensitive: each interval between glitches in turn as long as it can be, and the
    // time scales of decays at both ends and the middle of their range.
    private static IEnumerable<double[]> Extremes(ParameterMap map)
    {
        double[] timeScales = map.Free.Any(index => map.Parameters[index].Kind == ParameterKind.DecayTime) ? [0, 0.5, 1] : [0.5];
        return Enumerable.Range(0, map.GlitchCount + 1).SelectMany(longest => timeScales.Select(scale => Extreme(map, longest, scale)));
    }

    private static double[] Extreme(ParameterMap map, int longest, double timeScale)
    {
        var values = map.Medians();
        double previousEpoch = 0;
        for (var i = 0; i < values.Length; i++)
        {
            var parameter = map.Parameters[i];
            var prior = map.Priors[i];
            values[i] = parameter.Kind switch
            {
                ParameterKind.Jump or ParameterKind.DecayF0 => Largest(prior),
                ParameterKind.DecayTime => prior.Quantile(timeScale),
                ParameterKind.GlitchTime => Math.Max(previousEpoch, parameter.Glitch < longest ? prior.Minimum : prior.Maximum),
                ParameterKind.Delta => Math.Clamp(0, prior.Minimum, prior.Maximum),
                ParameterKind.OrbitAsini or ParameterKind.OrbitEccentricity or ParameterKind.TransientDuration => prior.Maximum,
                ParameterKind.OrbitPeriod => prior.Minimum,
                _ => values[i],
            };
            previousEpoch = parameter.Kind == ParameterKind.GlitchTime ? values[i] : previousEpoch;
        }

        return values;
    }
}
