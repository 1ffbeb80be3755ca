using GlitchSearch.Data;
using GlitchSearch.Sampling;

namespace GlitchSearch.Searches;

/// <summary>The MCMC search of Ashton, Prix and Jones (2018), section 3.4.</summary>
public static class McmcSearch
{
    private const int Piece = 8192;

    /// <summary>Samples the posterior of a space.</summary>
    public static McmcResult Run(SftData data, SearchSpace space, McmcSettings? settings = null, RunContext? context = null)
    {
        settings ??= new();
        context ??= RunContext.Default;
        SearchRules.Check(space, data.StartTime, data.EndTime);
        Check(settings, new ParameterMap(space).Free.Length + (space.Coherent ? space.Glitches.Count : 0));
        var model = SearchModel.Prepare(data, space, context);
        var result = Run(new GlobalSearch(model, context), settings, context);
        return result with { Warnings = [.. PriorWarnings.For(model, result.Best), .. result.Warnings] };
    }

    internal static McmcResult Run(GlobalSearch search, McmcSettings settings, RunContext context)
    {
        var model = search.Model;
        Check(settings, model.Dimension);
        var warnings = model.Warnings();
        var seed = Seeds.For(settings.Seed, context, () => Describe(model, settings));
        settings = settings with { Seed = seed };
        if (settings.Start == McmcStart.Peak && search.Peaks is null)
        {
            warnings.Add("The prior holds too many frequencies to search it whole, so the walkers started from it at random "
                + "and may miss the peak. Narrow F0, F1 or DeltaF0.");
            settings = settings with { Start = McmcStart.Prior };
        }
        else if (settings.Start == McmcStart.Peak && search.Peaks?.Warning is { } coarse)
        {
            warnings.Add(coarse);
        }

        var sampler = Start(search, settings, seed, context);
        sampler.Run(context, () => Describe(model, settings));

        // The chain has a column for each coordinate of the cube, and a last one for the log-likelihood.
        var columns = sampler.Chain;
        var length = columns[0].Length;
        var loudest = Array.IndexOf(columns[^1], columns[^1].Max());
        var (best, twoF) = search.Best([[.. columns[..^1].Select(column => column[loudest])]]);
        context.For((length + Piece - 1) / Piece, piece => Convert(model, columns, piece * Piece, Math.Min(length, (piece + 1) * Piece)));
        var chain = new Chain { Walkers = settings.Walkers, BurnIn = settings.BurnIn, Values = columns[..^1], TwoF = columns[^1] };
        CircularSamples.Gather(chain, model.Coordinates, model.Space);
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
            Evaluations = (long)settings.Walkers * settings.Temperatures * sampler.Steps,
            Warnings = warnings,
        };
    }

    /// <summary>The posterior of a model without a free parameter: its one template.</summary>
    internal static McmcResult OfOneTemplate(GlobalSearch search, McmcSettings settings)
    {
        var (best, twoF) = search.Best(Array.Empty<double>());
        return new()
        {
            Data = search.Model.Data,
            Space = search.Model.Space,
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
            Warnings = search.Model.Warnings(),
        };
    }

    internal static void Check(McmcSettings settings, int dimension)
    {
        if (dimension == 0)
        {
            throw new InputException("Every parameter is fixed, so there is nothing to sample. "
                + "Give at least one as a range, or compute the F-statistic of that template.");
        }

        InputException.RequireBetween(settings.Walkers, Math.Max(4, 2 * dimension), 100_000, nameof(settings.Walkers));
        InputException.RequireBetween(settings.Temperatures, 1, 100, nameof(settings.Temperatures));
        InputException.RequireBetween(settings.MinBeta, 1e-12, 1, nameof(settings.MinBeta));
        InputException.RequireBetween(settings.BurnIn, 0, Limits.StoredSamples, nameof(settings.BurnIn));
        InputException.RequireBetween(settings.Steps, 1, Limits.StoredSamples, nameof(settings.Steps));
        if ((settings.BurnIn + settings.Steps + (double)settings.Temperatures) * settings.Walkers * (dimension + 1) > Limits.StoredSamples)
        {
            throw new InputException(
                Invariant($"Walkers {settings.Walkers} over {settings.BurnIn + settings.Steps} steps of {dimension} parameters ")
                + Invariant($"would store more than {Limits.StoredSamples} numbers. Give fewer Walkers, BurnIn or Steps."));
        }
    }

    private static TemperedEnsemble Start(GlobalSearch search, McmcSettings settings, long seed, RunContext context)
    {
        var model = search.Model;
        var random = new RandomStream(seed, -1);
        var count = settings.Walkers * settings.Temperatures;
        var sample = settings.Start == McmcStart.Peak ? search.Sample : null;
        var walkers = sample?.Resample(new double[sample.Count], count, ref random)
            ?? Population.FromPrior(model, model.CreateLikelihood, count, ref random, context);
        double Beta(int rung) => rung == 0 ? 1 : Math.Pow(settings.MinBeta, rung / (settings.Temperatures - 1.0));
        double[] betas = [.. Enumerable.Range(0, settings.Temperatures).Select(Beta)];
        return new(model, walkers, betas, settings.BurnIn + settings.Steps, sample is null ? null : search.Approximation!.Guide, seed);
    }

    private static string Describe(SearchModel model, McmcSettings s) =>
        Invariant($"mcmc {model.Key} {s.Walkers} {s.Temperatures} {s.MinBeta} {s.BurnIn} {s.Steps} {s.Start} {s.Seed}");

    // Turns the cube into parameters and ln L into 2F where they stand.
    private static void Convert(SearchModel model, double[][] columns, int from, int to)
    {
        var map = model.Map;
        var free = map.Free.Length;
        var twoF = columns[^1];
        if (model.PhaseCount == 0 && map.Joint is null)
        {
            ConvertByColumn(map, columns, from, to);
            return;
        }

        var coherent = model.PhaseCount > 0 ? model.CreateEvaluator() : null;
        Span<double> point = stackalloc double[model.Dimension];
        Span<double> jumps = stackalloc double[model.PhaseCount];
        Span<double> values = stackalloc double[map.Parameters.Length];
        for (var i = from; i < to; i++)
        {
            for (var k = 0; k < point.Length; k++)
            {
                point[k] = columns[k][i];
            }

            twoF[i] = coherent?.TwoFWithPhases(point, jumps) ?? 2 * twoF[i];
            map.ToValues(point, values);
            for (var k = 0; k < point.Length; k++)
            {
                columns[k][i] = k < free ? values[map.Free[k]] : jumps[k - free];
            }
        }
    }

    // The same where each parameter depends on its own coordinate alone.
    private static void ConvertByColumn(ParameterMap map, double[][] columns, int from, int to)
    {
        for (var k = 0; k < columns.Length; k++)
        {
            var isLikelihood = k == columns.Length - 1;
            foreach (ref var x in columns[k].AsSpan(from..to))
            {
                x = isLikelihood ? 2 * x : map.Value(k, x);
            }
        }
    }
}
