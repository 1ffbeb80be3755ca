using GlitchSearch.Figures.Drawing;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using SkiaSharp;

namespace GlitchSearch.Figures.Plots;

/// <summary>The figures of 2F against time.</summary>
internal static class TimeFigures
{
    /// <summary>2F as the data accumulates; <paramref name="withoutJumps"/> is the same for the template without its glitches.</summary>
    public static Figure Cumulative(CumulativeResult result, CumulativeResult? withoutJumps = null)
    {
        var days = Scale.Days(result.Data);
        var x = days.Between(result.Data.StartTime, result.Data.EndTime);
        var times = days.Map(result.Times);
        double[] upper = [.. result.Points.Select(p => p.PredictedTwoF + p.StandardDeviation)];
        List<Layer> layers =
        [
            new Band(times, [.. result.Points.Select(p => p.PredictedTwoF - p.StandardDeviation)], upper, new(0xE0, 0xE0, 0xE0))
            {
                Label = result.AmplitudesFitted ? "Fitted signal ± 1σ" : "Predicted ± 1σ",
            },
            new Curve(times, result.PredictedTwoF, new(Pen.Grey, 0.6f)),
            .. Landmarks(result.Template, days, x),
        ];
        if (withoutJumps is not null)
        {
            layers.Add(new Curve(days.Map(withoutJumps.Times), withoutJumps.TwoF, new(Pen.Vermilion, 1, Dashed: true)) { Label = "Without the jumps" });
        }

        layers.Add(new Curve(times, result.TwoF, Pen.Measured) { Label = "Measured" });
        return new(
            $"2F as the data accumulates, against the prediction for a {(result.Template.Transient is null ? "steady" : "transient")} signal.",
            [new(x, Axis.FromZero([.. upper, .. result.TwoF, .. withoutJumps?.TwoF ?? []], $"Cumulative {Scale.TwoF}"), layers)]);
    }

    /// <summary>2F by time and parameter, with the path of the true signal or else of a fit.</summary>
    public static Figure SlidingWindow(SlidingWindowResult result, PlotOptions options, Template? fit = null)
    {
        var (parameter, data, values) = (result.Parameter, result.Data, result.Values);
        var (days, scale) = (Scale.Days(data), Scale.Of(parameter, data, values[0], values[^1]));
        var (x, y) = (days.OverCells(result.Times, result.Settings.Window), scale.OverCells(values, scale.Unit));

        // A window without data has no place in the track.
        var twoF = (double[,])result.TwoF.Clone();
        var filled = result.Track.Select(p => p.Time).ToHashSet();
        int[] empty = [.. Enumerable.Range(0, result.Times.Length).Where(i => !filled.Contains(result.Times[i]))];
        foreach (var (i, j) in empty.SelectMany(i => Enumerable.Range(0, values.Length), (i, j) => (i, j)))
        {
            twoF[i, j] = double.NaN;
        }

        var raster = new Raster(days.Map(result.Times), scale.Map(values), twoF) { Label = empty.Length > 0 ? "No data" : null };
        List<Layer> layers = [raster];
        if ((options.Truth ?? fit) is { } signal)
        {
            layers.AddRange(Expected(result, KnownSignal.During(signal, data, result.Template.ReferenceTime), options.Truth is null ? "Best fit" : "True signal", scale, x));
        }

        layers.Add(new Dots(days.Map(result.Track.Select(p => p.Time)), scale.Map(result.Track.Select(p => p.Value)), SKColors.White, result.Track.Length > 100 ? 0.8f : 1.5f));
        var window = Invariant($"{result.Settings.Window / days.Unit:G3}-day window");
        return new($"Coherent 2F against {parameter.Name} in a {window} that slides over the data.", [new(x, y, layers)])
        {
            PanelSize = (225, 165),
            Colours = GridFigures.Colours([raster]),
            Notes = [$"Dots mark the loudest value in each {window}."],
        };
    }

    /// <summary>Lines at a template's glitches, and at the ends of its window.</summary>
    public static IEnumerable<Layer> Landmarks(Template template, Scale days, Axis axis) =>
        Epochs(template, days, axis, Pen.Reference, "Glitch").Concat(WindowEdges(template, days, axis));

    private static IEnumerable<Layer> Expected(SlidingWindowResult result, Template signal, string name, Scale scale, Axis x)
    {
        var (parameter, data, template) = (result.Parameter, result.Data, result.Template);
        var (days, pen) = (Scale.Days(data), Pen.Truth with { Dashed = true });
        if (parameter is { Kind: ParameterKind.Spin, Order: 0 })
        {
            // The F0 at which the template, which the window takes without its glitches, has the signal's frequency at that moment.
            var times = KnownSignal.TrackTimes(signal.Glitches, data.StartTime, data.EndTime);
            var smooth = KnownSignal.WithoutGlitches(template);
            double Matching(double time) => KnownSignal.IsOn(signal, time)
                ? KnownSignal.Frequency(signal, time) - KnownSignal.Frequency(smooth, time) + template.F0
                : double.NaN;
            return [new Curve(days.Map(times), scale.Map(times.Select(Matching)), pen) { Label = name }];
        }

        // No value of another spin, or of the sky, matches the signal after a glitch.
        var ofGlitch = parameter.Info.OfGlitch;
        var value = scale.Map(KnownSignal.Near(parameter, parameter.ValueIn(signal), (result.Values[0] + result.Values[^1]) / 2));
        var end = ofGlitch || signal.Glitches.Count == 0 ? data.EndTime : signal.Glitches[0].Time;
        var epochs = Epochs(signal, days, x, Pen.Reference, "Glitch");
        return double.IsNaN(value) || (ofGlitch && signal.Glitches.Count != template.Glitches.Count) ? epochs : epochs.Prepend(new Curve([0, days.Map(end)], [value, value], pen) { Label = name });
    }

    private static IEnumerable<Layer> WindowEdges(Template template, Scale days, Axis axis) => template.Transient is not { } window ? [] :
        days.Map([window.Start, window.End]).Where(axis.Contains).Select(day => new Rule(true, day, new(Pen.Green, 0.7f)) { Label = "Window" });

    private static IEnumerable<Layer> Epochs(Template template, Scale days, Axis axis, Pen pen, string label) =>
        days.Map(template.GlitchTime).Where(axis.Contains).Select(day => new Rule(true, day, pen) { Label = label });
}
