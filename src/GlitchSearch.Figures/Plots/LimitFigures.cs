using GlitchSearch.Figures.Drawing;
using GlitchSearch.Searches;

namespace GlitchSearch.Figures.Plots;

/// <summary>Upper limits, the efficiency behind them, and the band of a narrow-band search.</summary>
internal static class LimitFigures
{
    // More curves than this cannot be told apart, and get no legend.
    private const int MostNamed = 6, MostCurves = 60;

    // The injections in each point of a follow-up's measured efficiency.
    private const int PerPoint = 10;

    public static FigureKind[] KindsOf(UpperLimitResult[] limits) =>
        limits.Length > 1 ? [FigureKind.Limits, FigureKind.Efficiency] : [FigureKind.Efficiency, FigureKind.Limits];

    /// <summary>The limits against frequency or, for a transient, against duration, beside what the star's energy allows.</summary>
    public static Figure Limits(UpperLimitResult[] all)
    {
        var isTransient = all[0].Duration is not null;
        if (all.Any(limit => limit.Duration is not null != isTransient))
        {
            throw new InputException("Limits of bands and of durations are given for one figure. Draw each kind with its own -Path.");
        }

        double X(UpperLimitResult limit) => isTransient ? Math.Log10(limit.Duration!.Value / Durations.Day) : limit.Frequency;
        var limits = all.OrderBy(X).ToArray();
        List<Layer> layers = [];
        var sets = limits.Where(limit => limit.H0 > 0).GroupBy(limit => (limit.Name, limit.Confidence)).ToArray();
        foreach (var (index, set) in sets.Index())
        {
            double[] x = [.. set.Select(X)];
            double[] At(double errors) => [.. set.Select(limit => Math.Log10(limit.H0) + errors * limit.H0Error / limit.H0 / Math.Log(10))];
            var label = $"{Lettering.Clean(set.Key.Name, 30)} {Percent(set.Key.Confidence)} limit".Trim();
            layers.Add(new Whiskers(x, At(-1), At(1), new(Pen.Series(index), 0.7f)));
            layers.Add(new Dots(x, At(0), Pen.Series(index), x.Length > 100 ? 1.8f : 3.5f) { Label = sets.Length <= MostNamed ? label : null });
        }

        (string Label, Func<UpperLimitResult, double?> Of, Pen Pen)[] indirect =
        [
            ("Spin-down limit", limit => limit.SpinDownLimit, Pen.Reference with { Width = 1 }),
            ("Age limit", limit => limit.AgeLimit, new(Pen.Green, 1, Dashed: true)),
            ("Glitch's energy", limit => limit.EnergyLimit, Pen.Truth with { Dashed = true }),
        ];
        foreach (var (label, of, pen) in indirect)
        {
            // Each star has its own line, or its own mark where it has one limit.
            layers.AddRange(limits.Where(limit => of(limit) > 0).GroupBy(limit => limit.Name).Select(Layer (star) =>
            {
                double[] x = [.. star.Select(X)], y = [.. star.Select(limit => Math.Log10(of(limit)!.Value))];
                return x.Distinct().Count() > 1 ? new Curve(x, y, pen) { Label = label } : new Dots(x, y, pen.Colour, 4, Symbol.Triangle) { Label = label };
            }));
        }

        var across = isTransient
            ? Axis.Around(limits.Select(X), "Duration (days)", Ticking.Logarithmic)
            : Axis.Around(limits.SelectMany(limit => new[] { limit.MinFrequency, limit.MaxFrequency }), "Frequency (Hz)", margin: 0.02);
        var heights = layers.SelectMany(layer => layer switch { Whiskers w => [.. w.Lower, .. w.Upper], Dots d => d.Y, Curve c => c.Y, _ => [] });
        var missing = limits.Count(limit => !(limit.H0 > 0));
        return new($"Upper limits on the strain amplitude against {(isTransient ? "duration" : "frequency")}.", [Strains(across, [.. heights], layers)])
        {
            Notes = missing > 0 ? [Invariant($"{missing} of the {limits.Length} {(isTransient ? "durations" : "bands")} have no limit.")] : [],
        };
    }

