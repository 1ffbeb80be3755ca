using GlitchSearch.Data;
using GlitchSearch.Ladder;
using GlitchSearch.Searches;

namespace GlitchSearch.Vetting;

/// <summary>
/// Is it still significant without the SFTs that a line touches: a listed one, a steady one, or any excess of power that the
/// fit leaves over? A signal that merely crosses a line is.
/// </summary>
internal sealed class LineCheck : ICheck
{
    public string Name => "Lines";

    public Finding Run(Investigation investigation)
    {
        var data = investigation.Data;
        var leader = investigation.LoneLock?.Rival ?? investigation.Leader;
        var weights = investigation.LoneLock is { } lone ? data.Only(investigation.Weights, each => each == lone.Detector) : investigation.Weights;
        var band = new DetectorBand(data, leader.Fit);
        var steady = SteadyLine.Find(band, investigation.Use(fitter => DetectorSums.Of(fitter, leader.Fit), data.EqualWeights()));
        KnownLine[] lines = [.. investigation.Settings.KnownLines, .. steady.Select(line => new KnownLine(line.Frequency) { Detector = line.Detector })];
        var unlisted = investigation.Use(fitter => LineWeights.Unlisted(fitter, leader.Template, 0, lines));
        float[] clean = [.. weights.Zip(unlisted, (weight, listed) => weight < 1 ? 0 : listed)];
        var touched = data.DetectorSlots.SelectMany(slots => slots).Average(slot => investigation.Weights[slot] < 1 || unlisted[slot] < 1 ? 1.0 : 0);
        if (touched == 0 && !investigation.IsLoudOnlyWithLines)
        {
            return new(CheckOutcome.Passed, "No line touches the track.");
        }

        var f = investigation.Use(fitter => fitter.Sums(leader.Template).Total(data.Nodes, leader.Fit.Cover).F(), clean);
        var lnOdds = f + Math.Min(0, leader.LnOdds - leader.Fit.F) + RivalOdds.ModelError * (leader.Fit.F - f);
        var line = Describe(investigation, band, steady);
        var without = Invariant($"Without the {100 * touched:0.#} % of the SFTs that {(line is null ? "hold excess power" : "it touches")}, the coherent 2F is {2 * f:F1}");
        var finding = Finding.AtLeast(
            "ln odds without lines",
            lnOdds,
            investigation.SignificantLnOdds,
            $"{line} {without}, so the signal does not rest on them.".Trim(),
            line is null
                ? $"Much power along the track is left unexplained. {without}. Check the candidate's orbit and errors, and look at a spectrogram."
                : $"{line} {without}, which noise can give.");
        return line is null ? finding : finding with { Verdict = Verdict.Instrumental };
    }

    private static string? Describe(Investigation investigation, DetectorBand band, SteadyLine[] steady)
    {
        if (steady.MaxBy(line => line.TwoF) is { } loudest)
        {
            return Invariant($"A steady line at {loudest.Frequency:F6} Hz, without Doppler shift, fits {loudest.Detector} better ")
                + Invariant($"(2F {loudest.TwoF:F0}) than the template does ({loudest.TemplateTwoF:F0}).");
        }

        var margin = 1 / investigation.Data.Data.SftDuration;
        var listed = investigation.Settings.KnownLines.FirstOrDefault(line =>
            investigation.Data.Data.Detectors.Any(detector => line.Intervals(detector, band.Track.Low - margin, band.Track.High + margin).Any()));
        return listed is not null ? $"The track meets the known {listed}."
            : WanderingLine.Find(band) is { } wandering ? Invariant($"{wandering.Detector} has a line that wanders about {wandering.Frequency:F4} Hz: its power follows neither the Doppler shift nor the antenna pattern.")
            : null;
    }
}
