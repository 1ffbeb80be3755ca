using GlitchSearch.Statistics;

namespace GlitchSearch.Data;

/// <summary>All of a loaded band but its bins.</summary>
/// <param name="Bins">Where it lies.</param>
/// <param name="Fingerprint">That of the band.</param>
/// <param name="Warnings">What its loading found.</param>
/// <param name="Rows">Its SFTs; null where they are those of the source's outline, as they nearly always are.</param>
internal sealed record BandNote(BinRange Bins, string Fingerprint, IReadOnlyList<string> Warnings, IReadOnlyList<BandRows>? Rows)
{
    public static BandNote Of(SftData band, SftData outline)
    {
        var isUsual = band.Series.Count == outline.Series.Count && band.Series.Zip(outline.Series).All(pair =>
            (pair.First.Detector, pair.First.Window) == (pair.Second.Detector, pair.Second.Window)
            && pair.First.Times.AsSpan().SequenceEqual(pair.Second.Times));
        var bins = new BinRange(band.FirstBin, band.FirstBin + band.BinCount - 1);
        return new(bins, band.Fingerprint, band.Warnings, isUsual ? null : BandRows.Of(band));
    }
}

/// <summary>The SFTs of one detector, without their bins.</summary>
internal sealed record BandRows(string Detector, double[] Times, int Window)
{
    public static BandRows[] Of(SftData data) =>
        [.. data.Series.Select(series => new BandRows(series.Detector, series.Times, series.Window))];
}