    /// <summary>The share of signals that are detected against h0 and, for a follow-up, the injections behind it.</summary>
    public static Figure Efficiency(UpperLimitResult[] all)
    {
        UpperLimitResult[] limits = [.. all.Where((_, k) => k % ((all.Length + MostCurves - 1) / MostCurves) == 0)];
        var unit = Math.Floor(Math.Log10(limits.Max(limit => limit.Efficiency[^1].H0)));
        var scale = Math.Pow(10, -unit);
        List<Layer> layers = [new Rule(false, limits[0].Confidence, Pen.Reference)];
        foreach (var (index, limit) in limits.Index())
        {
            var colour = limits.Length <= MostNamed ? Pen.Series(index) : Pen.Blue;
            var label = limit.Duration is { } duration ? Invariant($"{duration / Durations.Day:G3} days") : Invariant($"{limit.Frequency:G7} Hz");
            layers.Add(new Curve([.. limit.Efficiency.Select(p => scale * p.H0)], [.. limit.Efficiency.Select(p => p.Efficiency)], new(colour))
            {
                Label = limits.Length is > 1 and <= MostNamed ? label : null,
            });
            layers.Add(new Dots([scale * limit.H0], [limit.Confidence], colour));
        }

        var amplitudes = Axis.FromZero(layers.OfType<Curve>().Select(curve => curve.X[^1]), StrainLabel(unit));
        Panel detected = new(amplitudes, new(0, 1.04, "Share detected"), layers);
        Panel[] panels = limits is [{ Fit: { } fit } only] ? [detected, Kept(only.Injections, fit)] : [detected];
        return new("The share of signals that are detected against their amplitude. A dot marks the limit.", panels)
        {
            PanelSize = panels.Length > 1 ? (170, 140) : (230, 160),
            Notes = limits.Length < all.Length ? [Invariant($"{limits.Length} of the {all.Length} curves are shown.")] : [],
        };
    }

    /// <summary>The loudest 2F across the band of a narrow-band search.</summary>
    public static Figure Band(NarrowBandResult result, PlotOptions options)
    {
        var centre = result.Space.Spins[0].Middle;
        double[] x = [.. result.Frequencies.Select(frequency => 1e3 * (frequency - centre))];
        List<Layer> layers =
        [
            new Curve(x, result.LoudestTwoF, Pen.Measured with { Width = 0.6f }),
            new Rule(false, result.OnePercentTwoF, Pen.Reference) { Label = "1 % false alarm" },
            new Dots([1e3 * (result.Best.F0 - centre)], [result.TwoF], Pen.Blue) { Label = "Loudest, refined" },
        ];
        if (options.Truth is { } truth)
        {
            layers.Insert(0, new Rule(true, 1e3 * (truth.SpinsAfter(0, result.Space.ReferenceTime)[0] - centre), Pen.Truth) { Label = "Injected" });
        }

        var across = Axis.Around(x, "Frequency from the timing solution (mHz)", margin: 0.02);
        var up = Axis.FromZero([result.TwoF, result.OnePercentTwoF], $"Loudest {Scale.TwoF}");
        return new("The loudest 2F in each part of the band.", [new(across, up, layers)]);
    }

    // Less than a decade has too few logarithmic ticks, and is drawn linearly from zero.
    private static Panel Strains(Axis across, double[] logarithms, List<Layer> layers)
    {
        var up = Axis.Around(logarithms, "Strain h₀", Ticking.Logarithmic, 0.08);
        if (up.Span >= 1)
        {
            return new(across, up, layers);
        }

        var unit = Math.Floor(up.Max);
        double[] Linear(double[] values) => [.. values.Select(value => Math.Pow(10, value - unit))];
        return new(across, Axis.FromZero(Linear([up.Max]), StrainLabel(unit)),
        [
            .. layers.Select(layer => layer switch
            {
                Whiskers w => w with { Lower = Linear(w.Lower), Upper = Linear(w.Upper) },
                Dots d => d with { Y = Linear(d.Y) },
                Curve c => c with { Y = Linear(c.Y) },
                _ => layer,
            }),
        ]);
    }

    private static Panel Kept(LimitInjection[] injections, KeepCurve fit)
    {
        var groups = injections.Where(each => each.Snr > 0).OrderBy(each => each.Snr).Chunk(Math.Max(PerPoint, injections.Length / 15)).ToArray();
        double[] x = [.. groups.Select(group => Math.Log10(group[(group.Length - 1) / 2].Snr * group[group.Length / 2].Snr) / 2)];
        var rates = groups.Select(group => FalseDismissalResult.Of("", [.. group.Select(each => (each.Kept, ""))])).ToArray();
        double[] At(double errors) => [.. rates.Select(rate => Math.Clamp(1 - rate.FalseDismissal + errors * rate.FalseDismissalError, 0, 1))];
        var axis = Axis.Around(x, "Signal-to-noise ratio", Ticking.Logarithmic, 0.1);
        var fine = MathNet.Numerics.Generate.LinearSpaced(200, axis.Min, axis.Max);
        return new(axis, new(-0.04, 1.04, "Share kept"),
        [
            new Curve(fine, [.. fine.Select(value => fit.At(Math.Pow(10, value)))], Pen.Truth) { Label = "Fit" },
            new Whiskers(x, At(-1), At(1), Pen.Measured),
            new Dots(x, At(0), Pen.Blue) { Label = Invariant($"{injections.Length} injections") },
        ])
        { Column = 1 };
    }

    private static string StrainLabel(double exponent) => $"Strain h₀ (10{Lettering.Superscript((int)exponent)})";

    private static string Percent(double share) => Invariant($"{100 * share:G4} %");
}
