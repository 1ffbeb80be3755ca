using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using MathNet.Numerics.Statistics;

namespace GlitchSearch.Tests.Figures;

/// <summary>Results whose contents are known exactly, so that a figure can be checked against them.</summary>
internal static class Made
{
    public const double Start = 1e9, Day = 86400, Middle = Start + 5 * Day;

    public static Signal Signal(double referenceTime = Middle, double alpha = 1.46, params Glitch[] glitches) =>
        new(new Template([30, -1e-10], new SkyPosition(alpha, 0.38), referenceTime, glitches), new Amplitude(1e-23));

    public static SftData Simulate(Signal? signal, double days = 10) =>
        Simulator.Simulate(new() { Duration = days * Day, MinFrequency = 29.97, MaxFrequency = 30.03 }, signal, 1);

    public static SearchSpace Space(int glitches = 0) => new()
    {
        Spins = [Prior.Uniform(29.9999, 30.0001), Prior.Uniform(-1.1e-10, -0.9e-10)],
        Alpha = Prior.Uniform(0, Math.Tau),
        Delta = Prior.Fixed(0.38),
        ReferenceTime = Middle,
        Glitches = [.. Enumerable.Repeat(new GlitchPriors(Prior.Uniform(Start + Day, Start + 9 * Day), [Prior.Uniform(0, 5e-5)]), glitches)],
    };

    public static Func<Random, double> Normal(double mean, double deviation) => random => MathNet.Numerics.Distributions.Normal.Sample(random, mean, deviation);

    public static McmcResult Mcmc(SftData data, int glitches, params (Parameter Parameter, Func<Random, double> Draw)[] columns)
    {
        const int walkers = 50, burnIn = 20, steps = 400;
        var random = new Random(1);
        double[][] values = [.. columns.Select(c => Enumerable.Range(0, walkers * (burnIn + steps)).Select(_ => c.Draw(random)).ToArray())];
        return new()
        {
            Data = data,
            Space = Space(glitches),
            Best = Signal(glitches: [.. Enumerable.Range(1, glitches).Select(k => new Glitch(Start + 10 * Day * k / (glitches + 1), 1e-5))]),
            TwoF = 300,
            Settings = new() { Walkers = walkers, BurnIn = burnIn, Steps = steps, Seed = 1 },
            Parameters = [.. columns.Select(c => c.Parameter)],
            Summary = [.. columns.Zip(values, (c, v) => new ParameterSummary
            {
                Name = c.Parameter.Name, Best = v[^1], Median = v.Median(), Mean = v.Mean(), StandardDeviation = v.StandardDeviation(),
                Lower90 = v.Quantile(0.05), Upper90 = v.Quantile(0.95), Lower50 = v.Quantile(0.25), Upper50 = v.Quantile(0.75),
                AutocorrelationTime = 1, EffectiveSampleSize = v.Length, RHat = 1,
            })],
            Chain = new() { Walkers = walkers, BurnIn = burnIn, Values = values, TwoF = [.. values[0].Select(_ => 300 - 4 * random.NextDouble())] },
            Acceptance = 0.5,
            SwapAcceptance = [],
            Converged = true,
            Evaluations = values[0].Length,
        };
    }

    public static McmcResult Spins(SftData data, int glitches = 0) =>
        Mcmc(data, glitches, (Parameter.Of(ParameterKind.Spin), Normal(30, 2e-7)), (Parameter.Of(ParameterKind.Spin, 1), Normal(-1e-10, 1e-12)));

    public static McmcResult TenGlitches(SftData data) => Mcmc(data, 10,
    [
        (Parameter.Of(ParameterKind.Spin), Normal(30, 2e-7)),
        .. Enumerable.Range(0, 10).SelectMany(g => new[]
        {
            (Parameter.Of(ParameterKind.GlitchTime, 0, g, 10), Normal(Start + (g + 1) * 0.9 * Day, 3000)),
            (Parameter.Of(ParameterKind.Jump, 0, g, 10), Normal(1e-5, 1e-6)),
        }),
    ]);

    /// <summary>A standard grid of 30 +/- 1e-5 Hz by -1e-10 +/- 1e-11 Hz/s.</summary>
    public static GridResult Grid(SftData data, Func<int, int, double> twoF, int columns = 21, int rows = 11)
    {
        var map = MathNet.Numerics.LinearAlgebra.CreateMatrix.Dense(columns, rows, twoF);
        return new()
        {
            Data = data,
            Space = Space(),
            Best = Signal(),
            TwoF = map.Enumerate().Max(),
            Settings = new(),
            PointCount = columns * rows,
            Axes = [Axis(0, 30, 1e-5, map.EnumerateRows()), Axis(1, -1e-10, 1e-11, map.EnumerateColumns())],
            Projections = [new("F0", "F1", map.ToArray())],
            Top = [new(Signal(), map.Enumerate().Max())],
        };

        static GridAxis Axis(int order, double centre, double reach, IEnumerable<IEnumerable<double>> slices) => new()
        {
            Parameter = Parameter.Of(ParameterKind.Spin, order),
            Count = slices.Count(),
            Minimum = centre - reach,
            Maximum = centre + reach,
            Values = MathNet.Numerics.Generate.LinearSpaced(slices.Count(), centre - reach, centre + reach),
            TwoF = [.. slices.Select(s => s.Max())],
        };
    }

    public static BayesFactorResult Bayes(SftData data, int glitches, bool ladder = false)
    {
        return new() { Data = data, Space = Space(glitches), Best = Spins(data, glitches).Best, TwoF = 300, Settings = new() { Seed = 1 }, GlitchEvidence = Of(150 - 3 * glitches), StandardEvidence = Of(70) };

        Evidence Of(double lnZ) => new()
        {
            LnEvidence = lnZ,
            LnError = 0.2,
            Method = ladder ? EvidenceMethod.Thermodynamic : EvidenceMethod.Quadrature,
            Ladder = ladder ? [new(0, 5), .. Enumerable.Range(-15, 16).Select(i => Math.Pow(10, i / 5.0)).Select(b => new LadderPoint(b, 5 + lnZ / (1 + Math.Pow(10 / lnZ / b, 4))))] : [],
        };
    }

    public static FollowUpResult FollowUp(SftData data, string name, Verdict verdict)
    {
        McmcResult[] searches = [Spins(data), Spins(data, 1)];
        var preferred = searches[verdict == Verdict.Glitch ? 1 : 0];
        return new()
        {
            Data = data,
            Space = preferred.Space,
            Best = preferred.Best,
            TwoF = 300,
            Candidate = Candidate.From(Signal(), name),
            Request = new(),
            Settings = new() { Seed = 1 },
            Verdict = verdict,
            Reasons = [$"{name} is loud."],
            Warnings = [$"{name} is near a line."],
            GlitchCountProbability = [0.1, 0.9],
            Significance = new(300, [30, 35, 32, 41], 1e-20),
            Detectors = [new("H1", 300, 298)],
            Searches = searches,
            BayesFactors = [Bayes(data, 1)],
        };
    }
}
