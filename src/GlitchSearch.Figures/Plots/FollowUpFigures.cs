using GlitchSearch.Data;
using GlitchSearch.Figures.Drawing;
using GlitchSearch.Figures.Report;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Figures.Plots;

/// <summary>The figures of a follow-up's ladder and checks.</summary>
internal static class FollowUpFigures
{
    /// <summary>
    /// Each stage's 2F above that of noise. A signal keeps it as the segments grow longer; noise and a wrong model lose it.
    /// </summary>
    public static Figure Ladder(LadderStage[] stages)
    {
        double[] numbers = [.. stages.Select((_, i) => i + 1.0)];
        double[] measured = [.. stages.Select(stage => stage.TwoF - 4.0 * stage.Segments)];
        double[] expected = [.. stages.Select(stage => stage.ExpectedTwoF - 4.0 * stage.Segments)];

        // Steps, since stages differ in their data and not along a scale.
        double[] edges = [.. numbers.SelectMany(number => new[] { number - 0.5, number + 0.5 })];
        double[] Bound(int sign) => [.. stages.SelectMany((stage, i) => Enumerable.Repeat(expected[i] + sign * stage.StandardDeviation, 2))];
        List<Layer> layers =
        [
            new Band(edges, Bound(-1), Bound(1), new(0xE0, 0xE0, 0xE0)) { Label = "A signal ± 1σ" },
            new Rule(false, 0, Pen.Reference) { Label = "Noise" },
            new Curve(numbers, measured, new(Pen.Blue, 0.6f)),
        ];
        foreach (var glitches in stages.Select(stage => stage.GlitchCount).Distinct().Order())
        {
            int[] own = [.. Enumerable.Range(0, stages.Length).Where(i => stages[i].GlitchCount == glitches)];
            layers.Add(new Dots([.. own.Select(i => numbers[i])], [.. own.Select(i => measured[i])], Pen.Series(glitches), 5, (Symbol)(glitches % 4))
            {
                Label = glitches switch { 0 => "No glitch", 1 => "1 glitch", _ => Invariant($"{glitches} glitches") },
            });
        }

        var x = new Axis(0.5, stages.Length + 0.5, "Stage", Ticking.WholeNumbers);
        var y = Axis.Around([0, .. measured, .. Bound(-1), .. Bound(1)], $"{Scale.TwoF} − 4 × segments");
        return new("2F above noise at each stage of the ladder, against what a steady signal would give.", [new(x, y, layers)])
        {
            Notes = [Invariant($"Segments: {stages[0].Segments} at the first stage, {stages[^1].Segments} at the last.")],
        };
    }

    /// <summary>How far each check's statistic lies from its threshold, on the side on which it fell.</summary>
    public static Figure Checks(CheckResult[] checks)
    {
        List<Layer> layers = [new Rule(true, 0, Pen.Reference)];
        foreach (var outcome in checks.Select(check => check.Outcome).Distinct().Order())
        {
            int[] own = [.. Enumerable.Range(0, checks.Length).Where(i => checks[i].Outcome == outcome)];
            var (colour, symbol) = outcome switch
            {
                CheckOutcome.Passed => (Pen.Blue, Symbol.Circle),
                CheckOutcome.Failed => (Pen.Vermilion, Symbol.Square),
                _ => (Pen.Grey, Symbol.Cross),
            };
            double[] rows = [.. own.Select(i => checks.Length - 1.0 - i)];
            layers.Add(new Dots([.. own.Select(i => Margin(checks[i]))], rows, colour, 5.5f, symbol) { Label = outcome.ToString() });
        }

        string Name(CheckResult check) => Lettering.Clean(check.Name, 40)
            + (double.IsNaN(check.Value + check.Threshold) ? "" : $": {Numbers.Short(check.Value)} against {Numbers.Short(check.Threshold)}");
        var y = new Axis(-0.6, checks.Length - 0.4, "", Ticking.WholeNumbers) { Names = [.. checks.Reverse().Select(Name)] };
        return new("The outcome of each check, with its statistic against its threshold.", [new(new(-1.1, 1.1, "Margin"), y, layers)])
        {
            PanelSize = (120, Math.Max(40, 14 * checks.Length)),
            Notes = ["The margin is the difference of statistic and threshold over the sum of their sizes; probabilities count as odds."],
        };
    }

    /// <summary>2F of each detector as its data accumulates, against what the amplitudes fitted to all of them predict.</summary>
    public static Figure Detectors(SftData data, Template template, NoiseLevels? noise, RunContext context)
    {
        var fitted = new FStatistic(data, noise, context).Compute(template, coherent: template.Glitches.Count > 0).Amplitudes[0];
        var signal = new Signal(template, fitted);
        var levels = noise?.For(data.Detectors, "AssumeSqrtSn");
        var days = Scale.Days(data);
        var x = days.Between(data.StartTime, data.EndTime);
        List<Layer> layers = [];
        List<Layer> curves = [];
        foreach (var (index, series) in data.Series.Index())
        {
            var alone = data.WithSeries([series], data.FirstBin) with { SqrtSn = [] };
            var own = new Signal(signal.Between(alone.StartTime, alone.EndTime), fitted);
            var points = new FStatistic(alone, levels is null ? null : NoiseLevels.Of(levels[index]), context).Cumulative(own).Points;
            var times = days.Map(points.Select(point => point.Time));
            double[] Bound(int sign) => [.. points.Select(point => point.PredictedTwoF + sign * point.StandardDeviation)];
            layers.Add(new Band(times, Bound(-1), Bound(1), Pen.Series(index).WithAlpha(45)));
            curves.Add(new Curve(times, [.. points.Select(point => point.TwoF)], new(Pen.Series(index), 1.1f)) { Label = series.Detector });
        }

        var y = Axis.FromZero([.. layers.Cast<Band>().SelectMany(band => band.Upper), .. curves.Cast<Curve>().SelectMany(c => c.Y)], $"Cumulative {Scale.TwoF}");
        return new(
            "2F of each detector as its data accumulates, against one signal fitted to all.",
            [new(x, y, [.. layers, .. curves, .. TimeFigures.Landmarks(template, days, x)])])
        {
            Notes = ["Each band is the signal fitted to all detectors, ± 1σ."],
        };
    }

    private static double Margin(CheckResult check)
    {
        // A probability of 1 is far beyond one of 0.95, which their odds show.
        double Compared(double x) => check.Statistic.Contains("probability", StringComparison.Ordinal) ? x / (1 - x) : x;
        var value = Compared(check.Value);
        var threshold = Compared(check.Threshold);
        var size = Math.Abs(value - threshold) / (Math.Abs(value) + Math.Abs(threshold));
        var sign = check.Outcome switch { CheckOutcome.Passed => 1, CheckOutcome.Failed => -1, _ => 0 };
        return sign * (check.Value == check.Threshold ? 0 : double.IsNaN(size) ? 1 : size);
    }
}
