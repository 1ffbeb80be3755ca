using GlitchSearch.Figures.Drawing;
using GlitchSearch.Figures.Plots;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using static GlitchSearch.Tests.Figures.Made;

namespace GlitchSearch.Tests.Figures;

public class PosteriorFigureTests
{
    private static readonly GlitchSearch.Data.SftData Noise = Simulate(null);
    private static readonly Parameter F0 = Parameter.Of(ParameterKind.Spin), Jump = Parameter.Of(ParameterKind.Jump);

    [Fact]
    public void Dashed_lines_and_title_give_the_one_sigma_quantiles_in_the_axis_unit()
    {
        var panel = FigureCatalog.Make(Mcmc(Noise, 0, (F0, Normal(30.000001, 5e-7))), null, new()).Panels.Single();

        Assert.Equal("f − 30 Hz (µHz)", panel.X.Label);
        Assert.Equal([0.5, 1.5], Rules(panel, "1σ quantiles").Select(v => Math.Round(v, 1)));
        Assert.Equal(1, double.Parse(panel.Title, System.Globalization.CultureInfo.InvariantCulture), 0.02);
    }

    [Fact]
    public void A_true_value_is_carried_to_the_reference_time_of_the_search()
    {
        // 30 Hz a thousand seconds earlier, at -1e-10 Hz/s, and a glitch before the data that adds 3e-7 Hz.
        var truth = Signal(Middle - 1000, 1.46, new Glitch(Start - Day, 3e-7));

        var panel = FigureCatalog.Make(Spins(Noise), null, new() { Truth = truth }).Panels[0];

        Assert.Equal(0.2, Assert.Single(Rules(panel, "True value")), 1e-6);
    }

    [Fact]
    public void Right_ascension_across_zero_is_one_peak()
    {
        var alpha = Parameter.Of(ParameterKind.Alpha);
        var result = Mcmc(Noise, 0, (alpha, random => (Normal(0, 1e-3)(random) + Math.Tau) % Math.Tau));

        var marginal = Marginal.Of(result, 0, new() { Truth = Signal(alpha: Math.Tau - 5e-4) });

        Assert.InRange(marginal.Axis.Span * marginal.Dimension.Scale.Unit, 5e-3, 1e-2);
        Assert.Equal(-5e-4, (marginal.Dimension.Truth - marginal.Quantile(0.5)) * marginal.Dimension.Scale.Unit, 5e-5);
    }

    [Theory]
    [InlineData(0.03, false, false)]
    [InlineData(0.03, true, true)]
    [InlineData(0.2, false, true)]
    public void A_far_side_peak_is_in_view_or_counted_in_a_note(double weight, bool fullRange, bool inView)
    {
        var result = Mcmc(Noise, 1, (Jump, random => Normal(random.NextDouble() < weight ? 3e-5 : 5e-6, 1e-7)(random)));

        var figure = FigureCatalog.Make(result, null, new() { FullRange = fullRange });

        Assert.Equal(inView, figure.Panels[0].X.Contains(30));
        var outside = result.GetSamples("DeltaF0").Count(v => !figure.Panels[0].X.Contains(v * 1e6)) / 200.0;
        Assert.Equal(inView ? [] : [FormattableString.Invariant($"{outside:0.#} % of the samples lie outside the axes.")], figure.Notes);
    }

    [Fact]
    public void The_regions_of_a_normal_posterior_are_its_one_and_two_sigma_ellipses()
    {
        var regions = FigureCatalog.Make(Spins(Noise), null, new()).Panels[1].Layers.OfType<Region>();

        // The standard deviations are 0.2 µHz and 1 pHz/s.
        var radii = regions.Select(r => Math.Sqrt(r.Density.Cast<double>().Count(d => d > r.Level) * (r.X[1] - r.X[0]) * (r.Y[1] - r.Y[0]) / (Math.PI * 0.2)));
        Assert.Collection(radii, outer => Assert.Equal(2, outer, 0.1), inner => Assert.Equal(1, inner, 0.05));
    }

    [Fact]
    public void Glitch_parameters_have_a_true_value_only_where_the_counts_agree()
    {
        var result = Mcmc(Noise, 1, (Jump, Normal(1e-6, 1e-6)));
        double[] Marked(params Glitch[] glitches) => Rules(FigureCatalog.Make(result, null, new() { Truth = Signal(glitches: glitches) }).Panels[0], "True value");

        Assert.Equal([0], Marked());
        Assert.Equal(2, Assert.Single(Marked(new Glitch(Middle, 2e-6))), 1e-9);
        Assert.Empty(Marked(new Glitch(Middle, 2e-6), new Glitch(Middle + Day, 2e-6)));
    }

    [Fact]
    public void A_true_value_far_from_the_posterior_is_named()
    {
        var figure = FigureCatalog.Make(Spins(Noise), null, new() { Truth = Signal(Start) });

        Assert.Contains("True value outside the axes: F0.", figure.Notes);
    }

    [Fact]
    public void Ten_glitches_give_marginals_and_a_corner_of_chosen_parameters()
    {
        var result = TenGlitches(Noise);

        Assert.Equal(21, FigureCatalog.Make(result, null, new()).Panels.Count);
        Assert.Contains("-Parameter", Assert.Throws<InputException>(() => FigureCatalog.Make(result, FigureKind.Corner, new())).Message);
        var chosen = FigureCatalog.Make(result, null, new() { Parameters = ["*_10", "f0"] });
        Assert.Equal(["tᵍ₁₀ (days)", "δf₁₀ (µHz)", "f − 30 Hz (µHz)"], chosen.Panels.Where(p => p.Row == 2).Select(p => p.X.Label));
        Assert.Equal(22, FigureCatalog.Make(result, FigureKind.Traces, new()).Panels.Count);
    }

    [Fact]
    public void A_trace_follows_one_walker_through_the_burn_in()
    {
        var result = Spins(Noise);

        var panel = FigureCatalog.Make(result, FigureKind.Traces, new()).Panels[^1];

        var last = panel.Layers.OfType<Curve>().Last();
        Assert.Equal(last.X.Select(step => result.Chain.TwoF[(int)step * 50 - 1]), last.Y);
        Assert.Equal((1, 420), (last.X[0], last.X[^1]));
    }

    [Fact]
    public void A_chain_that_never_moved_still_gives_a_figure()
    {
        var figure = FigureCatalog.Make(Mcmc(Noise, 1, (F0, _ => 30), (Jump, _ => 0)), null, new());

        Assert.All(figure.Panels, panel => Assert.True(panel.X.Span > 0 && panel.Y.Span > 0));
        Assert.NotEmpty(FigureFile.Encode(figure, FigureFormat.Svg, new(), TestContext.Current.CancellationToken));
    }

    private static double[] Rules(Panel panel, string label) => [.. panel.Layers.OfType<Rule>().Where(r => r.Label == label).Select(r => r.Value)];
}
