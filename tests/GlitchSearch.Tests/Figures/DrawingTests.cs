using System.Globalization;
using System.Text;
using System.Xml.Linq;
using CsCheck;
using GlitchSearch.Figures.Drawing;
using GlitchSearch.Figures.Plots;
using GlitchSearch.Searches;
using SkiaSharp;
using static GlitchSearch.Tests.Figures.Made;

namespace GlitchSearch.Tests.Figures;

public class DrawingTests
{
    private static readonly GlitchSearch.Data.SftData Noise = Simulate(null);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(ParameterKind.Spin, 0, 29.999996, 30.000004, "f − 30 Hz (µHz)", -4)]
    [InlineData(ParameterKind.Spin, 0, 108.85715938, 108.85715944, "f − 108.8571594 Hz (nHz)", -20)]
    [InlineData(ParameterKind.Spin, 1, -1.018e-10, -0.982e-10, "ḟ + 1×10⁻¹⁰ Hz/s (10⁻¹² Hz/s)", -1.8)]
    [InlineData(ParameterKind.Spin, 2, -2e-24, 3e-24, "f⁽²⁾ (10⁻²⁴ Hz/s²)", -2)]
    [InlineData(ParameterKind.Jump, 0, 0, 5e-5, "δf (µHz)", 0)]
    [InlineData(ParameterKind.Delta, 0, -0.5838, -0.5832, "δ + 0.584 rad (mrad)", 0.2)]
    [InlineData(ParameterKind.GlitchTime, 0, Middle, Middle + Day, "tᵍ (days)", 5)]
    public void Axes_show_offsets_in_readable_units(ParameterKind kind, int order, double low, double high, string label, double start)
    {
        var axis = Scale.Of(Parameter.Of(kind, order), Noise, low, high).Between(low, high);

        Assert.Equal(label, axis.Label);
        Assert.Equal(start, axis.Min, 1e-4);
    }

    [Fact]
    public void An_offset_with_a_power_of_ten_is_defined_below_the_figure()
    {
        var axis = Scale.Of(Parameter.Of(ParameterKind.Spin, 1), Noise, -9.151e-11, -9.149e-11).Between(-9.151e-11, -9.149e-11);

        var drawn = Page.Fit(new("", [new(axis, new(0, 1, ""), [])])).Figure;

        Assert.Equal("Δḟ (10⁻¹⁵ Hz/s)", drawn.Panels[0].X.Label);
        Assert.Equal("Δḟ = ḟ + 9.15×10⁻¹¹ Hz/s.", drawn.Notes[0].Replace('\u00A0', ' '));
    }

    [Fact]
    public void A_mark_in_the_corner_of_a_map_is_drawn_whole()
    {
        int Ink(double at)
        {
            Axis axis = new(0, 1, "x");
            var page = Page.Fit(new("", [new(axis, axis, [new Dots([at], [at], Pen.Vermilion, 8, Ringed: true)])]));
            using var bitmap = FigureFile.Rasterise(page, 2, Token);
            return bitmap.Pixels.Count(pixel => pixel == Pen.Vermilion);
        }

        Assert.InRange(Ink(0.5), 100, 300);
        Assert.Equal(Ink(0.5), Ink(0), 15.0);
    }

    [Fact]
    public void Tick_labels_state_their_positions_and_never_touch()
    {
        foreach (var (min, logSpan, length) in Draws(Gen.Select(Gen.Double[-300, 300], Gen.Double[-1, 3], Gen.Int[84, 400]), 1000).Append((-187.98, -0.19, 92)))
        {
            var axis = new Axis(min, min + Math.Pow(10, logSpan), "");
            var ticks = Ticks.For(axis, length, horizontal: true).Where(t => t.Label is not null).ToArray();
            Assert.True(ticks.Length >= 2);
            Assert.All(ticks, t => Assert.Equal(t.Position, double.Parse(t.Label!.Replace('−', '-'), CultureInfo.InvariantCulture), 1e-9));
            Assert.True(ticks.Length == 2 || (ticks[1].Position - ticks[0].Position) / axis.Span * length > ticks.Max(t => Lettering.Width(t.Label!, Lettering.TickSize)));
        }
    }

    [Fact]
    public void Any_finite_rows_can_be_drawn()
    {
        double[] awkward = [0, 1e-300, 1e140, 1, 1 + 2.3e-16, 1e9, 1e9 + 1.2e-7, 5e-324];
        foreach (var (values, log) in Draws(Gen.Select(Gen.OneOf(Gen.Double[-1e3, 1e3], Gen.Int[0, 7].Select(i => awkward[i])).Array[2, 8], Gen.Bool), 60)
            .Concat(awkward.SelectMany(_ => awkward, (a, b) => (new[] { a, b }, false))))
        {
            var figure = RowFigure.Of([new(1, 1), .. values.Zip(values.Skip(1), (x, y) => new Row(x, y))], new("x", "y") { LogX = log, LogY = log });
            var lone = RowFigure.Of([.. values.Take(2).Select(v => new Row(v, v))], new("x", "y"));
            Assert.All([figure, lone], f => Assert.Contains("<text", Encoding.UTF8.GetString(FigureFile.Encode(f, FigureFormat.Svg, new(), Token))));
        }
    }

    [Fact]
    public void A_peak_one_cell_wide_is_drawn_where_it_lies()
    {
        var figure = FigureCatalog.Make(Grid(Noise, (i, j) => (i, j) == (3001, 1) ? 300 : 4, 4001, 11), null, new());
        var page = Page.Fit(figure);

        using var bitmap = FigureFile.Rasterise(page, 2, Token);

        var frame = page.Layout.Frame(0, 0);
        bool Dark(double across, double up) => Enumerable.Range(-1, 3)
            .Any(dx => bitmap.GetPixel((int)(2 * (frame.Left + across * frame.Width)) + dx, (int)(2 * (frame.Bottom - up * frame.Height))).Green < 100);
        Assert.Equal((true, false, false), (Dark(0.75, 1.5 / 11), Dark(0.75, 9.5 / 11), Dark(0.25, 1.5 / 11)));
    }

    [Fact]
    public void A_png_has_the_size_and_resolution_asked_for_and_its_text()
    {
        var png = FigureFile.Encode(Line() with { Title = "Title" }, FigureFormat.Png, new(3.4, 2.5, 200), Token);

        using var bitmap = SKBitmap.Decode(png);
        Assert.Equal((680, 500), (bitmap.Width, bitmap.Height));
        Assert.Contains(bitmap.Pixels.Take(680 * 40), pixel => pixel.Red < 50);

        // 7874 pixels a metre, with the checksum that zlib gives.
        Assert.Equal("000000097048597300001EC200001EC2016ED0753E", Convert.ToHexString(png, 33, 21));
    }

    [Fact]
    public void An_svg_keeps_any_title_as_text()
    {
        var title = "<script>&\"x\"</script>";

        var svg = XElement.Parse(Encoding.UTF8.GetString(FigureFile.Encode(Line() with { Title = Lettering.Clean(title + "\0\u0001") }, FigureFormat.Svg, new(4), Token)));

        Assert.Equal("288pt", svg.Attribute("width")!.Value);
        Assert.Single(svg.Descendants(), e => e.Name.LocalName == "text" && e.Value == title);
        Assert.DoesNotContain(svg.Descendants(), e => e.Name.LocalName == "script");
    }

    [Fact]
    public void A_pdf_has_its_size_and_embeds_its_font()
    {
        var pdf = Encoding.Latin1.GetString(FigureFile.Encode(Line(), FigureFormat.Pdf, new(4, 3), Token));

        Assert.Contains("/MediaBox [0 0 288 216]", pdf);
        Assert.Contains("/FontFile2", pdf);
    }

    [Fact]
    public void The_font_has_every_symbol_of_the_labels()
    {
        using var font = new SKFont(Lettering.Typeface);

        Assert.True(font.ContainsGlyphs("ℱḟᵍ⁽⁾⁻⁰⁴₀₉αβδφσµ−×±…"));
    }

    [Fact]
    public void Sizes_that_cannot_work_are_refused()
    {
        Assert.Contains("-Width", Assert.Throws<InputException>(() => FigureFile.Encode(FigureCatalog.Make(Spins(Noise), null, new()), FigureFormat.Png, new(1), Token)).Message);
        Assert.Contains("-Dpi", Assert.Throws<InputException>(() => FigureFile.Encode(Line(), FigureFormat.Png, new(50, 50, 1200), Token)).Message);
    }

    [Fact]
    public void The_integrand_is_the_natural_figure_only_where_there_is_a_ladder()
    {
        var result = Bayes(Noise, 1, ladder: true);

        var curve = FigureCatalog.Make(result, null, new()).Panels[0].Layers.OfType<Curve>().First();

        Assert.Equal(result.GlitchEvidence.Ladder.Skip(1).Select(p => p.MeanLnLikelihood), curve.Y);
        Assert.Equal((-3, 0), (Math.Round(curve.X[0], 9), curve.X[^1]));
        Assert.Contains("-Method Thermodynamic", Assert.Throws<InputException>(() => FigureCatalog.Make(Bayes(Noise, 1), FigureKind.Integrand, new())).Message);
        Assert.Contains("Use -Kind Spectrogram.", Assert.Throws<InputException>(() => FigureCatalog.Make(Noise, FigureKind.Corner, new())).Message);
    }

    // Sample's seed fixes only its first draw.
    private static IEnumerable<T> Draws<T>(Gen<T> gen, int count)
    {
        var random = new PCG(1, 1);
        return Enumerable.Range(0, count).Select(i => gen.Generate(random, null, out _));
    }

    private static Figure Line() => RowFigure.Of([new(0.5, 1), new(1.5, 2)], new("x", "y"));
}
