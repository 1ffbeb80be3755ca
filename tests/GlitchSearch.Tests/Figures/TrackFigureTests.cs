using GlitchSearch.Data;
using GlitchSearch.Figures.Drawing;
using GlitchSearch.Figures.Plots;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using static GlitchSearch.Tests.Figures.Made;

namespace GlitchSearch.Tests.Figures;

public class TrackFigureTests
{
    [Fact]
    public void The_map_marks_the_spins_after_a_glitch_at_the_reference_time()
    {
        var truth = Signal(glitches: new Glitch(Middle + 2e5, 4e-6, -5e-12));
        var other = new Template([30, -0.95e-10], truth.Sky, Middle - 2e4);

        var figure = FigureCatalog.Make(Grid(Simulate(null), (i, j) => i + j), null, new() { Truth = truth, Marks = [("Radio", other), ("Far", Signal(Start))] });

        var marks = figure.Panels.Single().Layers.OfType<Dots>().ToDictionary(d => d.Label!, d => (Math.Round(d.X[0], 6), Math.Round(d.Y[0], 6)));
        Assert.Equal((0, -100), marks["Before the glitch"]);
        Assert.Equal((5, -105), marks["After the glitch"]);
        Assert.Equal((-1.9, -95), marks["Radio"]);
        Assert.Equal(["Outside the map: Far."], figure.Notes);
    }

    [Fact]
    public void The_parameters_of_a_map_can_be_swapped()
    {
        var figure = FigureCatalog.Make(Grid(Simulate(null), (i, j) => 100 * i + j), FigureKind.Map, new() { Parameters = ["F1", "F0"] });

        Assert.Equal("ḟ (10⁻¹² Hz/s)", figure.Panels[0].X.Label);
        Assert.Equal(703, ((Raster)figure.Panels[0].Layers[0]).Values[3, 7]);
    }

    [Fact]
    public void The_spectrogram_follows_a_spin_down_jump_in_each_detector_and_shows_its_gaps()
    {
        var signal = new Signal(Signal(glitches: new Glitch(Start + 3 * Day, 3e-3, -2e-8)), new(1e-21, 1));
        double[] Without(int day) => [.. Enumerable.Range(0, 480).Where(i => i / 48 != day).Select(i => Start + 1800.0 * i)];
        var data = Simulator.Simulate(
            new() { Detectors = ["L1", "H1"], Timestamps = new Dictionary<string, double[]> { ["H1"] = Without(1), ["L1"] = Without(7) } }, signal, 1);

        var figure = FigureCatalog.Make(data, null, new() { Truth = signal });

        Assert.Equal(["H1", "L1"], figure.Panels.Select(p => p.Title));
        foreach (var (panel, gap) in figure.Panels.Zip([1, 7]))
        {
            var (raster, below, above) = ((Raster)panel.Layers[0], (Curve)panel.Layers[1], (Curve)panel.Layers[2]);
            foreach (var (column, day) in raster.X.Index())
            {
                Assert.Equal((int)day == gap, double.IsNaN(raster.Values[column, 0]));
                var loudest = raster.Y[Enumerable.Range(0, raster.Y.Length).MaxBy(row => raster.Values[column, row])];
                var at = Array.FindIndex(below.X, x => x >= day);
                Assert.True((int)day == gap || Math.Abs(loudest - (below.Y[at] + above.Y[at]) / 2) < raster.Y[1] - raster.Y[0], $"Day {day}");
            }
        }
    }

    [Fact]
    public void The_cumulative_figure_keeps_to_its_prediction_across_a_spin_down_jump()
    {
        var signal = Signal(glitches: new Glitch(Start + 2 * Day, 0, -5e-10));
        var result = new FStatistic(Simulate(signal)).Compute(signal);

        var layers = FigureCatalog.Make(result, null, new() { Truth = signal }).Panels[0].Layers;

        double Last(string label) => ((Curve)layers.Single(l => l.Label == label)).Y[^1];
        var band = (Band)layers[0];
        Assert.Equal(result.TwoF, Last("Measured"), 0.01);
        Assert.Equal((band.Lower[^1] + band.Upper[^1]) / 2, Last("Measured"), 1.5 * (band.Upper[^1] - band.Lower[^1]));
        Assert.InRange(Last("Without the jumps"), 0, result.TwoF / 3);
    }

    [Fact]
    public void The_track_on_a_sliding_window_follows_the_loudest_values_across_a_spin_down_jump()
    {
        var signal = new Signal(Signal(Start, 1.46, new Glitch(Start + 4 * Day, 2e-5, -1e-10)), new(1e-22, 1));

        var figure = FigureCatalog.Make(new FStatistic(Simulate(signal)).Compute(signal), FigureKind.SlidingWindow, new() { Truth = signal });

        var (track, loudest) = (figure.Panels[0].Layers.OfType<Curve>().Single(), figure.Panels[0].Layers.OfType<Dots>().Single());
        Assert.Equal("f − 30 Hz (µHz)", figure.Panels[0].Y.Label);
        Assert.Equal(20 - 1e-4 * 6 * Day, track.Y[^1], 1e-6);
        Assert.All(loudest.X.Zip(loudest.Y).Where(p => Math.Abs(p.First - 4) > 1), p => Assert.Equal(track.Y[Array.FindIndex(track.X, x => x >= p.First)], p.Second, 2.0));
    }

    [Fact]
    public void A_hidden_signal_does_not_set_the_prediction()
    {
        var result = new FStatistic(Simulate(Signal())).Compute(new Template(Signal().Spins, Signal().Sky, Middle));

        Assert.Equal("Fitted signal ± 1σ", FigureCatalog.Make(result, null, new()).Panels[0].Layers[0].Label);
    }
}
