using GlitchSearch.Astronomy;
using GlitchSearch.Data;

namespace GlitchSearch.Formats;

/// <summary>The part of some SFTs to read or write. What is not given selects everything.</summary>
public sealed record SftSelection
{
    // A frequency typed in decimals is seldom exactly on its bin.
    private const double BinSlack = 1e-6, TimeSlack = 1e-6;

    /// <summary>The band starts with the last bin at or below this frequency, in Hz.</summary>
    public double? MinFrequency { get; init; }

    /// <summary>The band ends with the first bin at or above this frequency, in Hz.</summary>
    public double? MaxFrequency { get; init; }

    /// <summary>Keeps the SFTs that start at or after this GPS time.</summary>
    public double? StartTime { get; init; }

    /// <summary>Keeps the SFTs that end at or before this GPS time.</summary>
    public double? EndTime { get; init; }

    /// <summary>The detectors to keep, each of which must be there; empty keeps all.</summary>
    public IReadOnlyList<string> Detectors { get; init; } = [];

    internal void Validate()
    {
        InputException.RequireBetween(MinFrequency ?? 0, 0, 1e9, nameof(MinFrequency));
        InputException.RequireBetween(MaxFrequency ?? 0, 0, 1e9, nameof(MaxFrequency));
        InputException.RequireFinite(StartTime ?? 0, nameof(StartTime));
        InputException.RequireFinite(EndTime ?? 0, nameof(EndTime));
        if (MinFrequency > MaxFrequency)
        {
            throw new InputException(Invariant($"MinFrequency {MinFrequency} is above MaxFrequency {MaxFrequency}. Swap them."));
        }

        if (StartTime >= EndTime)
        {
            throw new InputException(
                Invariant($"StartTime {StartTime} is not before EndTime {EndTime}. Give the earlier time as StartTime."));
        }

        foreach (var name in Detectors)
        {
            _ = Detector.Named(name);
        }
    }

    /// <summary>The first bin and the one after the last.</summary>
    internal (long First, long End) Bins(double sftDuration) => (
        (long)Math.Floor((MinFrequency ?? 0) * sftDuration + BinSlack),
        MaxFrequency is { } max ? (long)Math.Ceiling(max * sftDuration - BinSlack) + 1 : long.MaxValue);

    internal bool Keeps(string detector) => Detectors.Count == 0 || Detectors.Any(d => Detector.Named(d).Name == detector);

    internal bool Keeps(double start, double sftDuration) => !(start < StartTime - TimeSlack || start + sftDuration > EndTime + TimeSlack);

    /// <summary>Refuses the selection if it names a detector that is not among <paramref name="present"/>.</summary>
    internal void RequireDetectors(IEnumerable<string> present, string where)
    {
        if (Detectors.FirstOrDefault(d => !present.Contains(Detector.Named(d).Name)) is { } absent)
        {
            throw new InputException($"Detector {absent} has no data in {where}. "
                + $"There is data of {string.Join(", ", present.Distinct().Order(StringComparer.Ordinal))}; choose among those.");
        }
    }

    internal InputException MissesBand(double lowest, double highest) => new(
        Invariant($"MinFrequency and MaxFrequency ask for {MinFrequency ?? 0} to {MaxFrequency ?? double.PositiveInfinity} Hz, ")
            + Invariant($"and no SFT has a bin there: they lie between {lowest:0.######} and {highest:0.######} Hz. ")
            + "Ask for a band that they hold.");

    internal InputException MissesTimes(double first, double last)
    {
        var given = StartTime ?? EndTime;
        var fromUnix = given - 315_964_800;
        var hint = given is > 4e4 and < 1e5 ? " That looks like an MJD."
            : fromUnix > first - 1e7 && fromUnix < last + 1e7 ? " That looks like Unix time."
            : "";
        return new(
            Invariant($"No whole SFT lies between StartTime and EndTime (GPS {StartTime ?? first} to {EndTime ?? last}).{hint} The data ")
                + Invariant($"covers GPS {first} to {last}; give GPS seconds or dates in that span."));
    }

    /// <summary>The selected part of data in memory.</summary>
    internal SftData Apply(SftData data)
    {
        Validate();
        RequireDetectors(data.Detectors, "what was given");
        var (first, end) = Bins(data.SftDuration);
        (first, end) = (Math.Max(first, data.FirstBin), Math.Min(end, (long)data.FirstBin + data.BinCount));
        if (first >= end)
        {
            throw MissesBand(data.MinFrequency, data.MaxFrequency);
        }

        // Heterodyned data keeps its whole band, which is narrow already.
        if (data.Heterodyne is not null)
        {
            HeterodynedSamples Select(HeterodynedSamples all) => all.Where(i => Keeps(all.Detector) && Keeps(all.Times[i], 0));
            var isWhole = StartTime is null && EndTime is null && data.Detectors.All(Keeps);
            return isWhole
                ? data
                : HeterodynedSfts.Rebuild(data, Select, RunContext.Default) ?? throw MissesTimes(data.StartTime, data.EndTime);
        }

        var (skip, width) = (2 * (int)(first - data.FirstBin), 2 * (int)(end - first));
        List<SftSeries> kept = [];
        foreach (var series in data.Series.Where(s => Keeps(s.Detector)))
        {
            int[] rows = [.. Enumerable.Range(0, series.Count).Where(i => Keeps(series.Times[i], data.SftDuration))];
            if (rows.Length == series.Count && width == 2 * series.BinCount)
            {
                kept.Add(series);
            }
            else if (rows.Length > 0)
            {
                var bins = new float[rows.Length * width];
                for (var i = 0; i < rows.Length; i++)
                {
                    series.Row(rows[i]).Slice(skip, width).CopyTo(bins.AsSpan(i * width));
                }

                kept.Add(new(series.Detector, [.. rows.Select(i => series.Times[i])], bins, series.Window));
            }
        }

        return kept.Count > 0 ? data.WithSeries(kept, (int)first) : throw MissesTimes(data.StartTime, data.EndTime);
    }
}
