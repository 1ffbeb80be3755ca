using GlitchSearch.Searches;

namespace GlitchSearch.Vetting;

/// <summary>The reasons for a verdict: what decided it, what was found, what else was checked, and what was searched.</summary>
internal static class Reasons
{
    public static string[] For(Investigation investigation, Verdict verdict, CheckResult[] checks, double twoF, double? smallestGlitch,
        McmcResult posterior)
    {
        var failed = checks.Where(check => check.Outcome == CheckOutcome.Failed);
        var passed = checks.Where(check => check.Outcome == CheckOutcome.Passed);
        string[] rivals = [.. passed.Where(check => check.Name == RivalsCheck.Title).Select(check => check.Finding)];
        var isSignal = verdict is Verdict.Glitch or Verdict.Smooth or Verdict.Wandering or Verdict.Transient;
        var hasOneDetector = investigation.Data.UsableDetectors.Length == 1;
        string[] caveats = isSignal && hasOneDetector ? ["There is no second detector to confirm it."] : [];
        return
        [
            .. failed.Select(check => check.Finding),
            .. rivals,
            .. isSignal ? Description(investigation, twoF, smallestGlitch, posterior) : [],
            .. passed.Select(check => check.Finding).Except(rivals),
            .. caveats,
            Ranges(investigation),
        ];
    }

    private static IEnumerable<string> Description(Investigation investigation, double twoF, double? smallestGlitch, McmcResult posterior)
    {
        var (data, winner) = (investigation.Data, investigation.Winner);
        foreach (var sentence in Scales.Hypotheses.SelectMany(hypothesis => hypothesis.Describe(data, winner)))
        {
            yield return sentence;
        }

        var count = winner.Kind.Glitches;
        var probability = investigation.Joint.Rivals.Probability(each => each.Kind.Glitches == count);
        if (count > 0 && probability < VerdictRule.Sure)
        {
            yield return Invariant(
                $"The number of glitches is less sure: that it is {count} has a probability of {Wording.Percent(probability)}.");
        }

        if (smallestGlitch is { } jump)
        {
            yield return $"A {(count > 0 ? "further " : "")}glitch of {Wording.Short(jump)} Hz would have been seen nine times in ten.";
        }

        if (posterior.Summary.Where(row => row.RepeatsPrior).Select(row => row.Name).ToArray() is [_, ..] names)
        {
            yield return $"The data says little of {string.Join(", ", names)}: {(names.Length > 1 ? "their intervals repeat" : "its interval repeats")} the prior.";
        }

        if (Math.Abs(twoF - 2 * winner.Fit.F) >= 0.05)
        {
            yield return Invariant($"TwoF, {twoF:F1}, is the paper's statistic, ")
                + (count > 0 && !data.Prior.Space.Coherent ? "which gives each stretch its own amplitudes and " : "which ")
                + (winner.Walks.IsSignificant
                    ? "does not follow the timing noise."
                    : "takes the noise from the bins of the track alone, lines included.");
        }
    }

    private static string Ranges(Investigation investigation)
    {
        var data = investigation.Data;
        var glitches = data.Prior.Glitches;
        string Jumps(int order, double most, string unit) => glitches.Given(ParameterKind.Jump, order, 0, 1) switch
        {
            null => $"up to {Wording.Short(most)} {unit} of either sign",
            { IsFixed: true } given => $"{Wording.Short(given.First)} {unit}",
            var given => $"{Wording.Short(given.Minimum)} to {Wording.Short(given.Maximum)} {unit}",
        };

        var epochs = glitches.Epochs(0, 1);
        var first = Wording.Day(data, epochs.Low);
        var when = epochs.Width == 0 ? $"on {first}" : $"from {first} to {Wording.Day(data, epochs.High)}";
        var howMany = investigation.Question.MostGlitches == 1
            ? "one glitch"
            : Invariant($"up to {investigation.Question.MostGlitches} glitches");
        return $"The search covered {Wording.Of(data.Levels[0])}; and {howMany} {when}, "
            + $"with DeltaF0 {Jumps(0, glitches.JumpRange.High, "Hz")} and DeltaF1 {Jumps(1, glitches.SpinDownRange.High, "Hz/s")}.";
    }
}
