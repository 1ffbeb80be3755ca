namespace GlitchSearch.Statistics;

/// <summary>The points from -1 to 1 at which an expansion is sampled, and what turns the samples into its polynomials.</summary>
internal sealed class ChebyshevNodes
{
    public ChebyshevNodes(ExpansionTerm[] terms)
    {
        var count = terms[0].Length;
        double[] angles = [.. Enumerable.Range(0, count).Select(node => Math.PI * (node + 0.5) / count)];
        Positions = [.. angles.Select(angle => (float)Math.Cos(angle))];

        // The coefficients of each Chebyshev polynomial, by T(n + 1) = 2 x T(n) - T(n - 1).
        var powers = new double[count + 1, count + 1];
        powers[0, 0] = powers[1, 1] = 1;
        for (var order = 2; order < count; order++)
        {
            for (var power = 0; power <= order; power++)
            {
                powers[order, power] = (power > 0 ? 2 * powers[order - 1, power - 1] : 0) - powers[order - 2, power];
            }
        }

        // A term shorter than the first is its Chebyshev series cut short.
        Weights = new float[terms.Length][];
        for (var term = 0; term < terms.Length; term++)
        {
            var length = terms[term].Length;
            Weights[term] = new float[length * count];
            for (var i = 0; i < Weights[term].Length; i++)
            {
                var (place, node) = Math.DivRem(i, count);
                double weight = 0;
                for (var order = 0; order < length; order++)
                {
                    weight += (order == 0 ? 1.0 : 2.0) / count * Math.Cos(order * angles[node]) * powers[order, length - 1 - place];
                }

                Weights[term][i] = (float)weight;
            }
        }
    }

    public float[] Positions { get; }

    /// <summary>For each term, [coefficient][node], with the highest power first.</summary>
    public float[][] Weights { get; }
}
