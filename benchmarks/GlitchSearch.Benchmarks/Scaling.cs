using BenchmarkDotNet.Attributes;
using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;

namespace GlitchSearch.Benchmarks;

/// <summary>How a search grows with its data. Each run prepares the data anew, on one thread.</summary>
public class Scaling
{
    private const int Count = 50_000, Frequencies = 20_000, SpinDowns = 50;

    private static readonly SftData[] Data = [Sources.Paper(50), Sources.Paper(500), Sources.Paper(365, "H1", "L1", "V1")];

    private readonly SftData _fiftyDays = Data[0], _fiveHundredDays = Data[1], _network = Data[2];

    [Benchmark(OperationsPerInvoke = Count)]
    public double FixedSkySearch50Days() => Search(_fiftyDays, skyMoves: false);

    [Benchmark(OperationsPerInvoke = Count)]
    public double FixedSkySearch500Days() => Search(_fiveHundredDays, skyMoves: false);

    [Benchmark(OperationsPerInvoke = Count)]
    public double FixedSkySearchNetworkYear() => Search(_network, skyMoves: false);

    [Benchmark(OperationsPerInvoke = Count)]
    public double MovingSkySearch50Days() => Search(_fiftyDays, skyMoves: true);

    [Benchmark(OperationsPerInvoke = Count)]
    public double MovingSkySearch500Days() => Search(_fiveHundredDays, skyMoves: true);

    [Benchmark(OperationsPerInvoke = Count)]
    public double MovingSkySearchNetworkYear() => Search(_network, skyMoves: true);

    [Benchmark(OperationsPerInvoke = Frequencies * SpinDowns)]
    public double GridSearch50Days() => Grid(_fiftyDays);

    [Benchmark(OperationsPerInvoke = Frequencies * SpinDowns)]
    public double GridSearch500Days() => Grid(_fiveHundredDays);

    [Benchmark(OperationsPerInvoke = Frequencies * SpinDowns)]
    public double GridSearchNetworkYear() => Grid(_network);

    private static double Search(SftData data, bool skyMoves)
    {
        var model = SearchModel.Prepare(data, Sources.Glitch(data, skyMoves), Sources.OneThread);
        var evaluator = model.CreateEvaluator();
        return Sources.Sample(model, Count, values =>
        {
            values.CopyTo(evaluator.Values, 0);
            return evaluator.TwoF();
        });
    }

    // At the spacing that the data resolves.
    private static double Grid(SftData data)
    {
        var frequencies = Frequencies / 4.0 / data.Duration;
        var spinDowns = SpinDowns / 2.0 / data.Duration / data.Duration;
        var space = SearchSpace.Of(data.Signal!)
            .With(ParameterKind.Spin, Prior.Uniform(30 - frequencies, 30 + frequencies))
            .With(ParameterKind.Spin, Prior.Uniform(-1e-10 - spinDowns, -1e-10 + spinDowns), 1);
        return GridSearch.Run(data, space, new() { Steps = [Frequencies, SpinDowns] }, Sources.OneThread).TwoF;
    }
}
