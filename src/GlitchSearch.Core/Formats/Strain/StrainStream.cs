using System.Runtime.CompilerServices;

namespace GlitchSearch.Formats;

/// <summary>Passes the usable samples of one detector's files to an <see cref="SftMaker"/>, one block of one file at a time.</summary>
internal sealed class StrainStream(SftMaker maker, StrainSettings settings, Action<long> advance)
{
    private double[] _buffer = [];
    private double _readUpTo = double.NegativeInfinity;

    /// <summary>The seconds of selected strain, each counted once.</summary>
    public double Total { get; private set; }

    /// <summary>The seconds that are NaN or fail the quality flags.</summary>
    public double Unusable { get; private set; }

    /// <summary>The seconds that an earlier file already had.</summary>
    public double Repeated { get; private set; }

    /// <summary>The samples of a file from a GPS time on, as the index of the first.</summary>
    public static long IndexOf(StrainInfo info, double time) =>
        (long)Math.Clamp(Math.Ceiling((time - info.Start - 5e-7) * info.Rate), 0, info.Count);

    /// <summary>Reads the next file in order of start time.</summary>
    public void Read(StrainInfo info)
    {
        var selected = IndexOf(info, settings.Selection.StartTime ?? info.Start);
        var end = IndexOf(info, settings.Selection.EndTime ?? info.End);
        var first = Math.Clamp(IndexOf(info, _readUpTo), selected, end);
        (Total, Repeated) = (Total + (end - first) / info.Rate, Repeated + (first - selected) / info.Rate);
        _readUpTo = Math.Max(_readUpTo, info.End);

        using var file = new StrainReader(info.Path);
        var good = file.GoodSeconds(info, settings.QualityFlags);
        _buffer = _buffer.Length < info.ReadLength ? new double[info.ReadLength] : _buffer;
        while (first < end)
        {
            var second = (int)(first / info.Rate);
            var change = Array.IndexOf(good, !good[second], second) is >= 0 and var next
                ? Math.Max(first + 1, (long)Math.Ceiling(next * info.Rate))
                : end;
            var count = (int)Math.Min(Math.Min(change, end) - first, info.ReadLength - first % info.ReadLength);
            if (good[second])
            {
                file.Read(info, first, _buffer.AsSpan(0, count));
                PassFinite(info, first, _buffer.AsSpan(0, count));
            }
            else
            {
                Unusable += count / info.Rate;
            }

            first += count;
            advance(count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PassFinite(StrainInfo info, long first, Span<double> samples)
    {
        for (int from = 0, to = 0; from < samples.Length; from = to)
        {
            var finite = double.IsFinite(samples[from]);
            while (to < samples.Length && double.IsFinite(samples[to]) == finite)
            {
                to++;
            }

            if (finite)
            {
                maker.Add(info.Start + (first + from) / info.Rate, samples[from..to]);
            }
            else
            {
                Unusable += (to - from) / info.Rate;
            }
        }
    }
}
