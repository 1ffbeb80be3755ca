using System.Globalization;
using System.Text;
using GlitchSearch.Data;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>Draws signals from priors, simulates each in its own noise or adds it to given data, and searches for it.</summary>
public static class InjectionStudy
{
    /// <summary>Runs every injection, several at a time, and hands the results over in order, one call at a time.</summary>
    public static void Run(StudySettings settings, Action<InjectionResult> inOrder, RunContext? context = null)
    {
        context ??= RunContext.Default;
        Check(settings);
        OrderedWork.Run(context, "Injection", settings.Count, context.ThreadCount, (index, each) => RunOne(settings, index, each), inOrder);
    }

    /// <summary>Runs the injection at an index, which gives the same result alone as within its study.</summary>
    public static InjectionResult RunOne(StudySettings settings, int index, RunContext? context = null)
    {
        context ??= RunContext.Default;
        var drawn = SignalPopulation.Draw(settings, index);
        var (seed, signal, _) = drawn;
        var data = DataOf(settings, drawn, context);
        var request = RequestFor(settings, drawn);
        var space = SearchSpace.Resolve(request, data);
        var key = context.Checkpoints is null ? "" : Describe(settings, data, space, index);
        if (context.Checkpoints?.Load(key) is { } saved)
        {
            return new() { Index = index, Seed = seed, Signal = signal, Columns = Unpack(saved) };
        }

        var (result, own) = Search(settings with { Request = request }, data, space, signal, seed, context with { Checkpoints = null });
        var statistic = new FStatistic(data, space.AssumeSqrtSn, context);
        var trueNoise = data.SqrtSn.Count == 0 || data.SqrtSn.Contains(0) ? space.AssumeSqrtSn : NoiseLevels.Of([.. data.SqrtSn]);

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
            .. drawn.Columns,
            .. CandidateColumns(settings, request, signal),
            ("PredictedTwoF", new FStatistic(data, trueNoise, context).Predict(signal, segments, space.Coherent).TwoF),
            ("InjectedTwoF", statistic.Compute(signal, segments, space.Coherent).TwoF),
            ("TwoF", result.TwoF),
            .. searched.Free.Select(i => searched.Parameters[i]).Select(p => ($"Best{p.Name}", (object)p.ValueIn(result.Best))),
            .. own,
            ("Warnings", string.Join(" ", data.Warnings.Intersect([SftTaper.UnknownWarning]).Union(result.Warnings))),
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

    /// <summary>Refuses, without running anything, settings with which every injection would fail.</summary>
    internal static void Check(StudySettings settings)
    {
        InputException.RequireBetween(settings.Count, 1, Limits.Injections, nameof(settings.Count));
        var frequencies = SignalPopulation.SpaceOf(settings).Bounds().SpinAfter(0, 0, (settings.Span.Start + settings.Span.End) / 2);
        if (settings.Source is { Outline.Heterodyne: null, Frequencies: var held } && (frequencies.Low < held.Low || frequencies.High > held.High))
        {
            throw new InputException(Invariant($"The signals lie from {frequencies.Low:0.#####} to {frequencies.High:0.#####} Hz, ")
                + Invariant($"but the data covers {held.Low:0.#####} to {held.High:0.#####} Hz. Narrow F0, or give data that holds it."));
        }

        _ = RequestFor(settings, SignalPopulation.Draw(settings, 0));
        if (settings.Search == StudySearch.FollowUp)
        {
            FollowUp.Check(settings.Request, settings.FollowUp);
        }
    }

    /// <summary>The frequencies in Hz that the injection at an index reads.</summary>
    internal static Interval Band(StudySettings settings, int index) => Band(settings, SignalPopulation.Draw(settings, index));

    private static Interval Band(StudySettings settings, DrawnSignal drawn)
    {
        var (start, end) = settings.Span;
        var sftDuration = settings.Source?.Outline.SftDuration ?? settings.Simulation.SftDuration;
        var request = RequestFor(settings, drawn);
        request = request with { Candidate = request.Candidate ?? Candidate.From(drawn.Signal) };
        var searched = settings.Search == StudySearch.FollowUp
            ? FollowUp.Band(request, settings.FollowUp, start, end, sftDuration)
            : InjectionBand.Of(SpaceResolver.Resolve(request, start, end, null).Bounds(), settings.Span, sftDuration);
        return searched.Union(InjectionBand.Of(TemplateBounds.Of(drawn.Signal), settings.Span, sftDuration));
    }

    // Only a follow-up looks for the stretch before the one that its candidate describes.
    private static SearchRequest RequestFor(StudySettings settings, DrawnSignal drawn) => settings.CandidateErrors is { } errors
        ? settings.Request with
        {
            Candidate = ReportedCandidate.Of(drawn.Signal, errors, settings.Span, settings.Search == StudySearch.FollowUp, drawn.Seed),
        }
        : settings.Request;

    private static SftData DataOf(StudySettings settings, DrawnSignal drawn, RunContext context)
    {
        if (settings.Source is { } source)
        {
            return Simulator.Inject(InjectionBand.Load(source, Band(settings, drawn), context), drawn.Signal, context);
        }

        // The band that fits a signal has no room for a candidate's errors.
        var simulation = settings.Simulation;
        if (settings.CandidateErrors is not null && Band(settings, drawn) is var (low, high))
        {
            simulation = simulation with { MinFrequency = simulation.MinFrequency ?? Math.Max(0, low), MaxFrequency = simulation.MaxFrequency ?? high };
        }

        return Simulator.Simulate(simulation, drawn.Signal, drawn.Seed, context);
    }

    private static IEnumerable<(string, object)> CandidateColumns(StudySettings settings, SearchRequest request, Signal signal)
    {
        var reported = settings.CandidateErrors is null ? null : request.Candidate!.ToTemplate(settings.Span.Start, settings.Span.End);
        return reported is null
            ? []
            : ReportedCandidate.ParametersOf(settings.CandidateErrors!, signal).Select(p => ($"Candidate{p.Name}", (object)p.ValueIn(reported)));
    }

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
                    ("Kept", FalseDismissalResult.IsKept(vetted)),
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
            + Invariant($"{followUp.WeakestTwoF} {followUp.Trials} {string.Join(' ', study.CandidateErrors?.Uncertainties.ToArray() ?? [])} ")
            + $"{followUp.Priors} {string.Join(' ', followUp.KnownLines)}";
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
