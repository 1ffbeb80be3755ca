using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;

namespace GlitchSearch.Tests.Searches;

public class MetricTests
{
    private static readonly SftData Data = Simulate(18);

    [Theory]
    [InlineData(1, 986, 0.5)]
    [InlineData(2, 493, 0.5)]
    [InlineData(10, 22.0, 0.05)]
    public void The_papers_priors_hold_its_number_of_templates(int segments, double expected, double rounding) =>
        Assert.Equal(expected, TemplateCount.Compute(Data, SearchSpace.Resolve(Paper.Priors with { Segments = segments }, Data)).Count, rounding);

    [Fact]
    public void The_default_box_holds_the_count_asked_for_and_glitch_and_sky_add_to_it()
    {
        var glitch = TemplateCount.Compute(Data, SearchSpace.Resolve(new(), Data));
        Assert.Equal(1000, glitch.StandardCount, 0.5);
        Assert.True(glitch.Count > 10 * glitch.StandardCount);
        Assert.Equal(["F0", "F1", "DeltaF0"], glitch.Parameters);
        Assert.True(TemplateCount.Compute(Data, SearchSpace.Resolve(new() { Segments = 1, Alpha = Prior.Uniform(1.4, 1.5) }, Data)).Count > 1e4);
    }

    [Fact]
    public void The_critical_jump_for_fifty_days_is_the_papers()
    {
        var result = GlitchMismatch.Compute(50 * Paper.Day, deltaF0: 1.85e-6);
        Assert.Equal(1.85e-6, result.CriticalDeltaF0, 0.005e-6);
        Assert.Equal(1, result.Mismatch, 0.005);
    }

    [Fact]
    public void The_metric_predicts_measured_mismatches_in_every_direction()
    {
        var (model, centre, smooth) = Model(Data);
        var (metric, random) = (PhaseMetric.At(model.Layout, model.Map, centre, smooth), new RandomStream(1));
        for (var trial = 0; trial < 30; trial++)
        {
            double[] offsets = [.. smooth.Select((_, i) => random.NextNormals().First / Math.Sqrt(metric[i, i]))];
            var scale = Math.Sqrt(0.02 / offsets.SelectMany((x, i) => offsets.Select((y, j) => x * y * metric[i, j])).Sum());
            Assert.Equal(0.02, Loss(model, centre, smooth.Zip(offsets, (index, offset) => (index, scale * offset))), 0.002);
        }
    }

    [Theory]
    [InlineData(-5)]
    [InlineData(-1)]
    [InlineData(0.25)]
    [InlineData(0.5)]
    [InlineData(2)]
    public void The_loss_from_a_wrong_epoch_averaged_over_the_day_is_near_its_model(double days)
    {
        var (model, _, _) = Model(Data);
        var loss = Enumerable.Range(0, 4).Average(quarter =>
        {
            var (shifted, centre, _) = Model(Simulate(18 + quarter / 4.0));
            return Loss(shifted, centre, [(shifted.Map.TimeIndex(0), days * Paper.Day)]);
        });
        Assert.InRange(loss / PhaseMetric.EpochMismatch(model.Layout, 5e-6, days * Paper.Day), 0.4, 1.1);
    }

    private static SftData Simulate(double glitchDay) =>
        Simulator.Simulate(new() { SqrtSn = NoiseLevels.Of(0) }, new(Paper.Signal(0, Paper.Glitch(glitchDay, 5e-6, -1e-13)), new(1e-23, 1)));

    private static (SearchModel Model, double[] Centre, int[] Smooth) Model(SftData data)
    {
        var request = Paper.Priors with { Alpha = Prior.Uniform(1.45, 1.47), Delta = Prior.Uniform(0.37, 0.39), Jumps = [[], [Prior.Uniform(-1e-12, 1e-12)]] };
        var model = SearchModel.Prepare(data, SearchSpace.Resolve(request, data), RunContext.Default);
        return (model, [.. model.Map.Parameters.Select(p => p.ValueIn(data.Signal!))], [.. model.Map.Free.Where(i => i != model.Map.TimeIndex(0))]);
    }

    private static double Loss(SearchModel model, double[] centre, IEnumerable<(int Index, double Offset)> offsets)
    {
        var evaluator = model.CreateEvaluator();
        centre.CopyTo(evaluator.Values, 0);
        var perfect = evaluator.TwoF();
        foreach (var (index, offset) in offsets)
        {
            evaluator.Values[index] += offset;
        }

        return 1 - evaluator.TwoF() / perfect;
    }
}
