using GlitchSearch.Sampling;

namespace GlitchSearch.Searches;

/// <summary>How finely the parameters that the lattice leaves to its slices must be stepped.</summary>
internal static class SliceMetric
{
    /// <summary>
    /// The free parameters of the slices, those of the pointing first. The lattice itself covers F0, DeltaF0 and the epochs,
    /// but a slice also needs a rough epoch for a decay to start from.
    /// </summary>
    public static int[] Indices(ParameterMap map)
    {
        bool IsOfSlice(Parameter parameter) => parameter.Kind switch
        {
            ParameterKind.Spin or ParameterKind.Jump => parameter.Order > 0,
            ParameterKind.GlitchTime => map.Model.IndexOf(ParameterKind.DecayF0, 0, parameter.Glitch) >= 0,
            _ => parameter.Kind != ParameterKind.PhaseJump,
        };
        return [.. map.Free.Where(i => IsOfSlice(map.Parameters[i])).OrderBy(i => !map.Parameters[i].Info.IsPointing)];
    }

    /// <summary>True for a time scale, which is stepped by factors.</summary>
    public static bool IsLogarithmic(Parameter parameter) => parameter.Kind is ParameterKind.DecayTime or ParameterKind.TransientDuration;

    /// <summary>
    /// The offset of a slice's parameter, or of its logarithm, that has mismatch 1 at most once the frequency has made up for
    /// what it can.
    /// </summary>
    public static double Unit(SearchModel model, int index)
    {
        var parameter = model.Map.Parameters[index];
        switch (parameter.Kind)
        {
            case ParameterKind.TransientDuration:
                return 1;
            case ParameterKind.TransientStart:
                return GeometricMiddle(model.Space.PriorOf(ParameterKind.TransientDuration)!) / 2;
            case ParameterKind.GlitchTime or ParameterKind.DecayF0 or ParameterKind.DecayTime:
                return OfDecay(model, index);
            default:
                // Antenna patterns change over a radian of the sky, and so does the shape of an orbit.
                var isAngle = parameter.Unit == "rad";
                return Math.Min(OfSmooth(model, parameter, index), isAngle ? 0.5 : double.PositiveInfinity);
        }
    }

    /// <summary>How far a change in a slice's parameter can move the frequency at mid-span of the intervals that it governs.</summary>
    public static double Blur(SearchModel model, int index, double change)
    {
        var parameter = model.Map.Parameters[index];
        var lever = parameter.Kind == ParameterKind.Jump
            ? model.Data.Duration / 2
            : Math.Abs(model.Layout.MidTime - model.Space.ReferenceTime);
        return parameter.Order == 0
            ? 0
            : change * Math.Pow(lever, parameter.Order) / MathNet.Numerics.SpecialFunctions.Factorial(parameter.Order);
    }

    /// <summary>The blur from all of a slice's parameters of one kind, given the width of each.</summary>
    public static double Blur(SearchModel model, ParameterKind kind, int[] indices, IEnumerable<double> widths) =>
        indices.Zip(widths).Where(p => model.Map.Parameters[p.First].Kind == kind).Sum(p => Blur(model, p.First, p.Second / 2));

    private static double GeometricMiddle(Prior prior) => Math.Sqrt(prior.Minimum * prior.Maximum);

    // A jump in a derivative is stepped like that derivative in a signal without glitches, which is the worst case.
    private static double OfSmooth(SearchModel model, Parameter parameter, int index)
    {
        var space = model.Space;
        var isJump = parameter.Kind == ParameterKind.Jump;
        var standard = new ParameterMap(space.WithoutGlitches(space.Segments) with
        {
            Spins = [.. Enumerable.Range(0, model.Bounds.Terms).Select(k => space.Spins.ElementAtOrDefault(k) ?? Prior.Fixed(0))],
            ReferenceTime = isJump ? model.Layout.MidTime : space.ReferenceTime,
        });
        var own = standard.Model.IndexOf(isJump ? ParameterKind.Spin : parameter.Kind, parameter.Order);
        var metric = PhaseMetric.At(model.Layout, standard, standard.Medians(), [0, own]);
        return isJump
            ? BesideFrequency(metric, space.Glitches[parameter.Glitch].Jumps[0], 1 / Blur(model, index, 1))
            : BesideFrequency(metric, space.Spins[0], Math.Abs(metric[0, 0] / metric[0, 1]));
    }

    // At the largest decays, and at the worst of three time scales.
    private static double OfDecay(SearchModel model, int index)
    {
        var map = model.Map;
        var parameter = map.Parameters[index];
        var jump = map.TimeIndex(parameter.Glitch) + 1;
        var values = map.Centre();
        var unit = double.PositiveInfinity;
        foreach (var power in (double[])[0, 0.5, 1])
        {
            var (first, count) = map.Model.DecayIndices(parameter.Glitch).GetOffsetAndLength(values.Length);
            for (var size = first; size < first + count; size += 2)
            {
                var time = map.Priors[size + 1];
                values[size] = new Statistics.Interval(map.Priors[size].Minimum, map.Priors[size].Maximum).Largest;
                values[size + 1] = time.Minimum * Math.Pow(time.Maximum / time.Minimum, power);
            }

            var metric = PhaseMetric.At(model.Layout, map, values, [jump, index]);
            var offset = BesideFrequency(metric, map.Priors[jump], Math.Abs(metric[0, 0] / metric[0, 1]));
            unit = Math.Min(unit, IsLogarithmic(parameter) ? offset / values[index] : offset);
        }

        return unit;
    }

    // From the metric over a frequency and the parameter. The frequency can make up for no more than the width of its prior.
    private static double BesideFrequency(double[,] metric, Prior frequency, double perHertz)
    {
        if (!(metric[0, 0] > 0 && metric[1, 1] > 0))
        {
            return double.PositiveInfinity;
        }

        var unit = 1 / Math.Sqrt(Math.Max(metric[1, 1] - metric[0, 1] * metric[0, 1] / metric[0, 0], 1e-12 * metric[1, 1]));
        return Math.Min(unit, Math.Max(frequency.Width / 2, 1 / Math.Sqrt(metric[0, 0])) * perHertz);
    }
}
