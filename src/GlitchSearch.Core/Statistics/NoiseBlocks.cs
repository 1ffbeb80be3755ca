using GlitchSearch.Data;

namespace GlitchSearch.Statistics;

/// <summary>
/// The running median of every SFT of a layout, in blocks of bins that are worked out when first needed. The candidates of a band share
/// it. It gives the same values as <see cref="RunningMedian"/> does directly, and any thread may use it.
/// </summary>
internal sealed class NoiseBlocks(SftLayout layout)
{
    /// <summary>The bins of a block.</summary>
    public const int Size = 64;

    private const double MostBytes = 128e6;

    private readonly Lock _gate = new();

    // The block that was used last comes last.
    private readonly List<(int Number, double[] Powers)> _kept = [];

    private int MostBlocks => (int)(MostBytes / (sizeof(double) * Size) / layout.SlotCount);

    /// <summary>The blocks that hold some bins, each as [slot * size + bin % size]; null where they are too many to keep.</summary>
    public double[][]? Holding(BinRange bins, RunContext context)
    {
        int[] numbers = [.. Enumerable.Range(bins.First / Size, bins.Last / Size - bins.First / Size + 1)];
        if (numbers.Length > MostBlocks)
        {
            return null;
        }

        lock (_gate)
        {
            int[] missing = [.. numbers.Except(_kept.Select(block => block.Number))];
            _kept.AddRange(missing.Zip(Estimate(missing, context)));
            var wanted = Array.ConvertAll(numbers, number => _kept.Find(block => block.Number == number));
            _kept.RemoveAll(wanted.Contains);
            _kept.RemoveRange(0, Math.Max(0, _kept.Count + wanted.Length - MostBlocks));
            _kept.AddRange(wanted);
            return Array.ConvertAll(wanted, block => block.Powers);
        }
    }

    // All blocks in one sweep, since a median needs 50 bins on each side to start.
    private double[][] Estimate(int[] numbers, RunContext context)
    {
        if (numbers.Length == 0)
        {
            return [];
        }

        var data = layout.Data;
        var blocks = Array.ConvertAll(numbers, _ => GC.AllocateUninitializedArray<double>(layout.SlotCount * Size));
        var first = Math.Max(data.FirstBin, numbers[0] * Size);
        var count = Math.Min(data.FirstBin + data.BinCount, (numbers[^1] + 1) * Size) - first;
        var lanes = RunningMedian.Lanes;
        context.For(layout.SlotCount / lanes, () => (Median: new RunningMedian(), Power: new double[lanes * count]), (part, scratch) =>
        {
            context.Report("Estimating the noise", (double)part * lanes / layout.SlotCount);
            (SftSeries, int)[] sfts = [.. layout.Sfts.Skip(part * lanes).Take(lanes).TakeWhile(sft => sft.Detector >= 0)
                .Select(sft => (data.Series[sft.Detector], sft.Index))];
            if (sfts.Length > 0)
            {
                scratch.Median.Estimate(sfts, first - data.FirstBin, count, scratch.Power, data.FirstBin);
            }

            for (var k = 0; k < numbers.Length; k++)
            {
                var (from, to) = (Math.Max(first, numbers[k] * Size), Math.Min(first + count, (numbers[k] + 1) * Size));
                for (var lane = 0; lane < sfts.Length; lane++)
                {
                    scratch.Power.AsSpan(lane * count + from - first, to - from)
                        .CopyTo(blocks[k].AsSpan((part * lanes + lane) * Size + from % Size));
                }
            }
        });
        return blocks;
    }
}
