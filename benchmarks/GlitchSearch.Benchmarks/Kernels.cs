using BenchmarkDotNet.Attributes;
using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Benchmarks;

/// <summary>The time of one template on one thread. Each run prepares its data anew and takes templates from all over the prior.</summary>
public class Kernels
{
    public const string FileVariable = "GLITCHSEARCH_BENCHMARK_FILE";

    // The first is as many as the paper's MCMC makes.
    private const int Many = 150_000, Some = 50_000, Few = 5000, Fewest = 100;

    private static readonly RunContext OneThread = new() { ThreadCount = 1 };
    private static readonly Signal Source = new(new([30, -1e-10], new SkyPosition(1.4596048908088417, 0.38422376285103965), 1002160000), new(5e-24));
    private static readonly SearchRequest Fixed = new() { Candidate = Candidate.From(Source) };
    private static readonly SearchRequest Moving = Fixed with { Alpha = Prior.Uniform(1.459, 1.460), Delta = Prior.Uniform(0.384, 0.385) };

    private readonly SftData _fiftyDays = SftFile.Read([Environment.GetEnvironmentVariable(FileVariable)!]);
    private readonly SftData _fiveHundredDays = Simulator.Simulate(new() { Duration = 500 * 86400 }, Source, 1);
    private readonly SftData _network = Simulator.Simulate(new() { Duration = 365 * 86400, Detectors = ["H1", "L1", "V1"] }, Source, 1);
    private readonly int _bits = VectorWidth.Best;

    [Benchmark(OperationsPerInvoke = Many)]
    public double FixedSky() => Vector(_fiftyDays, Fixed, Many);

    [Benchmark(OperationsPerInvoke = Many)]
    public double FixedSky256Bits() => Vector(_fiftyDays, Fixed, Many, 256);

    [Benchmark(OperationsPerInvoke = Many)]
    public double FixedSky128Bits() => Vector(_fiftyDays, Fixed, Many, 128);

    [Benchmark(OperationsPerInvoke = Many)]
    public double FixedSky500Days() => Vector(_fiveHundredDays, Fixed, Many);

    [Benchmark(OperationsPerInvoke = Many)]
    public double FixedSkyNetworkYear() => Vector(_network, Fixed, Many);

    [Benchmark(OperationsPerInvoke = Some)]
    public double MovingSky() => Vector(_fiftyDays, Moving, Some);

    [Benchmark(OperationsPerInvoke = Few)]
    public double MovingSky50Days() => Vector(_fiftyDays, Moving, Few);

    [Benchmark(OperationsPerInvoke = Few)]
    public double MovingSky500Days() => Vector(_fiveHundredDays, Moving, Few);

    [Benchmark(OperationsPerInvoke = Few)]
    public double MovingSkyNetworkYear() => Vector(_network, Moving, Few);

    [Benchmark(OperationsPerInvoke = Fewest)]
    public double Plain()
    {
        var model = SearchModel.Prepare(_fiftyDays, SearchSpace.Resolve(Fixed, _fiftyDays), OneThread);
        var (kernel, values, random, total) = (new PlainKernel(model.Whitened), model.Map.Medians(), new RandomStream(1), 0.0);
        for (var i = 0; i < Fewest; i++)
        {
            model.Map.Draw(ref random, values);
            total += kernel.TwoF(model.Map.ToTemplate(values));
        }

        return total;
    }

    /// <summary>The core's arithmetic limit: the time of one multiply-add on a whole register.</summary>
    [Benchmark(OperationsPerInvoke = ArithmeticLimit.Operations)]
    public float MultiplyAdd() => VectorWidth.Create(_bits, new ArithmeticLimit());

    private double Vector(SftData data, SearchRequest request, int count, int? bits = null)
    {
        var space = SearchSpace.Resolve(request, data);
        var model = new SearchModel(SearchModel.Whiten(new SftLayout(data, OneThread), [space], OneThread), space, bits ?? _bits);
        var (evaluator, point, random, total) = (model.CreateEvaluator(), new double[model.Dimension], new RandomStream(1), 0.0);
        for (var i = 0; i < count; i++)
        {
            for (var k = 0; k < point.Length; k++)
            {
                point[k] = random.NextDouble();
            }

            total += evaluator.TwoF(point);
        }

        return total;
    }
}
