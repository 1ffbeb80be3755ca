using GlitchSearch.Figures.Drawing;
using GlitchSearch.Figures.Plots;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using SkiaSharp;
using static GlitchSearch.Tests.Figures.Made;

namespace GlitchSearch.Tests.Figures;

public class ModelFigureTests
{
    private static readonly GlitchSearch.Data.SftData Noise = Simulate(null);

    [Theory]
    [InlineData(ParameterKind.OrbitAsini, 1.4399, 1.4401, "aₚ − 1.44 light-s (10⁻⁶ light-s)")]
    [InlineData(ParameterKind.OrbitPeriod, 68023.5, 68024.5, "P − 68024 s (s)")]
    [InlineData(ParameterKind.OrbitTp, Middle - 30, Middle + 30, "tₚ − 1000432000 s (s)")]
    [InlineData(ParameterKind.OrbitEccentricity, 0.1, 0.3, "e")]
    [InlineData(ParameterKind.DecayF0, 0, 2e-6, "δfᵈ (µHz)")]
    [InlineData(ParameterKind.DecayTime, Day, 9 * Day, "τᵈ (days)")]
    [InlineData(ParameterKind.TransientStart, Middle, Middle + Day, "t₀ (days)")]
    public void Every_model_has_labels_with_units(ParameterKind kind, double low, double high, string label) =>
        Assert.Equal(label, Scale.Of(Parameter.Of(kind), Noise, low, high).Label);

    [Fact]
    public void The_font_has_the_symbol_of_every_parameter()
    {
        using var font = new SKFont(Lettering.Typeface);

        Assert.All(ParameterTable.Rows, row => Assert.True(font.ContainsGlyphs($"Δ{row.SymbolOf(1, 2)}{row.UnitOf(2)}"), row.Name));
    }

    [Fact]
    public void The_true_angles_and_epochs_of_an_orbit_are_those_nearest_to_the_posterior()
    {
        var result = Mcmc(Noise, 0, (Parameter.Of(ParameterKind.OrbitTp), Normal(Middle, 10)), (Parameter.Of(ParameterKind.OrbitArgp), Normal(0, 0.01)));
        result = result with { Best = new(result.Best) { Orbit = new(1, Day, Middle) } };
        var truth = new Template(Signal()) { Orbit = new(1, Day + 1, Middle + 5 - 100 * (Day + 1), 0.1, Math.Tau - 0.004) };

        double True(int index) => Marginal.Of(result, index, new() { Truth = truth }).Dimension is var d ? d.Scale.Origin + d.Truth * d.Scale.Unit : 0;

        Assert.Equal(Middle + 5, True(0), 1e-6);
        Assert.Equal(-0.004, True(1), 1e-9);
    }

    [Theory, InlineData(4), InlineData(6)]
    public void A_corner_plot_fits_a_column_with_whole_labels_and_named_estimates(int count)
    {
        (Parameter, Func<Random, double>)[] columns =
        [
            (Parameter.Of(ParameterKind.Spin), Normal(108.8571594, 1e-8)),
            (Parameter.Of(ParameterKind.Spin, 1), Normal(-1.2345e-10, 1e-15)),
            (Parameter.Of(ParameterKind.GlitchTime), Normal(Middle, 1e4)),
            (Parameter.Of(ParameterKind.Jump), Normal(5e-6, 1e-8)),
            (Parameter.Of(ParameterKind.Alpha), Normal(3.1132, 1e-5)),
            (Parameter.Of(ParameterKind.Delta), Normal(-0.5836, 1e-5)),
        ];

        var page = Page.Fit(FigureCatalog.Make(Mcmc(Noise, 1, columns[..count]), null, new()), 3.4f * 72);

        var frame = page.Layout.Frame(0, 0);
        Assert.Equal(3.4 * 72, page.Width, 0.01);
        Assert.All(page.Figure.Panels, panel => Assert.True(PageLayout.Fits(panel.X, frame.Width), panel.X.Label));
        Assert.Contains("Δf = f − 108.8571594 Hz", page.Figure.Notes[0].Replace('\u00A0', ' '));
        var title = page.Layout.TitleOf(page.Figure.Panels[0]);
        Assert.Matches("^Δf.*nHz", title.Above + title.Before + title.After);
    }

    [Fact]
    public void The_off_source_figure_draws_the_fit_that_gives_the_false_alarm_probability()
    {
        double[] off = [.. Enumerable.Range(1, 24).Select(i => 30 - 3 * Math.Log(-Math.Log(i / 25.0)))];

        var near = OffSourceFigure.Of(50, off).Panels[0];
        var far = OffSourceFigure.Of(5000, off).Panels[0];

        var fit = (Curve)near.Layers.Single(layer => layer.Label == "Gumbel fit");
        Assert.Equal(Math.Log10(LoudestInNoise.Fit(off)!.Tail(50)), fit.Y[Array.FindIndex(fit.X, x => x >= 50)], 0.03);
        Assert.Equal(50, near.Layers.OfType<Rule>().Single().Value);
        Assert.InRange(far.X.Max, 50, 100);
        Assert.Contains(far.Layers, layer => layer.Label == "Candidate, 5000.0: off the axis");
    }

    [Fact]
    public void The_spectrogram_of_a_follow_up_shows_the_band_of_its_candidate()
    {
        var wide = GlitchSearch.Data.Simulator.Simulate(new() { Duration = 10 * Day, MinFrequency = 29.8, MaxFrequency = 30.5 }, null, 1);

        var raster = (Raster)FigureCatalog.Make(FollowUp(wide, "one", Verdict.Smooth), FigureKind.Spectrogram, new()).Panels[0].Layers[0];

        Assert.InRange(raster.Y.Length, 80, 90);
    }

    [Fact]
    public void The_map_of_a_transient_marks_the_loudest_and_the_true_window()
    {
        var signal = new Signal(new(Signal()) { Transient = new(TransientWindow.Rectangular, Start + 3 * Day, 2 * Day) }, new(1e-22, 1));
        var result = TransientSearch.Run(Simulate(signal), Candidate.From(signal), new() { Step = Day / 4 });

        var panel = FigureCatalog.Make(result, null, new() { Truth = signal }).Panels.Single();

        Assert.Same(result.Map, ((Raster)panel.Layers[0]).Values);
        Assert.Equal([(3, 2), (3, 2)], panel.Layers.OfType<Dots>().Select(dots => (dots.X[0], dots.Y[0])));
        var atOneStart = TransientSearch.Run(result.Data, Candidate.From(signal), new() { Start = Prior.Fixed(Start + 3 * Day) });
        foreach (var each in new[] { result, atOneStart })
        {
            Assert.All(FigureCatalog.KindsOf(each, new()), kind => Page.Fit(FigureCatalog.Make(each, kind, new())));
        }
    }
}
