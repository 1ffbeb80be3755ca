using BenchmarkDotNet.Attributes;
using GlitchSearch.Data;
using GlitchSearch.Searches;
using GlitchSearch.Statistics;

namespace GlitchSearch.Benchmarks;

/// <summary>The time of one template on one thread, from all over its prior, once the data is prepared.</summary>
public class Kernels
{
    private const int Count = 1000, FewCount = 20, FftLength = 4096;

    private static readonly SftData FiftyDays = Sources.Paper(50);
    private static readonly SearchModel FixedSky = Prepare((FiftyDays, Sources.Glitch(FiftyDays, skyMoves: false)));
    private static readonly SearchModel MovingSky = Prepare((FiftyDays, Sources.Glitch(FiftyDays, skyMoves: true)));
    private static readonly SearchModel Year = Prepare(Sources.Outlier(inOrbit: false));
    private static readonly SearchModel YearInOrbit = Prepare(Sources.Outlier(inOrbit: true));

    private readonly int _bits = VectorWidth.Best;
    private readonly PlainKernel _plain = new(FixedSky.Whitened);
    private readonly Func<double[], double> _directFixed = Sums(FixedSky, Kernel.Create(FixedSky.Whitened));
    private readonly Func<double[], double> _directMoving = Sums(MovingSky, Kernel.Create(MovingSky.Whitened));
    private readonly Func<double[], double> _blocks = Fastest(FixedSky);
    private readonly Func<double[], double> _blocks256 = Fastest(FixedSky, 256), _blocks128 = Fastest(FixedSky, 128);
    private readonly Func<double[], double> _sky = Fastest(Year), _orbit = Fastest(YearInOrbit);
    private readonly Fft _fft = Fft.Create(FftLength);
    private readonly AlignedArray<float> _re = new(FftLength), _im = new(FftLength), _scratch = new(2 * FftLength);

    /// <summary>The multiplications of whole registers in each benchmark, counted in the source for 16 lanes.</summary>
    public static Dictionary<string, double> Multiplications()
    {
        double NarrowBand(SearchModel model, int perRun) =>
            model.Kernels.NarrowBand is { } tables ? tables.BlockCount / 16 * (4 * tables.Plan.Terms.Sum(term => term.Length) + perRun) : 0;

        var groups = FixedSky.Layout.GroupCount;
        var counts = new Dictionary<string, double>
        {
            [nameof(DirectSumFixedSky)] = 82 * groups,
            [nameof(DirectSumMovingSky)] = 118 * groups,
            [nameof(BlockSum)] = 42 * (groups / 16 + 2) + 2 * 82,
            [nameof(NarrowBandSky)] = NarrowBand(Year, 62),
            [nameof(NarrowBandOrbit)] = NarrowBand(YearInOrbit, 140),
            [nameof(Fft4096)] = FftLength / 16 * (6 * 3 + 4),
        };
        return counts.ToDictionary(each => each.Key, each => each.Value * 512 / VectorWidth.Best);
    }

    [Benchmark(OperationsPerInvoke = FewCount)]
    public double Plain() => Sources.Sample(FixedSky, FewCount, values => _plain.TwoF(FixedSky.Map.ToTemplate(values)));

    [Benchmark(OperationsPerInvoke = Count)]
    public double DirectSumFixedSky() => Sources.Sample(FixedSky, Count, _directFixed);

    [Benchmark(OperationsPerInvoke = Count)]
    public double DirectSumMovingSky() => Sources.Sample(MovingSky, Count, _directMoving);

    [Benchmark(OperationsPerInvoke = 10 * Count)]
    public double BlockSum() => Sources.Sample(FixedSky, 10 * Count, _blocks);

    [Benchmark(OperationsPerInvoke = 10 * Count)]
    public double BlockSum256Bits() => Sources.Sample(FixedSky, 10 * Count, _blocks256);

    [Benchmark(OperationsPerInvoke = 10 * Count)]
    public double BlockSum128Bits() => Sources.Sample(FixedSky, 10 * Count, _blocks128);

    [Benchmark(OperationsPerInvoke = Count)]
    public double NarrowBandSky() => Sources.Sample(Year, Count, _sky);

    [Benchmark(OperationsPerInvoke = Count)]
    public double NarrowBandOrbit() => Sources.Sample(YearInOrbit, Count, _orbit);

    [Benchmark]
    public void Fft4096() => _fft.Forward(_re.Span, _im.Span, _scratch.Span);

    /// <summary>The core's arithmetic limit: the time of one multiply-add on a whole register.</summary>
    [Benchmark(OperationsPerInvoke = ArithmeticLimit.Operations)]
    public float MultiplyAdd() => VectorWidth.Create(_bits, new ArithmeticLimit());

    private static SearchModel Prepare((SftData Data, SearchSpace Space) search) =>
        SearchModel.Prepare(search.Data, search.Space, Sources.OneThread);

    private static Func<double[], double> Fastest(SearchModel model, int? bits = null) =>
        Sums(model, new SearchModel(model.Whitened, model.Space, bits).Kernels.CreateKernel());

    private static Func<double[], double> Sums(SearchModel model, IPartKernel kernel)
    {
        var parts = new PartSums(kernel, model.Layout, model.Map.Model, 1);
        return values =>
        {
            parts.Compute(values);
            return parts.Sums[0].TwoF;
        };
    }
}
