namespace GlitchSearch.Searches;

/// <summary>Summarises the probabilities of the points of an axis. Each is spread evenly up to half way to its neighbours.</summary>
internal static class GridPosterior
{
    public static ParameterSummary Summarise(string name, double best, double[] points, double[] probabilities)
    {
        var mean = points[0] + points.Zip(probabilities, (point, probability) => (point - points[0]) * probability).Sum();
        var variance = probabilities.Select((probability, i) =>
            probability * (Math.Pow(points[i] - mean, 2) + Math.Pow(Edge(points, i + 1) - Edge(points, i), 2) / 12)).Sum();
        return new()
        {
            Name = name,
            Best = best,
            Median = Quantile(points, probabilities, 0.5),
            Mean = mean,
            StandardDeviation = Math.Sqrt(variance),
            Lower90 = Quantile(points, probabilities, 0.05),
            Upper90 = Quantile(points, probabilities, 0.95),
            Lower50 = Quantile(points, probabilities, 0.25),
            Upper50 = Quantile(points, probabilities, 0.75),
            AutocorrelationTime = double.NaN,
            EffectiveSampleSize = double.NaN,
            RHat = double.NaN,
        };
    }

    public static double Quantile(double[] points, double[] probabilities, double level)
    {
        for (var i = 0; i < points.Length; i++)
        {
            if (probabilities[i] > level)
            {
                return double.Lerp(Edge(points, i), Edge(points, i + 1), level / probabilities[i]);
            }

            level -= probabilities[i];
        }

        return points[^1];
    }

    /// <summary>Where the cell of a point begins; the cells of the two ends stop at the ends.</summary>
    public static double Edge(double[] points, int index) =>
        (points[Math.Max(0, index - 1)] + points[Math.Min(points.Length - 1, index)]) / 2;
}
