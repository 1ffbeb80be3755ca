using GlitchSearch.Sampling;

namespace GlitchSearch.Searches;

/// <summary>How finely the parameters that the lattice leaves to its rows must be stepped.</summary>
internal static class RowMetric
{
    /// <summary>The free parameters of the rows, sky first.</summary>
    public static int[] Indices(ParameterMap map) =>
    [
        .. map.Free.Where(i => map.Parameters[i] is { Kind: ParameterKind.Alpha or ParameterKind.Delta } or { Order: > 0 })
            .OrderBy(i => map.Parameters[i].Order > 0),
    ];

    /// <summary>The offset of a row parameter that has mismatch 1 at most, once the frequency has made up for what it can.</summary>
    public static double Unit(SearchModel model, int index)
    {
        var (parameter, space) = (model.Map.Parameters[index], model.Space);
        var standard = new ParameterMap(space.WithoutGlitches(space.Segments) with
        {
            Spins = [.. Enumerable.Range(0, model.Bounds.Terms).Select(k => space.Spins.ElementAtOrDefault(k) ?? Prior.Fixed(0))],
            ReferenceTime = parameter.Kind == ParameterKind.Jump ? model.Layout.MidTime : space.ReferenceTime,
        });
        var own = parameter.Order > 0 ? parameter.Order : standard.AlphaIndex + index - model.Map.AlphaIndex;
        var metric = PhaseMetric.At(model.Layout, standard, standard.Medians(), [0, own]);
        var unit = 1 / Math.Sqrt(Math.Max(metric[1, 1] - metric[0, 1] * metric[0, 1] / metric[0, 0], 1e-12 * metric[1, 1]));

        // The frequency can make up for no more than the width of its prior; antenna patterns change over a radian.
        var (frequency, perHertz) = parameter.Kind == ParameterKind.Jump
            ? (space.Glitches[parameter.Glitch].Jumps[0], 1 / Blur(model, index, 1))
            : (space.Spins[0], Math.Abs(metric[0, 0] / metric[0, 1]));
        var limit = Math.Max(frequency.Width / 2, 1 / Math.Sqrt(metric[0, 0])) * perHertz;
        return Math.Min(Math.Min(unit, limit), parameter.Order > 0 ? double.PositiveInfinity : 0.5);
    }

    /// <summary>How far a change in a row parameter can move the frequency at mid-span of the stretches that it governs.</summary>
    public static double Blur(SearchModel model, int index, double change)
    {
        var parameter = model.Map.Parameters[index];
        var lever = parameter.Kind == ParameterKind.Jump ? model.Data.Duration / 2 : Math.Abs(model.Layout.MidTime - model.Space.ReferenceTime);
        return parameter.Order == 0 ? 0 : change * Math.Pow(lever, parameter.Order) / MathNet.Numerics.SpecialFunctions.Factorial(parameter.Order);
    }

    /// <summary>The blur from all row parameters of one kind, given the width of each.</summary>
    public static double Blur(SearchModel model, ParameterKind kind, int[] indices, IEnumerable<double> widths) =>
        indices.Zip(widths).Where(p => model.Map.Parameters[p.First].Kind == kind).Sum(p => Blur(model, p.First, p.Second / 2));
}
