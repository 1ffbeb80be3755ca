using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Formats.Results;
using GlitchSearch.Statistics;

namespace GlitchSearch.Batches;

/// <summary>Bands put together from the pieces that a job was sent in place of the batch's data.</summary>
internal sealed class SentBands(BandSource whole, BatchFolder folder, BinRange[] pieces) : BandSource
{
    public override SftData Outline => whole.Outline;

    public override IReadOnlyList<BinRange> Stretches => whole.Stretches;

    public override string Identity => whole.Identity;

    public static string PathOf(BatchFolder folder, BinRange piece) => Path.Combine(folder.Root, Invariant($"band-{piece.First}.h5"));

    public static SftData Cut(SftData data, BinRange bins) =>
        new SftSelection { MinFrequency = bins.First / data.SftDuration, MaxFrequency = bins.Last / data.SftDuration }.Apply(data);

    public override SftData Load(BinRange bins, RunContext context)
    {
        SftData[] parts =
        [
            .. pieces.Where(piece => piece.First <= bins.Last && bins.First <= piece.Last)
                .Select(piece => Cut((SftData)ResultFile.Read(PathOf(folder, piece), context).First(), bins)),
        ];
        if (parts.Sum(part => part.BinCount) != bins.Count)
        {
            var band = InHertz(bins);
            throw new InputException(
                Invariant($"The job was not sent all of {band.Low:0.#####} to {band.High:0.#####} Hz. Run this unit with -Engine Local."));
        }

        var detectors = parts[0].Detectors.Where(detector => parts.All(part => part.Detectors.Contains(detector)));
        var series = detectors.Select(detector => Splice([.. parts.Select(part => part.Series.Single(one => one.Detector == detector))]));
        return Outline.WithSeries(series, bins.First) with { Warnings = [.. parts.SelectMany(part => part.Warnings).Distinct()] };
    }

    // An SFT that one piece lacks was not usable there.
    private static SftSeries Splice(SftSeries[] parts)
    {
        double[] times = [.. parts[0].Times.Where(time => parts.All(part => Array.BinarySearch(part.Times, time) >= 0))];
        var bins = new float[2 * times.Length * parts.Sum(part => part.BinCount)];
        var filled = 0;
        foreach (var time in times)
        {
            foreach (var part in parts)
            {
                part.Row(Array.BinarySearch(part.Times, time)).CopyTo(bins.AsSpan(filled));
                filled += 2 * part.BinCount;
            }
        }

        return new(parts[0].Detector, times, bins, parts[0].Window);
    }
}
