using CsCheck;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Statistics;

namespace GlitchSearch.Tests.Statistics;

public class NarrowBandTests
{
    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void Any_model_stays_within_tolerance_anywhere_in_the_prior(int bits)
    {
        var (worst, planned) = (0.0, 0);
        Gen.Int.Uniform.Check(
            RandomSource.Cases,
            seed =>
            {
                var source = new RandomSource(seed + bits);
                var model = source.Model(source.Box(_ => !source.OneIn(4)), bits);

                // Taken whether or not it would be the fastest.
                if (NarrowBandTables.For(model.Whitened, model.Bounds, model.SegmentEdges, 0, 1e9, double.MaxValue, bits) is not { } tables)
                {
                    return;
                }

                planned++;
                var parts = new PartSums(tables.CreateKernel(), model.Layout, model.Map.Model, model.Space.Segments);
                var (plain, random) = (new PlainKernel(model.Whitened), new RandomStream(seed));
                var truth = model.Map.Model.ValuesOf(source.Signal);
                for (var i = 0; i < 12; i++)
                {
                    // The signal, its flanks and sidebands, corners of the prior, then anywhere.
                    double[] values = [.. truth];
                    foreach (var index in model.Map.Free.Where(index => i >= 4 || (i > 0 && index == 0)))
                    {
                        values[index] = model.Map.Priors[index].Quantile(i is >= 4 and < 8 ? random.Next(2) : random.NextDouble());
                    }

                    parts.Compute(values);
                    var expected = plain.TwoF(model.Map.ToTemplate(values), model.Space.Segments);
                    var twoF = parts.Sums.Sum(sums => sums.TwoF);
                    Assert.Equal(expected, twoF, FastPath.Tolerance(expected));
                    worst = Math.Max(worst, Math.Abs(twoF - expected) / FastPath.Tolerance(expected));
                }
            });
        Assert.InRange(planned, RandomSource.Cases / 3, RandomSource.Cases);
        TestContext.Current.SendDiagnosticMessage($"{bits} bits: {planned} plans; the worst difference is {worst:P0} of the tolerance.");
    }

    [Fact]
    public void A_template_outside_the_box_gets_the_direct_sum()
    {
        var data = Paper.Simulate(Paper.Signal());
        SearchSpace Box(double reach) => SearchSpace.Resolve(
            Paper.Priors with
            {
                Spins = [Prior.Uniform(30 - 1e-3 * reach, 30 + 1e-3 * reach), Prior.Uniform(-1e-10 - 1e-9 * reach, -1e-10 + 1e-9 * reach)],
                Alpha = Prior.Uniform(Paper.Sky.Alpha - reach, Paper.Sky.Alpha + reach),
                GlitchCount = 0,
            },
            data);
        var model = new SearchModel(SearchModel.Prepare(data, Box(0.2), RunContext.Default).Whitened, Box(1e-3));
        Assert.NotNull(model.Kernels.NarrowBand);

        var (evaluator, plain) = (model.CreateEvaluator(), new PlainKernel(model.Whitened));
        foreach (var (index, offset) in new[] { (0, 1e-4), (1, 1e-10), (model.Map.AlphaIndex, 0.1) })
        {
            model.Map.Medians().CopyTo(evaluator.Values, 0);
            evaluator.Values[index] += offset;
            var expected = plain.TwoF(model.Map.ToTemplate(evaluator.Values));
            Assert.Equal(expected, evaluator.TwoF(), FastPath.Tolerance(expected));
        }
    }

    [Fact]
    public void A_template_does_not_depend_on_those_before_it_and_allocates_nothing()
    {
        var data = Paper.Simulate(Paper.Signal(), 1, "H1", "L1");
        var request = Paper.Priors with { Alpha = Prior.Uniform(1.458, 1.461), Delta = Prior.Uniform(0.383, 0.385), GlitchCount = 1 };
        SearchModel Model() => SearchModel.Prepare(data, SearchSpace.Resolve(request, data), RunContext.Default);
        var (model, random) = (Model(), new RandomStream(1));
        Assert.NotNull(model.Kernels.NarrowBand);
        var points = Population.FromPrior(model, model.CreateLikelihood, 100, ref random);

        var likelihood = Model().CreateLikelihood();
        for (var i = points.Count - 1; i >= 0; i--)
        {
            Assert.Equal(points.LnLikelihoods[i], likelihood.LnLikelihood(points[i]));
        }

        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var i = 0; i < points.Count; i++)
        {
            likelihood.LnLikelihood(points[i]);
        }

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }
}
