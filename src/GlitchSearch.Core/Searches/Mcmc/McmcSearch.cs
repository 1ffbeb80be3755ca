using System.Runtime.CompilerServices;
using GlitchSearch.Data;
using GlitchSearch.Sampling;

namespace GlitchSearch.Searches;

/// <summary>The MCMC search of Ashton, Prix and Jones (2018), section 3.4.</summary>
public static class McmcSearch
{
    // A survey this cheap, in nanoseconds, is repeated for each detector as a check.
    private const double QuickSurvey = 1e9;
    private const int Piece = 8192;

    /// <summary>Samples the posterior of a space.</summary>
    public static McmcResult Run(SftData data, SearchSpace space, McmcSettings? settings = null, RunContext? context = null)
    {
        (settings, context) = (settings ?? new(), context ?? RunContext.Default);
        Check(settings, new ParameterMap(space).Free.Length + (space.Coherent ? space.Glitches.Count : 0));
        var landscape = new Landscape(SearchModel.Prepare(data, space, context), context);
        var result = Run(landscape, settings, context);
        return result.Settings.Start == McmcStart.Peak && landscape.Survey!.Nanoseconds < QuickSurvey && LoneDetector.Find(landscape, context) is { } lone
            ? result with { Warnings = [$"{lone.Finding} It has a line, or the detectors are out of phase; search one detector at a time.", .. result.Warnings] }
            : result;
    }

    internal static McmcResult Run(Landscape landscape, McmcSettings settings, RunContext context)
    {
        var model = landscape.Model;
        Check(settings, model.Dimension);
        var (warnings, seed) = (model.Warnings(), Seeds.For(settings.Seed, context, () => Describe(model, settings)));
        settings = settings with { Seed = seed };
        if (settings.Start == McmcStart.Peak && (landscape.Survey is null ? "The prior holds too many frequencies to search it whole, so the walkers started from it at random and may miss the peak. Narrow F0, F1 or DeltaF0." : landscape.Survey.Warning) is { } warning)
        {
            warnings.Add(warning);
            settings = landscape.Survey is null ? settings with { Start = McmcStart.Prior } : settings;
        }

        var (random, count) = (new RandomStream(seed, -1), settings.Walkers * settings.Temperatures);
        var sample = settings.Start == McmcStart.Peak ? landscape.Sample : null;
        var start = sample?.Resample(new double[sample.Count], count, ref random) ?? Population.FromPrior(model, model.CreateLikelihood, count, ref random, context);
        double[] betas = [.. Enumerable.Range(0, settings.Temperatures).Select(t => t == 0 ? 1 : Math.Pow(settings.MinBeta, t / (settings.Temperatures - 1.0)))];
        var sampler = new TemperedEnsemble(model, start, betas, settings.BurnIn + settings.Steps, sample is null ? null : landscape.Hint!.Guide, seed);
        sampler.Run(context, () => Describe(model, settings));

        var (columns, length) = (sampler.Chain, sampler.Chain[0].Length);
        var loudest = Array.IndexOf(columns[^1], columns[^1].Max());
        var (best, twoF) = landscape.Best([[.. columns[..^1].Select(column => column[loudest])]]);
        context.For((length + Piece - 1) / Piece, piece => Convert(model, columns, piece * Piece, Math.Min(length, (piece + 1) * Piece)));
        var chain = new Chain { Walkers = settings.Walkers, BurnIn = settings.BurnIn, Values = columns[..^1], TwoF = columns[^1] };
        var (summary, converged) = PosteriorSummary.Of(model, chain, best, warnings, context);
        return new()
        {
            Data = model.Data,
            Space = model.Space,
            Settings = settings,
            Best = best,
            TwoF = twoF,
            Parameters = model.Coordinates,
            Summary = summary,
            Chain = chain,
            Acceptance = sampler.Acceptance[0],
            SwapAcceptance = sampler.Acceptance[1..],
            Converged = converged,
            Evaluations = (long)count * sampler.Steps,
            Warnings = warnings,
        };
    }

    /// <summary>The posterior of a model without a free parameter: its one template.</summary>
    internal static McmcResult OfOneTemplate(Landscape landscape, McmcSettings settings)
    {
        var (best, twoF) = landscape.Best(Array.Empty<double>());
        return new()
        {
            Data = landscape.Model.Data,
            Space = landscape.Model.Space,
            Settings = settings,
            Best = best,
            TwoF = twoF,
            Parameters = [],
            Summary = [],
            Chain = new() { Walkers = 1, BurnIn = 0, Values = [], TwoF = [twoF] },
            Acceptance = 1,
            SwapAcceptance = [],
            Converged = true,
            Evaluations = 1,
            Warnings = landscape.Model.Warnings(),
        };
    }

    internal static void Check(McmcSettings settings, int dimension)
    {
        if (dimension == 0)
        {
            throw new InputException("Every parameter is fixed, so there is nothing to sample. Give at least one as a range, or use Get-FStatistic.");
        }

        InputException.RequireBetween(settings.Walkers, Math.Max(4, 2 * dimension), 100_000, nameof(settings.Walkers));
        InputException.RequireBetween(settings.Temperatures, 1, 100, nameof(settings.Temperatures));
        InputException.RequireBetween(settings.MinBeta, 1e-12, 1, nameof(settings.MinBeta));
        InputException.RequireBetween(settings.BurnIn, 0, Limits.StoredSamples, nameof(settings.BurnIn));
        InputException.RequireBetween(settings.Steps, 1, Limits.StoredSamples, nameof(settings.Steps));
        if ((settings.BurnIn + settings.Steps + (double)settings.Temperatures) * settings.Walkers * (dimension + 1) > Limits.StoredSamples)
        {
            throw new InputException(Invariant(
                $"Walkers {settings.Walkers} over {settings.BurnIn + settings.Steps} steps of {dimension} parameters would store more than {Limits.StoredSamples} numbers. Give fewer Walkers, BurnIn or Steps."));
        }
    }

    private static string Describe(SearchModel model, McmcSettings s) =>
        Invariant($"mcmc {model.Key} {s.Walkers} {s.Temperatures} {s.MinBeta} {s.BurnIn} {s.Steps} {s.Start} {s.Seed}");

    // Turns the cube into parameters and ln L into 2F where they stand.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Convert(SearchModel model, double[][] columns, int from, int to)
    {
        var (map, free, twoF) = (model.Map, model.Map.Free.Length, columns[^1]);
        var coherent = model.PhaseCount > 0 ? model.CreateEvaluator() : null;
        Span<double> point = stackalloc double[model.Dimension], jumps = stackalloc double[model.PhaseCount];
        for (var i = from; i < to; i++)
        {
            for (var k = 0; coherent is not null && k < point.Length; k++)
            {
                point[k] = columns[k][i];
            }

            twoF[i] = coherent?.TwoFWithPhases(point, jumps) ?? 2 * twoF[i];
            for (var g = 0; g < jumps.Length; g++)
            {
                columns[free + g][i] = jumps[g];
            }
        }

        for (var k = 0; k < free; k++)
        {
            foreach (ref var x in columns[k].AsSpan(from..to))
            {
                x = map.Value(k, x);
            }
        }
    }
}
