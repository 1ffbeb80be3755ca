using GlitchSearch.Ladder;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Vetting;

/// <summary>The reasons for a verdict: what decided it, what was found, what else was checked, and what was searched.</summary>
internal static class Reasons
{
    public static string[] For(Investigation investigation, Verdict verdict, CheckResult[] checks, Template best, double twoF)
    {
        var failed = checks.Where(check => check.Outcome == CheckOutcome.Failed);
        var passed = checks.Where(check => check.Outcome == CheckOutcome.Passed);
        string[] rivals = [.. passed.Where(check => check.Name == RivalsCheck.Title).Select(check => check.Finding)];
        var isSignal = verdict is Verdict.Glitch or Verdict.Smooth or Verdict.Transient;
        var hasOneDetector = investigation.Data.UsableDetectors.Length == 1;
        string[] caveats = isSignal && hasOneDetector ? ["There is no second detector to confirm it."] : [];
        return
        [
            .. failed.Select(check => check.Finding),
            .. rivals,
            .. isSignal ? Description(investigation, best, twoF) : [],
            .. passed.Select(check => check.Finding).Except(rivals),
            .. caveats,
            Ranges(investigation),
        ];
    }

    private static IEnumerable<string> Description(Investigation investigation, Template best, double twoF)
    {
        var data = investigation.Data;
        foreach (var glitch in best.Glitches)
        {
            var jump = $"On {Wording.Day(data, glitch.Time)} the frequency jumps by {Wording.Short(glitch.Jump(0) + glitch.DecayF0)} Hz";
            var healing = Invariant($"{100 * glitch.HealingFraction:F0} %");
            yield return glitch.Decays.Count == 0
                ? $"{jump}, and the spin-down by {Wording.Short(glitch.Jump(1))} Hz/s."
                : $"{jump}, of which {healing} heals with a time scale of {Wording.Days(glitch.DecayTime)}.";
        }

        var count = best.Glitches.Count;
        var probability = investigation.Probability(kind => kind.GlitchCount == count);
        if (count > 0 && probability < VerdictRule.Sure)
        {
            var percent = Wording.Percent(probability);
            yield return Invariant($"The number of glitches is less sure: that it is {count} has a probability of {percent}.");
        }

        if (Math.Abs(twoF - 2 * investigation.Winner.Fit.F) >= 0.05)
        {
            yield return Invariant($"TwoF, {twoF:F1}, is the paper's statistic, ")
                + (count > 0 && !data.Prior.Space.Coherent ? "which gives each stretch its own amplitudes and " : "which ")
                + "takes the noise from the bins of the track alone, lines included.";
        }

        if (best.Transient is { } window)
        {
            yield return window.Window == TransientWindow.Exponential
                ? $"The signal starts on {Wording.Day(data, window.Start)} and fades with a time scale of {Wording.Days(window.Duration)}."
                : $"The signal is on from {Wording.Day(data, window.Start)} to {Wording.Day(data, window.End)}.";
        }

        var level = investigation.Winner.Fit.Level;
        if (level != data.Levels[0] && !level.IsAsTimed)
        {
            yield return "The signal lies further from the candidate than its errors, or a few steps of the metric, allow: "
                + $"the search was widened to {Offsets(level)}.";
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
        var howMany = investigation.MostGlitches == 1 ? "one glitch" : Invariant($"up to {investigation.MostGlitches} glitches");
        return $"The search covered {Offsets(data.Levels[0])}; and {howMany} {when}, "
            + $"with DeltaF0 {Jumps(0, glitches.JumpRange.High, "Hz")} and DeltaF1 {Jumps(1, glitches.SpinDownRange.High, "Hz/s")}.";
    }

    private static string Offsets(PriorLevel level)
    {
        static string Range(Axis axis) => $"{axis.Parameter} ± {Wording.Short(axis.HalfWidth)} {axis.Parameter.Unit}".Trim();

        string[] free = [.. level.Axes.Where(axis => !axis.IsFixed).Select(Range)];
        return free.Length == 0 ? "the spins and sky position as given" : string.Join(", ", free);
    }
}
