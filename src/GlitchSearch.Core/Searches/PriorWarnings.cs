using GlitchSearch.Sampling;
using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>
/// Signs that the signal lies outside the prior. The posterior cannot show these: a wrong sky position or a jump of the wrong
/// sign gives a confident peak well inside it.
/// </summary>
internal static class PriorWarnings
{
    // An offset that costs less than this share of 2F is not worth a warning.
    private const double LeastMismatch = 0.1;

    // The antenna patterns hold the harmonics of the sidereal day up to the second, so their products reach the fourth.
    private const double SiderealFrequency = 1 / 86164.0905;
    private const int Sidebands = 4;

    // Louder by a likelihood ratio of e.
    private const double LeastGain = 2;

    /// <summary>The warnings for a finished search with its loudest template.</summary>
    public static string[] For(SearchModel model, Template best)
    {
        // A prior that came from a posterior has left the candidate behind on purpose.
        var candidate = model.Space.Correlations is null ? model.Space.Candidate : null;
        return candidate is null
            ? [.. LouderSidebands(model, best)]
            : [.. ErrorsOutside(model, candidate), .. GlitchesOutside(model, candidate), .. LouderSidebands(model, best)];
    }

    private static double Excess(Prior prior, double value, double error = 0) =>
        Math.Max(0, Math.Max(prior.Minimum - (value - error), value + error - prior.Maximum));

    private static string Range(Prior? prior) =>
        prior is null || prior.IsFixed
            ? Invariant($"fixes it at {prior?.First ?? 0:G12}")
            : Invariant($"covers {prior.Minimum:G12} to {prior.Maximum:G12}");

    private static IEnumerable<string> ErrorsOutside(SearchModel model, Candidate candidate)
    {
        var map = model.Map;
        var known = candidate.ReferenceTime ?? model.Space.ReferenceTime;
        var spins = SpaceResolver.SpinsAt(model.Space.ReferenceTime, candidate, known, model.Data.StartTime, map.AlphaIndex);
        var stated = new Template([1], new(candidate.Alpha ?? 0, candidate.Delta ?? 0), known) { Orbit = candidate.Orbit };
        foreach (var (index, parameter) in map.Parameters.Index().Where(p => !p.Item.Info.OfGlitch && !p.Item.Info.IsEdge))
        {
            var name = parameter.Kind == ParameterKind.OrbitTasc ? nameof(Candidate.OrbitTp) : parameter.Name;
            if (!candidate.Uncertainties.TryGetValue(name, out var error))
            {
                continue;
            }

            var prior = map.Priors[index];
            var value = parameter.Kind == ParameterKind.Spin ? spins[parameter.Order] : parameter.ValueIn(stated);
            var period = parameter.Info.PeriodKind is null ? parameter.Info.Period : candidate.OrbitPeriod;
            value = period is null ? value : CircularSamples.Near(value, prior.Middle, period.Value);
            var excess = Excess(prior, value, error);
            if (excess > 0 && excess * excess * PhaseMetric.At(model.Layout, map, map.Centre(), [index])[0, 0] > LeastMismatch)
            {
                yield return Invariant($"The candidate's {parameter} is {value:G12} +/- {error:G2}, but the prior {Range(prior)}. ")
                    + $"The signal may lie outside, and then be missed or look like a glitch. Widen {parameter}, or run a follow-up.";
            }
        }
    }

    private static IEnumerable<string> GlitchesOutside(SearchModel model, Candidate candidate)
    {
        var data = model.Data;
        foreach (var glitch in candidate.Glitches.Where(g => g.Time > data.StartTime && g.Time < data.EndTime))
        {
            var misses = model.Space.Glitches.Select(priors => Misses(priors, glitch, data.EndTime - glitch.Time, data.SftDuration).ToArray());
            var fewest = misses.MinBy(each => each.Length) ?? ["the search has no glitch"];
            if (fewest.Length > 0)
            {
                yield return Invariant(
                    $"The candidate's glitch at GPS {glitch.Time:F0} lies outside the prior: {string.Join("; ", fewest)}. ")
                    + "Give priors that hold it, or run a follow-up.";
            }
        }
    }

