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
        var (inquiry, loudest) = investigation.Loudest;
        var lines = new LinesNear(inquiry.Bench, loudest.Fit, investigation.Question.KnownLines);
        var weights = inquiry.Bench.WeightsAlong(loudest.Template);
        int[] usable = [.. data.DetectorSlots.SelectMany(slots => slots).Where(slot => inquiry.Bench.Weights.Factors[slot] > 0)];
        var clean = new SlotWeights(new float[weights.Length], null);
        foreach (var slot in usable.Where(slot => weights[slot] == 1 && !lines.IsAtSteadyLine(slot)))
        {
            clean.Factors[slot] = 1;
        }

        var touched = 1 - clean.Factors.Count(factor => factor > 0) / (double)usable.Length;
        if (touched == 0)
        {
            return new(CheckOutcome.Passed, "No line touches the track.");
        }

        // The same template keeps its Occam factor. One that was significant only with the lines has failed already.
        var f = investigation.Use(fitter => fitter.Sums(loudest.Template).Total(data.Nodes, loudest.Fit.Cover).F(), clean);
        var lnOdds = ReferenceEquals(loudest, inquiry.OnLines)
            ? investigation.Leader.LnOdds
            : f + Math.Min(0, loudest.LnOdds - loudest.Fit.F);
        var line = lines.Description;
        var which = line is null ? "hold excess power" : "it touches";
        var without = Invariant($"Without the {Wording.Short(100 * touched)} % of the SFTs that {which}, the coherent 2F is {2 * f:F1}");
        var failed = line is null
            ? $"Much power along the track is left unexplained. {without}. "
                + "Check the candidate's orbit and errors, and look at a spectrogram."
            : $"{line} {without}, which noise can give.";
        var finding = Finding.AtLeast(
            "ln odds without lines",
            lnOdds,
            investigation.SignificantLnOdds,
            $"{line} {without}, so the signal does not rest on them.".Trim(),
            failed);
        return line is null ? finding : finding with { Verdict = Verdict.Instrumental };
    }
}
