using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Figures.Drawing;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;
using MathNet.Numerics.Statistics;

namespace GlitchSearch.Figures.Plots;

/// <summary>The power in each detector's SFTs by time and frequency, in units of the noise.</summary>
internal static class Spectrogram
{
    private const int MostColumns = 200, MostRows = 400, MostNoiseBins = 2001;

    // A search's figure has at least so many bins on each side of its track: enough for the median to measure the noise.
    private const int BinsBeside = 40;

    // An orbit that fits so often into the data is drawn as the band that it sweeps, from so many of its phases.
    private const int MostOrbits = 20, OrbitPhases = 64;

    /// <summary>
    /// The spectrogram, with the path of the true signal or else of a fit. With a fit it shows only the band about that.
    /// </summary>
    public static Figure Of(SftData data, PlotOptions options, Template? fit = null)
    {
        var (first, count) = fit is null ? (0, data.BinCount) : BinsAbout(fit, data);
        var least = data.MinFrequency + first / data.SftDuration;
        var width = data.SftDuration * Math.Ceiling(data.Duration / data.SftDuration / MostColumns);
        var group = (count + MostRows - 1) / MostRows;
        double[] times = [.. Enumerable.Range(0, (int)Math.Ceiling(data.Duration / width - 1e-9)).Select(i => data.StartTime + (i + 0.5) * width)];
        double[] frequencies = [.. Enumerable.Range(0, (count + group - 1) / group).Select(i => least + (i * group + (group - 1) / 2.0) / data.SftDuration)];
        var low = least - 0.5 / data.SftDuration;
        var high = low + count / data.SftDuration;
        var (days, scale) = (Scale.Days(data), Scale.Of(Parameter.Of(ParameterKind.Spin), data, low, high));
        var x = days.Between(data.StartTime, data.EndTime);
        Panel[] panels = [.. data.Series.Select((series, row) =>
        {
            var power = new double[times.Length, frequencies.Length];
            var starts = series.Times.Index().ToLookup(s => Math.Min(times.Length - 1, (int)((s.Item + data.SftDuration / 2 - data.StartTime) / width)), s => s.Index);
            options.Context.For(times.Length, column =>
            {
                options.Context.Report($"Averaging the SFTs of {series.Detector}", (double)column / times.Length);
                var mean = series.Blocks is null
                    ? MeanPower(series, starts[column], first, count)
                    : MeanHeterodynedPower(data, series, starts[column], first, count);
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
                var path = Path(signal, series.Detector, data, at);
                var offset = Math.Max(2 / data.SftDuration, (high - low) / 40);
                IEnumerable<double>[] sides = [path.Select(band => band.Low - offset), path.Select(band => band.High + offset)];
                layers.AddRange(sides.Select(side => new Curve(
                    days.Map(at), scale.Map(side.Select((f, i) => KnownSignal.IsOn(signal, at[i]) ? f : double.NaN)), Pen.Truth with { Width = 0.6f })
                {
                    Label = $"Either side of the {(options.Truth is null ? "best fit" : "true signal")}",
                }));
            }

            return new Panel(x with { Labelled = row == data.Series.Count - 1 }, scale.Between(low, high), layers) { Row = row, Title = series.Detector };
        })];

        double[] cells = [.. panels.SelectMany(p => ((Raster)p.Layers[0]).Values.Cast<double>()).Where(double.IsFinite).DefaultIfEmpty(1).Order()];
        double[] range = [SortedArrayStatistics.Quantile(cells, 0.01), Math.Max(SortedArrayStatistics.Quantile(cells, 0.9995), 4)];
        return new("The power of the SFTs by time and frequency.", panels)
        {
            PanelSize = (300, panels.Length == 1 ? 170 : 110),
            Colours = Axis.Around(range, "Power / noise", margin: 0),
            Notes = group > 1 ? [Invariant($"Each cell is the loudest of {group} frequency bins.")] : [],
        };
    }

    // The bins about a template's path, counted from the first of the data.
    private static (int First, int Count) BinsAbout(Template template, SftData data)
    {
        var path = Path(template, data.Detectors[0], data, KnownSignal.TrackTimes(template.Glitches, data.StartTime, data.EndTime));
        var low = path.Min(band => band.Low) * data.SftDuration - data.FirstBin;
        var high = path.Max(band => band.High) * data.SftDuration - data.FirstBin;
        var margin = Math.Max(BinsBeside, (high - low) / 8);
        var first = Math.Max(0, Math.Floor(low - margin));
        var last = Math.Min(data.BinCount - 1, Math.Ceiling(high + margin));
        return first < last ? ((int)first, (int)(last - first) + 1) : (0, data.BinCount);
    }

    // The frequencies at the detector: the signal's own, shifted by the detector's motion.
    private static Interval[] Path(Template signal, string detector, SftData data, double[] times) => [.. times.Select(time =>
    {
        var doppler = 1 + new DetectorState(Detector.Named(detector), time, data.Ephemeris).Timing(new(signal.Sky)).Rate;
        var period = signal.Orbit is { } orbit && MostOrbits * orbit.Period < data.Duration ? orbit.Period : 0;
        double[] own = [.. Enumerable.Range(0, period > 0 ? OrbitPhases : 1).Select(k => signal.Phase(time, period * k / OrbitPhases).Frequency)];
        return new Interval(own.Min() * doppler, own.Max() * doppler);
    })];

    // These SFTs carry their noise level, and hold data only in the band about the star. NaN beyond it.
    private static double[] MeanHeterodynedPower(SftData data, SftSeries series, IEnumerable<int> sfts, int firstBin, int bins) =>
    [
        .. Enumerable.Range(firstBin, bins).Select(bin => sfts
            .Where(sft => Math.Abs((data.FirstBin + bin) / data.SftDuration - series.Blocks!.Frequencies[sft]) <= data.Heterodyne!.HalfBand)
            .Select(sft => Math.Pow(series.GetBin(sft, bin).Magnitude, 2) / series.Blocks!.NoisePowers[sft])
            .DefaultIfEmpty(double.NaN)
            .Average()),
    ];

    // Each SFT is scaled by its own median, so that a loud one does not drown the rest. NaN where no SFT has any power.
    private static double[] MeanPower(SftSeries series, IEnumerable<int> sfts, int firstBin, int bins)
    {
        var sum = new double[bins];
        var power = new double[bins];
        var count = 0;
        var probes = new double[Math.Min(power.Length, MostNoiseBins)];
        foreach (var sft in sfts)
        {
            var row = series.Row(sft)[(2 * firstBin)..];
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