    private static IEnumerable<string> Misses(GlitchPriors priors, Glitch glitch, double remaining, double sftDuration)
    {
        // A phase that runs away by a fifth of a cycle has a variance of (2 pi / 5)^2 / 12, which is about the least mismatch.
        const double LeastCycles = 0.2;

        // The data does not date a glitch to better than one SFT, and a typed epoch has fewer digits than a par file's.
        if (Excess(priors.Time, glitch.Time) > sftDuration)
        {
            yield return $"for GlitchTime it {Range(priors.Time)}";
        }

        for (var order = 0; order < glitch.Jumps.Count; order++)
        {
            var prior = priors.Jumps.ElementAtOrDefault(order);
            var excess = new double[order + 1];
            excess[order] = Excess(prior ?? Prior.Fixed(0), glitch.Jumps[order]);
            if (Taylor.Cycles(excess, remaining) > LeastCycles)
            {
                yield return Invariant($"DeltaF{order} is {glitch.Jumps[order]:G4} and the prior {Range(prior)}");
            }
        }

        if (glitch.Decays.Sum(decay => Math.Abs(decay.Cycles(remaining))) > LeastCycles)
        {
            (ParameterKind, double Value, double CyclesPerUnit)[] recovery =
            [
                (ParameterKind.DecayF0, glitch.DecayF0, Math.Min(glitch.DecayTime, remaining)),
                (ParameterKind.DecayTime, glitch.DecayTime, Math.Abs(glitch.DecayF0)),
            ];
            foreach (var (kind, value, cyclesPerUnit) in recovery)
            {
                var prior = priors.ModelPriors.FirstOrDefault(each => each.Kind == kind)?.Prior;
                if (prior is null || Excess(prior, value) * cyclesPerUnit > LeastCycles)
                {
                    yield return Invariant($"{kind} is {value:G4} and the prior {(prior is null ? "has no recovery" : Range(prior))}");
                }
            }
        }
    }

    // Moves the frequency between one glitch and the next by whole sidereal frequencies: 0.08 bins at most, for SFTs of 1800 s.
    private static IEnumerable<string> LouderSidebands(SearchModel model, Template best)
    {
        var map = model.Map;
        var evaluator = map.GlitchCount == 0 ? null : model.CreateEvaluator();
        var values = map.Model.ValuesOf(best);
        double TwoFWith(int glitch, double offset)
        {
            values.CopyTo(evaluator!.Values, 0);
            evaluator.Values[map.TimeIndex(glitch) + 1] += offset;
            if (glitch + 1 < map.GlitchCount)
            {
                evaluator.Values[map.TimeIndex(glitch + 1) + 1] -= offset;
            }

            return evaluator.TwoF();
        }

        for (var glitch = 0; glitch < map.GlitchCount; glitch++)
        {
            var index = map.TimeIndex(glitch) + 1;
            var own = TwoFWith(glitch, 0);
            var (offset, twoF) = Enumerable.Range(-Sidebands, 2 * Sidebands + 1)
                .Select(harmonic => harmonic * SiderealFrequency)
                .Where(shift => Excess(map.Priors[index], values[index] + shift) > 0)
                .Select(shift => (Offset: shift, TwoF: TwoFWith(glitch, shift)))
                .DefaultIfEmpty()
                .MaxBy(sideband => sideband.TwoF);
            if (twoF > own + LeastGain && !map.Priors[index].IsFixed)
            {
                yield return Invariant($"{map.Parameters[index]} = {values[index] + offset:G4} Hz, outside the prior, has 2F {twoF:F1} ")
                    + Invariant($"against {own:F1} at the best {values[index]:G4} Hz, which is probably its sidereal sideband. ")
                    + "Widen DeltaF0 to hold it.";
            }
        }
    }
}
