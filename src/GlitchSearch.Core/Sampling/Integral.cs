using MathNet.Numerics.Statistics;

namespace GlitchSearch.Sampling;

/// <summary>What is known of a posterior before it is integrated: its rough shape, and the height of its highest peak.</summary>
internal sealed record PosteriorApproximation(StudentMixture Guide, double MostLnLikelihood);

/// <summary>An estimate of the prior mean of a likelihood.</summary>
/// <param name="Ln">Its logarithm.</param>
/// <param name="Error">The standard error of that.</param>
/// <param name="MostLnLikelihood">The highest point met.</param>
/// <param name="Ladder">The mean log-likelihood at each inverse temperature, for thermodynamic integration.</param>
internal sealed record Integral(double Ln, double Error, double MostLnLikelihood, (double Beta, double Mean)[] Ladder)
{
    /// <summary>The number of independent runs behind an estimate; their scatter is its error.</summary>
    public const int Runs = 8;

    /// <summary>Makes the runs, or takes those that a checkpoint holds, and combines them.</summary>
    public static Integral Replicate(RunContext context, string activity, Func<string> key, Func<int, Action<double>, Integral> run)
    {
        var runs = new Integral[Runs];
        var progress = new double[Runs];
        context.For(Runs, r =>
        {
            var own = context.Checkpoints is null ? "" : Invariant($"{key()} {activity} {r}");
            runs[r] = context.Checkpoints?.Load(own) is { } saved ? Unpack(saved) : run(r, fraction =>
            {
                progress[r] = Math.Clamp(fraction, progress[r], 1);
                context.Report(activity, progress.Average());
            });
            progress[r] = 1;
            context.Checkpoints?.Save(own, StateBytes.Pack(new[] { runs[r].Ln, runs[r].Error, runs[r].MostLnLikelihood }, runs[r].Ladder));
        });

        // Each run is unbiased in the evidence itself, not in its logarithm.
        double[] values = [.. runs.Select(r => r.Ln)];
        var scatter = Math.Max(values.StandardDeviation(), runs.Select(r => r.Error).RootMeanSquare());
        var ln = LogSum.Of(values) - Math.Log(Runs);
        var error = double.Hypot(scatter / Math.Sqrt(Runs), ln - values.Mean());
        var typical = runs.MinBy(r => Math.Abs(r.Ln - ln))!;
        return new(ln, error, runs.Max(r => r.MostLnLikelihood), typical.Ladder);
    }

    private static Integral Unpack(byte[] saved)
    {
        var numbers = new double[3];
        var ladder = new (double, double)[Math.Max(0, saved.Length - 24) / 16];
        StateBytes.Unpack(saved, numbers, ladder);
        return new(numbers[0], numbers[1], numbers[2], ladder);
    }
}
