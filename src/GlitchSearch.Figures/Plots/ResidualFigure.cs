using GlitchSearch.Figures.Drawing;
using GlitchSearch.Searches;
using SkiaSharp;

namespace GlitchSearch.Figures.Plots;

/// <summary>Timing residuals against time, by detector, in panels above one another.</summary>
internal static class ResidualFigure
{
    private const int CurvePoints = 500;

    private static readonly Pen Fit = new(SKColors.Black, 0.8f);

    public static Figure Of(TimingResidualResult result)
    {
        var (data, template, wander) = (result.Data, result.Template, result.Wander);
        var days = Scale.Days(data);
        var x = days.Between(data.StartTime, data.EndTime);
        var step = data.Duration / CurvePoints;
        var times = KnownSignal.TrackTimes(template.Glitches, data.StartTime, data.EndTime);
        var runs = FrequencyRuns.Of(result);
        double WanderCycles(double time) => wander?.At(time).Cycles ?? 0;
        double WanderFrequency(double time)
        {
            var (from, to) = (Math.Max(data.StartTime, time - step), Math.Min(data.EndTime, time + step));
            return (WanderCycles(to) - WanderCycles(from)) / (to - from);
        }

        double Jumps(double time) =>
            template.Glitches.Where(glitch => glitch.Time <= time).Sum(glitch => glitch.Frequency(time - glitch.Time));

        Panel Draw(
            string name, string unit, Func<TimingResidual, (double Value, double Error)> measure, Func<double, double>? model, string label)
        {
            var points = unit == "Hz" ? runs : result.Points;
            double[] curve = model is null ? [] : [.. times.Select(time => KnownSignal.IsOn(template, time) ? model(time) : double.NaN)];
            double[] extremes =
                [0, .. curve, .. points.Select(measure).SelectMany(each => new[] { each.Value - each.Error, each.Value + each.Error })];
            var reach = extremes.Where(double.IsFinite).Max(Math.Abs);
            var scale = unit == "Hz" ? Scale.Prefixed(name, unit, reach) : new(0, 1, $"{name} ({unit})");
            List<Layer> layers = [new Rule(false, 0, new(Pen.Grey.WithAlpha(120), 0.5f)), .. TimeFigures.Landmarks(template, days, x)];
            layers.AddRange(data.Detectors.SelectMany((detector, index) => Points(points, detector, index, days, scale, measure)));
            layers.AddRange(model is null ? [] : [new Curve(days.Map(times), scale.Map(curve), Fit) { Label = label }]);
            return new(x, Axis.Around(scale.Map(extremes), scale.Label), layers);
        }

        const string Cycles = "cycles", Wandering = "Fitted wandering";
        List<Panel> panels =
            [Draw("Phase", Cycles, p => (p.Phase / Math.Tau, p.PhaseError / Math.Tau), wander is null ? null : WanderCycles, Wandering)];
        List<string> notes =
            [$"Residuals of the wave, after the spins{(template.Glitches.Count > 0 ? " and glitches" : "")} are taken out; bars are 1σ."];
        if (wander is not null)
        {
            panels.Add(Draw("Phase − fit", Cycles, p => ((p.Phase - p.FittedPhase) / Math.Tau, p.PhaseError / Math.Tau), null, ""));
        }

        panels.Add(Draw("Frequency", "Hz", p => (p.Frequency, p.FrequencyError), wander is null ? null : WanderFrequency, Wandering));
        if (template.Glitches.Count > 0)
        {
            var withJumps = Draw(
                "With glitches", "Hz", p => (p.Frequency + Jumps(p.Time), p.FrequencyError), time => Jumps(time) + WanderFrequency(time), "");
            panels.Add(withJumps with { Layers = [.. withJumps.Layers.Select(layer => layer with { Label = null })] });
            notes[0] += " The last panel is the frequency less the spins before the first glitch alone, with the whole fit as a line.";
        }

        return new(
            "The residuals of the wave's phase and frequency in each detector.",
            [.. panels.Select((panel, row) => panel with { Row = row, X = x with { Labelled = row == panels.Count - 1 } })])
        {
            PanelSize = (420, panels.Count > 2 ? 72 : 90),
            Notes = notes,
        };
    }

    private static Layer[] Points(
        TimingResidual[] points,
        string detector,
        int index,
        Scale days,
        Scale scale,
        Func<TimingResidual, (double Value, double Error)> measure)
    {
        var own = Array.FindAll(points, point => point.Detector == detector && double.IsFinite(measure(point).Value));
        var times = days.Map(own.Select(point => point.Time));
        double[] At(int sign) => scale.Map(own.Select(measure).Select(each => each.Value + sign * each.Error));
        return own.Length == 0 ? [] :
        [
            new Whiskers(times, At(-1), At(1), new(Pen.Series(index).WithAlpha(170), 0.5f)) { HasCaps = false },
            new Dots(times, At(0), Pen.Series(index), own.Length > 40 ? 2.2f : 3, (Symbol)(index % 4)) { Label = detector },
        ];
    }
}
