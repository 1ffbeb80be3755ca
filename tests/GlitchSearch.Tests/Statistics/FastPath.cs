using GlitchSearch.Sampling;
using GlitchSearch.Searches;

namespace GlitchSearch.Tests.Statistics;

/// <summary>What the tests of every fast path share.</summary>
internal static class FastPath
{
    public static int Cases(int usual) => int.TryParse(Environment.GetEnvironmentVariable("GLITCHSEARCH_PROPERTY_CASES"), out var cases) ? cases : usual;

    public static double Tolerance(double twoF) => 0.001 * twoF + 0.02;

    /// <summary>The bytes that so many templates allocate when they are evaluated a second time.</summary>
    public static long Allocated(SearchModel model, int templates)
    {
        var (likelihood, random) = (model.CreateLikelihood(), new RandomStream(1));
        var points = Population.FromPrior(model, () => likelihood, templates, ref random);
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var i = 0; i < points.Count; i++)
        {
            likelihood.LnLikelihood(points[i]);
        }

        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
