using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>Coherent 2F in a window that slides over the data, against one parameter (Ashton, Prix and Jones 2018, section 5).</summary>
public static class SlidingWindow
{
    private const int LeastPoints = 201, MostDefaultPoints = 4001;

    /// <summary>
    /// Slides the window. For a spin, the sky or the orbit, the template's glitches and transient window are left out, so that
    /// they show in the track; glitches only widen the default range. For a parameter of either, all are applied.
    /// </summary>
    public static SlidingWindowResult Run(
        SftData data, Template template, NoiseLevels? assumeSqrtSn, SlidingWindowSettings settings, RunContext? context = null)
    {
        context ??= RunContext.Default;
        FStatistic.Check(data, template, 1, false);
        InputException.RequirePositive(settings.Step, nameof(settings.Step));
        if (!(settings.Window >= 2 * data.SftDuration && settings.Window <= data.Duration))
        {
            throw new InputException(Invariant(
                $"Window is {settings.Window} s. Give from two SFTs, {2 * data.SftDuration} s, to the span of the data, {data.Duration} s ")
                + "(a bare number is seconds; 10d is days).");
        }

        var layout = new SftLayout(data, context);
        var (map, index) = Locate(template, settings.Parameter);
        var (parameter, centre) = (map.Parameters[index], map.Medians());
        var resolution = Resolution(layout, map, index, settings.Window);
        var range = settings.Range switch
        {
            [] => DefaultRange(data, template, parameter, centre[index], resolution),
            [var low, var high] when low < high && double.IsFinite(high - low) => new Interval(low, high),
            _ => throw new InputException($"Range is not two increasing values. Give the least and the greatest {parameter}."),
        };
        var points = settings.Points ?? (int)Math.Clamp(4 * range.Width / resolution, LeastPoints, MostDefaultPoints);
        var windows = Math.Floor((data.Duration - settings.Window) / settings.Step + 1e-9) + 1;
        InputException.RequireBetween(points, 2, Limits.MapCells, nameof(settings.Points));
        if (windows * points > Limits.MapCells)
        {
            throw new InputException(Invariant(
                $"Step {settings.Step} s gives {windows} windows of {points} values; the limit is {Limits.MapCells} in all. ")
                + "Give a longer Step (1d is a day) or fewer Points.");
        }

        Template At(double value)
        {
            double[] values = [.. centre];
            values[index] = value;
            return map.ToTemplate(values);
        }

        FStatistic.Check(data, At(range.Low), 1, false);
        FStatistic.Check(data, At(range.High), 1, false);
        var bounds = map.Space.With(parameter.Kind, Prior.Uniform(range.Low, range.High), parameter.Order, parameter.Glitch).Bounds();
        var whitened = WhitenedData.For(layout, assumeSqrtSn, bounds, context);
        var axis = MathNet.Numerics.Generate.LinearSpaced(points, range.Low, range.High);
        double[] times = [.. Enumerable.Range(0, (int)windows).Select(i => data.StartTime + i * settings.Step + settings.Window / 2)];
        var half = settings.Window / 2;
        (int From, int To)[] slots = [.. times.Select(time => (layout.SlotAt(time - half), layout.SlotAt(time + half)))];
        var (twoF, usable) = (new double[times.Length, points], new bool[times.Length]);
        var spectra = new SlidingSpectra(whitened, At(range.Low), range.Width / (points - 1), points, slots);
        if (parameter is { Kind: ParameterKind.Spin, Order: 0 } && spectra.Pays)
        {
            spectra.Fill(twoF, usable, context);
        }
        else
        {
            FillDirectly(whitened, value => At(axis[value]), slots, twoF, usable, context);
        }

        TrackPoint Loudest(int window)
        {
            var best = 0;
            for (var value = 1; value < points; value++)
            {
                best = twoF[window, value] > twoF[window, best] ? value : best;
            }

            return new(times[window], axis[best], twoF[window, best]);
        }

        return new()
        {
            Data = data,
            Template = template,
            AssumeSqrtSn = assumeSqrtSn,
            Warnings = DataWarnings.For(whitened, bounds, assumeSqrtSn is not null),
            Settings = settings with { Parameter = parameter.Name, Range = [range.Low, range.High], Points = points },
            Parameter = parameter,
            Times = times,
            Values = axis,
            TwoF = twoF,
            Track = [.. Enumerable.Range(0, times.Length).Where(w => usable[w]).Select(Loudest)],
        };
    }

    // One pass over the data for each value, whose running sums give every window.
    private static void FillDirectly(
        WhitenedData data, Func<int, Template> templateAt, (int From, int To)[] windows, double[,] twoF, bool[] usable, RunContext context)
    {
        var points = twoF.GetLength(1);
        context.For(points, () => (Kernel: Kernel.Create(data), Running: new SegmentSums[data.Layout.SlotCount + 1]), (value, scratch) =>
        {
            context.Report("Sliding the window", (double)value / points);
            var template = templateAt(value);
            var edges = scratch.Kernel.Demodulate(template);
            var running = FStatistic.RunningSums(scratch.Kernel, scratch.Running);
            double[] phases = [.. edges.Skip(1).Select((_, k) => template.PhaseAfter(k, data.Layout.MidTime))];
            for (var window = 0; window < windows.Length; window++)
            {
                var (from, to) = windows[window];
                SegmentSums sums = default;
                for (var k = 0; k < phases.Length; k++)
                {
                    sums += (running[Math.Clamp(edges[k + 1], from, to)] - running[Math.Clamp(edges[k], from, to)]).Advance(phases[k]);
                }

                twoF[window, value] = sums.TwoF;
                if (!sums.Matrix.IsDegenerate)
                {
                    usable[window] = true;
                }
            }
        });
    }

