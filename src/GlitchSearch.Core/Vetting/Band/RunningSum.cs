namespace GlitchSearch.Vetting;

/// <summary>Cumulative sums.</summary>
internal static class RunningSum
{
    /// <summary>For each term, the sum of those up to and with it.</summary>
    public static double[] Of(IEnumerable<double> terms)
    {
        double[] sums = [.. terms];
        for (var i = 1; i < sums.Length; i++)
        {
            sums[i] += sums[i - 1];
        }

        return sums;
    }
}
