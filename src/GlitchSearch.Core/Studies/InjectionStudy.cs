using System.Globalization;
using System.Text;
using GlitchSearch.Data;
using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>Draws signals from priors, simulates each in its own noise, and searches for it.</summary>
public static class InjectionStudy
{
    /// <summary>Runs every injection, several at a time, and hands the results over in order, one call at a time.</summary>
    public static void Run(StudySettings settings, Action<InjectionResult> inOrder, RunContext? context = null)
    {
        context ??= RunContext.Default;
        InputException.RequireBetween(settings.Count, 1, Limits.Injections, nameof(settings.Count));
        OrderedWork.Run(context, "Injection", settings.Count, context.ThreadCount, (index, each) => RunOne(settings, index, each), inOrder);
    }

    /// <summary>Runs the injection at an index, which gives the same result alone as within its study.</summary>
    public static InjectionResult RunOne(StudySettings settings, int index, RunContext? context = null)
    {
        context ??= RunContext.Default;

        // Seeds stay below 2^53, so that they survive a spreadsheet or JSON.
        var seed = RandomStream.Derive(settings.Seed, index) >> 16;
        var (signal, drawn, walk) = Draw(settings, seed);
        var data = Simulator.Simulate(settings.Simulation, signal, seed, context);
        var space = SearchSpace.Resolve(settings.Request, data);
        var key = context.Checkpoints is null ? "" : Describe(settings, data, space, index);
        if (context.Checkpoints?.Load(key) is { } saved)
        {
            return new() { Index = index, Seed = seed, Signal = signal, Columns = Unpack(saved) };
        }

        var (result, own) = Search(settings, data, space, signal, seed, context with { Checkpoints = null });
        var statistic = new FStatistic(data, space.AssumeSqrtSn, context);
        var trueNoise = data.SqrtSn.Contains(0) ? space.AssumeSqrtSn : NoiseLevels.Of([.. data.SqrtSn]);

        // The segments of a standard search stand in for the glitches that it lacks.
        var segments = signal.Glitches.Count == 0 || space.Glitches.Count > 0 ? space.Segments : 1;
        var widest = settings.Search == StudySearch.FollowUp
            ? space.WithGlitches(FollowUp.MostGlitches(space, settings.FollowUp), data)
            : result.Space;
        var searched = new ParameterMap(widest);
        (string Name, object Value)[] columns =
        [
            ("Index", (long)index),
            ("Seed", seed),
            .. drawn.Select(p => (p.Name, (object)p.ValueIn(signal))),
            ("ReferenceTime", signal.ReferenceTime),
            ("H0", signal.H0),
            ("CosIota", signal.CosIota),
            ("Psi", signal.Psi),
            ("Phi0", signal.Phi0),
            .. Columns(settings, walk),
            ("PredictedTwoF", new FStatistic(data, trueNoise, context).Predict(signal, segments, space.Coherent).TwoF),
            ("InjectedTwoF", statistic.Compute(signal, segments, space.Coherent).TwoF),
            ("TwoF", result.TwoF),
            .. searched.Free.Select(i => searched.Parameters[i]).Select(p => ($"Best{p.Name}", (object)p.ValueIn(result.Best))),
            .. own,
            ("Warnings", string.Join(" ", result.Warnings)),
        ];
        context.Checkpoints?.Save(key, Pack(columns));
        return new()
        {
            Index = index,
            Seed = seed,
            Signal = signal,
            Columns = [.. columns.Select(c => KeyValuePair.Create(c.Name, c.Value))],
        };
    }

    private static (Signal Signal, Parameter[] Parameters, SpinWalk Walk) Draw(StudySettings settings, long seed)
    {
        var random = new RandomStream(seed, -2);
        var (start, end) = settings.Simulation.GetSpan();
        var map = new ParameterMap(SpaceResolver.Resolve(settings.Signals, start, end, null, boxed: false));
        var values = map.Medians();
        map.Draw(ref random, values);
        var amplitude = new Amplitude(
            settings.H0.Quantile(random.NextDouble()),
            settings.CosIota.Quantile(random.NextDouble()),
            settings.Psi.Quantile(random.NextDouble()),
            settings.Phi0.Quantile(random.NextDouble()));
        var walk = new SpinWalk(
            settings.TimingNoise?.Quantile(random.NextDouble()) ?? 0, settings.SpinDownNoise?.Quantile(random.NextDouble()) ?? 0);
        return (walk.AddTo(new(map.ToTemplate(values), amplitude), start, end, seed), map.Parameters, walk);
    }

    private static (string, object)[] Columns(StudySettings settings, SpinWalk walk) => (settings.TimingNoise ?? settings.SpinDownNoise) is null
        ? []
        : [(nameof(walk.TimingNoise), walk.TimingNoise), (nameof(walk.SpinDownNoise), walk.SpinDownNoise)];