    private static (ParameterMap Map, int Index) Locate(Template template, string name)
    {
        // Terms and phase jumps that are zero may be varied too.
        var whole = SearchSpace.Of(template);
        for (var order = 0; order < Math.Max(3, template.Terms); order++)
        {
            whole = whole.With(ParameterKind.Spin, Prior.Fixed(template.Spin(order)), order);
            foreach (var (index, glitch) in template.Glitches.Index())
            {
                whole = whole.With(ParameterKind.Jump, Prior.Fixed(glitch.Jump(order)), order, index);
                whole = whole.With(ParameterKind.PhaseJump, Prior.Fixed(glitch.PhaseJump), 0, index);
            }
        }

        if (template.OrbitTasc is { } node && name.Equals(nameof(template.OrbitTasc), StringComparison.OrdinalIgnoreCase))
        {
            whole = whole.With(ParameterKind.OrbitTasc, Prior.Fixed(node));
        }

        var steady = whole.ModelPriors.Where(each => !ParameterTable.Of(each.Kind).IsEdge);
        ParameterMap[] maps = [new(whole with { Glitches = [], ModelPriors = [.. steady], TransientWindow = null }), new(whole)];
        foreach (var map in maps)
        {
            if (Array.FindIndex(map.Parameters, p => p.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index)
            {
                return (map, index);
            }
        }

        var names = string.Join(", ", maps[1].Parameters.AsEnumerable());
        throw new InputException($"Parameter '{name}' is not in the template. Use one of {names}.");
    }

    // The offset that gives a typical window a mismatch of 1.
    private static double Resolution(SftLayout layout, ParameterMap map, int index, double window)
    {
        var parameter = map.Parameters[index];
        var value = map.Priors[index].First;

        // The default range reaches 16 of these each way, and must stay where the parameter makes sense.
        var coarsest = parameter.Info.Quantity switch
        {
            ParameterQuantity.Frequency => double.MaxValue,
            ParameterQuantity.Duration => value / 20,
            ParameterQuantity.LightSeconds => Math.Max(value, 1e-3) / 20,
            ParameterQuantity.Epoch => parameter.Info.PeriodKind is { } kind ? map.Space.PriorOf(kind)!.First / 32 : window / 20,
            _ => parameter.Kind == ParameterKind.PhaseJump ? Math.PI / 16 : 0.03,
        };
        if (parameter.Info.IsEdge || parameter.Kind is ParameterKind.DecayTime or ParameterKind.PhaseJump)
        {
            return coarsest;
        }

        // A jump is resolved like the spin that it changes.
        var count = (int)Math.Min(Limits.Segments, Math.Round(layout.Data.Duration / window));
        var segments = new ParameterMap(map.Space.WithoutGlitches(count));
        var like = parameter.Kind switch
        {
            ParameterKind.Jump => parameter.Order,
            ParameterKind.DecayF0 => 0,
            _ => index,
        };
        var metric = PhaseMetric.At(layout, segments, segments.Medians(), [like])[0, 0];
        return Math.Min(coarsest, 1 / Math.Sqrt(metric * Math.Pow(window * count / layout.Data.Duration, 2)));
    }

    private static Interval DefaultRange(SftData data, Template template, Parameter parameter, double value, double resolution)
    {
        var seen = new Interval(value);
        if (parameter.Kind == ParameterKind.Spin)
        {
            // Where each later stretch lies on this axis, at both of its ends.
            for (var g = 0; g < template.Glitches.Count; g++)
            {
                var end = g + 1 < template.Glitches.Count ? template.Glitches[g + 1].Time : data.EndTime;
                foreach (var time in (double[])[template.Glitches[g].Time, end])
                {
                    var after = template.SpinsAfter(g + 1, time).ElementAtOrDefault(parameter.Order);
                    var before = template.SpinsAfter(0, time).ElementAtOrDefault(parameter.Order);
                    seen = seen.Union(new(value + after - before));
                }
            }
        }

        var margin = Math.Max(16 * resolution, seen.Width / 4);
        var (least, most) = parameter.Kind switch
        {
            ParameterKind.GlitchTime => (data.StartTime, data.EndTime),
            ParameterKind.TransientStart => (Math.Min(value, data.StartTime), Math.Max(value, data.EndTime - data.SftDuration)),
            _ => (parameter.Info.Least, parameter.Info.Most),
        };
        return new(Math.Max(least, seen.Low - margin), Math.Min(most, seen.High + margin));
    }
}
