using GlitchSearch.Figures.Drawing;
using GlitchSearch.Figures.Plots;

namespace GlitchSearch.Tests.Figures;

public class RowFigureTests
{
    [Fact]
    public void Rows_that_share_an_x_give_their_mean_and_standard_deviation()
    {
        Row[] rows = [new(1e-5, 7), new(1e-7, 1), new(1e-7, 2), new(1e-7, 3), new(0, 1), new(1e-6, double.NaN)];

        var figure = RowFigure.Of(rows, new("x", "y") { LogX = true, MarkX = [1e-4] });

        var bars = figure.Panels[0].Layers.OfType<Whiskers>().Single();
        Assert.Equal([-7, -5], bars.X);
        Assert.Equal([1, 7], bars.Lower);
        Assert.Equal([3, 7], bars.Upper);
        Assert.Equal(-4, figure.Panels[0].Layers.OfType<Rule>().Single().Value);
        Assert.True(figure.Panels[0].X.Contains(-4));
        Assert.StartsWith("Left out: 2 of 6 rows", figure.Notes[^1]);
    }

    [Fact]
    public void Each_group_gets_its_median_and_band()
    {
        Row[] rows = [.. from name in new[] { "MCMC", "Grid" } from x in new[] { 1, 2 } from y in Enumerable.Range(0, 101) select new Row(x, name == "Grid" ? -y : y, name)];

        var figure = RowFigure.Of(rows, new("x", "y") { Summary = RowSummary.Median });

        var layers = figure.Panels[0].Layers;
        Assert.Equal(["MCMC", "Grid"], figure.Legend.Select(l => l.Label));
        Assert.Equal([(5, 95), (-95, -5)], layers.OfType<Band>().Select(b => (Math.Round(b.Lower[1], 9), Math.Round(b.Upper[1], 9))));
        Assert.Equal([50, -50], layers.OfType<Curve>().Select(c => c.Y[0]));
    }

    [Fact]
    public void Distinct_values_of_x_give_a_scatter_with_readable_axes()
    {
        var panel = RowFigure.Of([new(30.000001, 2e-24), new(29.999998, 5e-24)], new("F0", "H0")).Panels[0];

        var dots = Assert.IsType<Dots>(Assert.Single(panel.Layers));
        Assert.Equal(("(F0 − 30) / 10⁻⁶", "H0 / 10⁻²⁴"), (panel.X.Label, panel.Y.Label));
        Assert.Equal([1, -2, 2, 5], dots.X.Concat(dots.Y).Select(v => Math.Round(v, 6)));
    }

    [Fact]
    public void Rows_that_cannot_be_drawn_are_refused()
    {
        Assert.Contains("logarithmic", Assert.Throws<InputException>(() => RowFigure.Of([new(-1, 1)], new("x", "y") { LogX = true })).Message);
        Assert.Contains("MarkY", Assert.Throws<InputException>(() => RowFigure.Of([new(1, 1)], new("x", "y") { LogY = true, MarkY = [0] })).Message);
        Assert.Contains("GroupBy", Assert.Throws<InputException>(() => RowFigure.Of([.. Enumerable.Range(0, 29).Select(i => new Row(1, 1, new('a', i)))], new("x", "y"))).Message);
    }
}