    private static (SearchResult Result, (string, object)[] Columns) Search(
        StudySettings settings, SftData data, SearchSpace space, Signal signal, long seed, RunContext context)
    {
        switch (settings.Search)
        {
            case StudySearch.Grid:
                var grid = GridSearch.Run(data, space, settings.Grid, context);
                return (grid, [("PointCount", grid.PointCount)]);
            case StudySearch.BayesFactor:
                var factors = BayesFactor.Compute(data, space, settings.Bayes with { Seed = seed }, context);
                return (factors[0], [.. factors.SelectMany(f => Columns(f, factors.Length > 1 ? Invariant($"_{f.GlitchCount}") : ""))]);
            case StudySearch.FollowUp:
                var vetted = FollowUp.Run(data, settings.Request, settings.FollowUp with { Seed = seed }, context);
                return (vetted,
                [
                    ("Verdict", vetted.Verdict.ToString()),
                    ("GlitchCount", (long)vetted.GlitchCount),
                    .. vetted.GlitchCountProbability.Select((p, count) => (Invariant($"GlitchCountProbability_{count}"), (object)p)),
                    ("LnBayesFactor", vetted.LnBayesFactor),
                    ("FalseAlarmProbability", vetted.FalseAlarmProbability),
                ]);
            default:
                var mcmc = McmcSearch.Run(data, space, settings.Mcmc with { Seed = seed }, context);
                var summaries = mcmc.Parameters.Zip(mcmc.Summary).SelectMany(p => Columns(mcmc, p.First, p.Second, signal));
                return (mcmc, [.. summaries, ("Converged", mcmc.Converged), ("Evaluations", mcmc.Evaluations)]);
        }
    }

    private static (string, object)[] Columns(BayesFactorResult factor, string suffix) =>
    [
        ($"LnBayesFactor{suffix}", factor.LnBayesFactor),
        ($"Log10BayesFactor{suffix}", factor.Log10BayesFactor),
        ($"LnError{suffix}", factor.LnError),
        ($"Method{suffix}", factor.Method.ToString()),
    ];

    // The fraction of the posterior below the true value is uniform over a study if the intervals are right.
    private static (string, object)[] Columns(McmcResult mcmc, Parameter parameter, ParameterSummary summary, Signal signal)
    {
        var truth = parameter.Kind switch
        {
            ParameterKind.Spin => signal.SpinsAfter(0, mcmc.Space.ReferenceTime).ElementAtOrDefault(parameter.Order),
            ParameterKind.PhaseJump when parameter.Glitch >= signal.Glitches.Count => 0,
            _ => CircularSamples.ValueNear(parameter, signal, summary.Median),
        };
        return
        [
            ($"Median{parameter}", summary.Median),
            ($"Lower90{parameter}", summary.Lower90),
            ($"Upper90{parameter}", summary.Upper90),
            ($"Rank{parameter}", double.IsNaN(truth) ? truth : mcmc.GetSamples(parameter.Name).Average(x => x < truth ? 1.0 : 0)),
        ];
    }

    private static string Describe(StudySettings study, SftData data, SearchSpace space, int index)
    {
        var mcmc = study.Mcmc;
        var followUp = study.FollowUp;
        return Invariant($"injection {index} {data.Fingerprint} {space.Key} {study.Search} ")
            + Invariant($"{mcmc.Walkers} {mcmc.Temperatures} {mcmc.MinBeta} {mcmc.BurnIn} {mcmc.Steps} {mcmc.Start} ")
            + Invariant($"{string.Join(' ', study.Grid.Steps)} {study.Grid.Mismatch} ")
            + Invariant($"{study.Bayes.Method} {string.Join(' ', study.Bayes.GlitchCounts)} ")
            + Invariant($"{followUp.MaxGlitchCount} {followUp.OffSourceCount} {followUp.FalseAlarmThreshold} ")
            + string.Join(' ', followUp.KnownLines);
    }

    private static byte[] Pack((string Name, object Value)[] columns) =>
        Encoding.UTF8.GetBytes(string.Join('\0', columns.Select(c => Invariant(
            $"{c.Name}\0{Type.GetTypeCode(c.Value.GetType())}\0{c.Value}"))));

    private static KeyValuePair<string, object>[] Unpack(byte[] saved) =>
    [
        .. Encoding.UTF8.GetString(saved).Split('\0').Chunk(3)
            .Select(c => KeyValuePair.Create(c[0], Convert.ChangeType(c[2], Enum.Parse<TypeCode>(c[1]), CultureInfo.InvariantCulture))),
    ];
}
