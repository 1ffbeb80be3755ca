using System.Numerics;
using GlitchSearch.Astronomy;
using GlitchSearch.Data;

namespace GlitchSearch.Formats.Results;

/// <summary>Heterodyned data is stored as its samples, which are smaller than its SFTs and give them again.</summary>
internal static class HeterodyneLayout
{
    public const string Member = "heterodyne";

    public static Node Write(Heterodyne heterodyne) => new()
    {
        ["candidate"] = SignalLayout.Write(heterodyne.Candidate),
        ["sample_interval"] = heterodyne.SampleInterval,
        ["outlier_count"] = heterodyne.OutlierCount,
        ["glitches_removed"] = heterodyne.GlitchesRemoved,
        ["orbit_removed"] = heterodyne.OrbitRemoved,
        ["wander_removed"] = heterodyne.WanderRemoved ? null : false,
    };

    public static Node Write(HeterodynedSamples samples) => new()
    {
        ["sample_interval"] = samples.Interval,
        ["times"] = samples.Times,
        ["real"] = samples.Values.Select(value => value.Real),
        ["imaginary"] = samples.Values.Select(value => value.Imaginary),
        ["variances"] = samples.Variances,
    };

    /// <summary>The data of an entry of /data and the entry of /sfts that it names.</summary>
    public static SftData Read(Node data, Node series, Ephemeris ephemeris)
    {
        var node = data.Child(Member);
        var heterodyne = new Heterodyne
        {
            Candidate = SignalLayout.ReadCandidate(node.Child("candidate")),
            SampleInterval = node.Number("sample_interval"),
            OutlierCount = node.Int("outlier_count"),
            GlitchesRemoved = node.Flag("glitches_removed"),
            OrbitRemoved = node.Flag("orbit_removed"),
            WanderRemoved = node["wander_removed"] is not false,
        };
        HeterodynedSamples[] detectors = [.. data.Texts("detectors").Select(name => ReadSamples(name, series.Child(name)))];
        return detectors.Length > 0 && detectors.Max(samples => samples.Interval) == heterodyne.SampleInterval
            ? HeterodynedSfts.Build(detectors, heterodyne, ephemeris, RunContext.Default)
            : throw new InvalidDataException("the sample intervals of the heterodyned data disagree");
    }

    private static HeterodynedSamples ReadSamples(string detector, Node node)
    {
        Complex[] values = [.. node.Numbers("real").Zip(node.Numbers("imaginary"), (real, imaginary) => new Complex(real, imaginary))];
        HeterodynedSamples samples = new(detector, node.Number("sample_interval"), node.Numbers("times"), values, node.Numbers("variances"));
        var isWhole = samples.Count > 0 && values.Length == samples.Count && samples.Variances.Length == samples.Count;
        var isSound = samples.Interval is > 0 and <= HeterodynedSfts.LongestInterval
            && samples.Variances.All(variance => variance > 0)
            && samples.Times.All(double.IsFinite);
        return isWhole && isSound ? samples : throw new InvalidDataException($"the heterodyned samples of {detector} do not fit together");
    }
}
