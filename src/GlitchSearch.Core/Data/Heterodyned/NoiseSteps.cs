using System.Runtime.CompilerServices;

namespace GlitchSearch.Data;

/// <summary>
/// Fits a noise level that changes in steps: the best partition by dynamic programming, as in Bayesian blocks (Scargle et
/// al. 2013). Steady noise gets long steps and so a precise level; a burst or a drift gets short ones.
/// </summary>
internal static class NoiseSteps
{
    // A step begins at a gap or at a multiple of this many samples, and holds at least as many.
    private const int CellLength = 5;

    // A level from 1000 samples is good to 3 %, which costs 0.1 % of the signal's power; longer steps would gain nothing.
    private const int MostCells = 200;

    // What a further step must add to the log-likelihood. Steady noise gains as much about once in some thousand samples.
    private const double StepCost = 7;

    // A cut is put where chance makes the levels differ most. In simulations of steady and of drifting noise, that costs
    // the steps on both sides as much as two more levels each.
    private const double CutAllowance = 4;

    /// <summary>The variance of each sample.</summary>
    /// <param name="powers">The squared modulus of each sample's noise, which is exponentially distributed.</param>
    /// <param name="follows">Whether a sample comes straight after the one before it.</param>
    /// <param name="context">Progress and cancellation.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Fit(double[] powers, Func<int, bool> follows, RunContext context)
    {
        var edges = CellEdges(powers.Length, follows);
        var cells = edges.Length - 1;
        double[] cellPowers = [.. Enumerable.Range(0, cells).Select(cell => powers[edges[cell]..edges[cell + 1]].Sum())];

        // Keeps the level of a run of equal samples above zero.
        var floor = Math.Max(1e-12 * cellPowers.Sum() / powers.Length, 1e-200);

        // scores[end] is the best log-likelihood of the cells before end, whose last step begins at starts[end].
        var scores = new double[cells + 1];
        var starts = new int[cells + 1];
        for (var end = 1; end <= cells; end++)
        {
            context.Report("Estimating the noise", (double)end / cells);
            scores[end] = double.NegativeInfinity;
            var sum = floor;
            for (var start = end - 1; start >= Math.Max(0, end - MostCells); start--)
            {
                sum += cellPowers[start];
                var count = edges[end] - edges[start];
                var score = scores[start] - count * Math.Log(sum / count) - StepCost;
                if (count >= CellLength && score > scores[end])
                {
                    scores[end] = score;
                    starts[end] = start;
                }
            }
        }

        var variances = new double[powers.Length];
        for (var end = cells; end > 0; end = starts[end])
        {
            // A sum weighted by 1 / v should have the variance that its weights claim: E[1 / v^2] sigma^2 = E[1 / v].
            // Levels that came out low by chance weigh most, and for a level from n samples 1 + 2 / n makes up for that.
            var cuts = (starts[end] > 0 ? 1 : 0) + (end < cells ? 1 : 0);
            var count = edges[end] - edges[starts[end]];
            var sum = floor + cellPowers[starts[end]..end].Sum();
            variances.AsSpan(edges[starts[end]], count).Fill(sum / count * (1 + (2 + CutAllowance * cuts) / count));
        }

        return variances;
    }

    private static int[] CellEdges(int count, Func<int, bool> follows)
    {
        List<int> edges = [0];
        for (var i = 1; i < count; i++)
        {
            if (i - edges[^1] == CellLength || !follows(i))
            {
                edges.Add(i);
            }
        }

        return [.. edges, count];
    }
}
