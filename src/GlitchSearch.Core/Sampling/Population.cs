using System.Runtime.CompilerServices;

namespace GlitchSearch.Sampling;

/// <summary>Points of the unit cube with their log-likelihoods.</summary>
internal sealed class Population(int count, int dimension)
{
    public int Count => LnLikelihoods.Length;

    public int Dimension { get; } = dimension;

    /// <summary>The coordinates, point after point.</summary>
    public double[] Points { get; } = new double[count * dimension];

    public double[] LnLikelihoods { get; } = new double[count];

    /// <summary>The index of the most likely point.</summary>
    public int Best => Array.IndexOf(LnLikelihoods, LnLikelihoods.Max());

    public Span<double> this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Points.AsSpan(index * Dimension, Dimension);
    }

    public static Population FromPrior(
        ITarget target, Func<ILikelihood> likelihood, int count, ref RandomStream random, RunContext? context = null)
    {
        var population = new Population(count, target.Dimension);
        for (var i = 0; i < count; i++)
        {
            target.DrawPrior(ref random, population[i]);
        }

        context ??= RunContext.Default.Inner;
        context.For(count, likelihood, (i, own) => population.LnLikelihoods[i] = own.LnLikelihood(population[i]));
        return population;
    }

    public static Population Join(IReadOnlyList<Population> parts)
    {
        var joined = new Population(parts.Sum(p => p.Count), parts[0].Dimension);
        var next = 0;
        foreach (var part in parts)
        {
            part.Points.CopyTo(joined.Points, next * part.Dimension);
            part.LnLikelihoods.CopyTo(joined.LnLikelihoods, next);
            next += part.Count;
        }

        return joined;
    }

    /// <summary>A copy of some consecutive points.</summary>
    public Population Slice(int first, int length)
    {
        var part = new Population(length, Dimension);
        Array.Copy(Points, first * Dimension, part.Points, 0, part.Points.Length);
        Array.Copy(LnLikelihoods, first, part.LnLikelihoods, 0, length);
        return part;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsInsideCube(ReadOnlySpan<double> point)
    {
        var inside = true;
        foreach (var x in point)
        {
            inside &= (x > 0) & (x < 1);
        }

        return inside;
    }

    /// <summary>Gives the first <paramref name="count"/> points their log-likelihoods, one by one.</summary>
    public void Evaluate(ILikelihood likelihood, int count)
    {
        for (var i = 0; i < count; i++)
        {
            LnLikelihoods[i] = likelihood.LnLikelihood(this[i]);
        }
    }

    /// <summary>A loop; for a few coordinates it beats the library's copy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(ReadOnlySpan<double> point, Span<double> target)
    {
        for (var i = 0; i < point.Length; i++)
        {
            target[i] = point[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int index, Population source, int from)
    {
        Copy(source[from], this[index]);
        LnLikelihoods[index] = source.LnLikelihoods[from];
    }

    /// <summary>So many points, each about as often as its weight says (systematic resampling), in random order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Population Resample(ReadOnlySpan<double> lnWeights, int size, ref RandomStream random)
    {
        var result = new Population(size, Dimension);
        var lnTotal = LogSum.Of(lnWeights);
        var offset = random.NextDouble();
        var source = -1;
        var reached = 0.0;
        for (int i = 0, chosen = 0; i < size; i++)
        {
            while (reached < (i + offset) / size && source + 1 < Count)
            {
                reached += Math.Exp(lnWeights[++source] - lnTotal);
                chosen = lnWeights[source] > double.NegativeInfinity ? source : chosen;
            }

            var place = random.Next(i + 1);
            result.Set(i, result, place);
            result.Set(place, this, chosen);
        }

        return result;
    }
}
