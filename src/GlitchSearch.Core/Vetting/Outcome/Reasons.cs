using GlitchSearch.Ladder;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Vetting;

/// <summary>The reasons for a verdict: what decided it, what was found, what else was checked, and what was searched.</summary>
internal static class Reasons
{
    public static string[] For(Investigation investigation, Verdict verdict, CheckResult[] checks, Template best, double twoF)
    {
        string[] With(CheckOutcome outcome) => [.. checks.Where(check => check.Outcome == outcome).Select(check => check.Finding)];

        var rivals = checks.Where(check => check is { Outcome: CheckOutcome.Passed } && check.Name == new RivalsCheck().Name).Select(check => check.Finding).ToArray();
        var isSignal = verdict is Verdict.Glitch or Verdict.Smooth or Verdict.Transient;
        return
        [
            .. With(CheckOutcome.Failed),
            .. rivals,
            .. isSignal ? Description(investigation, best, twoF) : [],
            .. With(CheckOutcome.Passed).Except(rivals),
            .. isSignal && investigation.Data.Data.Series.Count == 1 ? ["There is no second detector to confirm it."] : Array.Empty<string>(),
            Ranges(investigation),
        ];
    }

    private static IEnumerable<string> Description(Investigation investigation, Template best, double twoF)
    {
        var data = investigation.Data;
        foreach (var glitch in best.Glitches)
        {
            var jump = $"On {Wording.Day(data, glitch.Time)} the frequency jumps by {Wording.Short(glitch.Jump(0) + glitch.DecayF0)} Hz";
            yield return glitch.Decays.Count == 0
                ? $"{jump}, and the spin-down by {Wording.Short(glitch.Jump(1))} Hz/s."
                : Invariant($"{jump}, of which {100 * glitch.HealingFraction:F0} % heals with a time scale of {Wording.Days(glitch.DecayTime)}.");
        }

        var count = best.Glitches.Count;
        if (count > 0 && investigation.Probability(kind => kind.GlitchCount == count) is var probability && probability < VerdictRule.Sure)
        {
            yield return Invariant($"The number of glitches is less sure: that it is {count} has a probability of {Wording.Percent(probability)}.");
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
            yield return "The signal lies further from the candidate than its errors, or a few steps of the metric, allow: the search was widened to "
                + $"{Offsets(level)}.";
        }
    }

    private static string Ranges(Investigation investigation)
    {
        var data = investigation.Data;
        var glitches = data.Prior.Glitches;
        string Jumps(int order, double most, string unit) => glitches.Given(ParameterKind.Jump, order, 0, 1) is { } given
            ? given.IsFixed ? $"{Wording.Short(given.First)} {unit}" : $"{Wording.Short(given.Minimum)} to {Wording.Short(given.Maximum)} {unit}"
            : $"up to {Wording.Short(most)} {unit} of either sign";

        var epochs = glitches.Epochs(0, 1);
        var when = epochs.Width == 0 ? $"on {Wording.Day(data, epochs.Low)}" : $"from {Wording.Day(data, epochs.Low)} to {Wording.Day(data, epochs.High)}";
        return $"The search covered {Offsets(data.Levels[0])}; and "
            + Invariant($"{(investigation.MostGlitches == 1 ? "one glitch" : Invariant($"up to {investigation.MostGlitches} glitches"))} {when}, ")
            + $"with DeltaF0 {Jumps(0, glitches.JumpRange.High, "Hz")} and DeltaF1 {Jumps(1, glitches.SpinDownRange.High, "Hz/s")}.";
    }

    private static string Offsets(PriorLevel level)
    {
        string[] free = [.. level.Axes.Where(axis => !axis.IsFixed).Select(axis => $"{axis.Parameter} ± {Wording.Short(axis.HalfWidth)} {axis.Parameter.Unit}".Trim())];
        return free.Length == 0 ? "the spins and sky position as given" : string.Join(", ", free);
    }
}
