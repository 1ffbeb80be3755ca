using GlitchSearch.Batches;
using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Formats.Results;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Tests.Formats;

namespace GlitchSearch.Tests.Batches;

/// <summary>Two days of two detectors from 29 to 31 Hz, with a signal at 30.3 Hz, in memory and as files.</summary>
internal static class WideData
{
    public static Signal Source { get; } = new(new([30.3, -1e-10], new(1.46, 0.38), 1e9), new(2e-23));

    public static FollowUpSettings Settings { get; } = new() { MaxGlitchCount = 1, OffSourceCount = 4, Seed = 1 };

    public static SftData Make(long seed = 1) =>
        Simulator.Simulate(new() { Detectors = ["H1", "L1"], Duration = 2 * 86400, MinFrequency = 29, MaxFrequency = 31 }, Source, seed);

    public static SearchRequest Request(double frequency) =>
        new() { Candidate = new() { Spins = [frequency, -1e-10], Alpha = 1.46, Delta = 0.38, ReferenceTime = 1e9 }, TemplateCount = 4 };

    /// <summary>Writes a file for each detector and each pair of edges in Hz. Neighbours share a bin.</summary>
    public static string[] Write(ScratchFolder folder, SftData data, params (double Low, double High)[] bands) =>
    [
        .. bands.SelectMany(band => data.Detectors.Select(detector =>
        {
            var path = folder[FormattableString.Invariant($"{detector} {band.Low}.sft")];
            var part = new SftSelection { MinFrequency = band.Low, MaxFrequency = band.High }.Apply(data);
            SftFile.Write(part, detector, path, new() { Overwrite = true });
            return path;
        })),
    ];

    /// <summary>All that a result file holds of a follow-up, but for its data.</summary>
    public static string Numbers(object result)
    {
        var followUp = (FollowUpResult)result;
        var one = new SftData([new("H1", [0], [1, 1])], 1, 0);
        return Checksum.Of(StoredFollowUp.Write(followUp.With(one), BandSource.Of(one)));
    }
}
