using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Figures.Drawing;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using MathNet.Numerics.Statistics;

namespace GlitchSearch.Figures.Plots;

/// <summary>The power in each detector's SFTs by time and frequency, in units of the noise.</summary>
internal static class Spectrogram
{
    private const int MostColumns = 200, MostRows = 400, MostNoiseBins = 2001;

    /// <summary>The spectrogram, with the path of the true signal or else of a fit.</summary>
    public static Figure Of(SftData data, PlotOptions options, Template? fit = null)
    {
        var width = data.SftDuration * Math.Ceiling(data.Duration / data.SftDuration / MostColumns);
        var group = (data.BinCount + MostRows - 1) / MostRows;
        double[] times = [.. Enumerable.Range(0, (int)Math.Ceiling(data.Duration / width - 1e-9)).Select(i => data.StartTime + (i + 0.5) * width)];
        double[] frequencies = [.. Enumerable.Range(0, (data.BinCount + group - 1) / group).Select(i => data.MinFrequency + (i * group + (group - 1) / 2.0) / data.SftDuration)];
        var (low, high) = (data.MinFrequency - 0.5 / data.SftDuration, data.MaxFrequency + 0.5 / data.SftDuration);
        var (days, scale) = (Scale.Days(data), Scale.Of(Parameter.Of(ParameterKind.Spin), data, low, high));
        var x = days.Between(data.StartTime, data.EndTime);
        Panel[] panels = [.. data.Series.Select((series, row) =>
        {
            var power = new double[times.Length, frequencies.Length];
            var starts = series.Times.Index().ToLookup(s => Math.Min(times.Length - 1, (int)((s.Item + data.SftDuration / 2 - data.StartTime) / width)), s => s.Index);
            options.Context.For(times.Length, column =>
            {
                options.Context.Report($"Averaging the SFTs of {series.Detector}", (double)column / times.Length);
                var mean = MeanPower(series, starts[column]);
                for (var i = 0; i < frequencies.Length; i++)
                {
                    power[column, i] = mean.Skip(i * group).Take(group).Max();
                }
            });
            List<Layer> layers = [new Raster(days.Map(times), scale.Map(frequencies), power) { Label = power.Cast<double>().Any(double.IsNaN) ? "No data" : null }];
            if ((options.Truth ?? fit) is { } signal)
            {
                // Two lines beside the path, which would hide the power that it points to.
                var at = KnownSignal.TrackTimes(signal.Glitches, data.StartTime, data.EndTime);
                double[] path = [.. at.Select(t => Received(signal, series.Detector, data, t))];
                var offset = Math.Max(2 / data.SftDuration, (high - low) / 40);
                layers.AddRange(new[] { -offset, offset }.Select(shift => new Curve(days.Map(at), scale.Map(path.Select(f => f + shift)), Pen.Truth with { Width = 0.6f })
                {
                    Label = $"Either side of the {(options.Truth is null ? "best fit" : "true signal")}",
                }));
            }

            return new Panel(x with { Labelled = row == data.Series.Count - 1 }, scale.Between(low, high), layers) { Row = row, Title = series.Detector };
        })];

        double[] cells = [.. panels.SelectMany(p => ((Raster)p.Layers[0]).Values.Cast<double>()).Where(double.IsFinite).DefaultIfEmpty(1).Order()];
        var (least, most) = (SortedArrayStatistics.Quantile(cells, 0.01), SortedArrayStatistics.Quantile(cells, 0.9995));
        return new("The power of the SFTs by time and frequency.", panels)
        {
            PanelSize = (300, panels.Length == 1 ? 170 : 110),
            Colours = Axis.Around([least, Math.Max(most, 4)], "Power / noise", margin: 0),
            Notes = group > 1 ? [Invariant($"Each cell is the loudest of {group} frequency bins.")] : [],
        };
    }

    // The frequency at the detector: the signal's own, shifted by the detector's motion.
    private static double Received(Template signal, string detector, SftData data, double time) =>
        KnownSignal.Frequency(signal, time) * (1 + new DetectorState(Detector.Named(detector), time, data.Ephemeris).Timing(new(signal.Sky)).Rate);

    // Each SFT is scaled by its own median, so that a loud one does not drown the rest. NaN where no SFT has any power.
    private static double[] MeanPower(SftSeries series, IEnumerable<int> sfts)
    {
        var (sum, power, count) = (new double[series.BinCount], new double[series.BinCount], 0);
        var probes = new double[Math.Min(power.Length, MostNoiseBins)];
        foreach (var sft in sfts)
        {
            var row = series.Row(sft);
            for (var k = 0; k < power.Length; k++)
            {
                power[k] = (double)row[2 * k] * row[2 * k] + (double)row[2 * k + 1] * row[2 * k + 1];
            }

            for (var i = 0; i < probes.Length; i++)
            {
                probes[i] = power[(long)i * power.Length / probes.Length];
            }

            var noise = ArrayStatistics.MedianInplace(probes) / Math.Log(2);
            if (noise > 0 && double.IsFinite(noise))
            {
                count++;
                for (var k = 0; k < power.Length; k++)
                {
                    sum[k] += power[k] / noise;
                }
            }
        }

        return [.. sum.Select(s => s / count)];
    }
}
