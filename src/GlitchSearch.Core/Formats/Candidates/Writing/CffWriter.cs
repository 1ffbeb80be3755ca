using System.Globalization;
using System.Text;
using GlitchSearch.Signals;
using static GlitchSearch.Formats.CandidateWriter;

namespace GlitchSearch.Formats;

/// <summary>
/// Writes signals for LALSuite's injectionSources. LALSuite knows only spins, so a signal is a chain of rectangular transients, as
/// PyFstat writes a glitch: one more at each glitch, and one at each corner of a line that follows the recoveries and the wander.
/// </summary>
internal static class CffWriter
{
    // The cycles by which that line may miss: 0.03 rad, which costs under 0.1 % of the power.
    private const double Tolerance = 0.005;

    private const int MostCorners = 5000;

    // LALSuite's spins end at this order.
    private const int HighestSpin = 6;

    // No section is shorter than so many seconds.
    private const double Shortest = 60;

    // A chain covers every time that both LALSuite's whole seconds and the ephemeris do.
    private const double FirstTime = 630720013, LastTime = int.MaxValue;

    public static string Text(IReadOnlyList<WrittenCandidate> candidates, List<string> warnings, RunContext context)
    {
        StringBuilder text = new();
        text.Append(CultureInfo.InvariantCulture,
            $"# Written by GlitchSearch {ModuleVersion.Text}. Sections that follow each other in time are one signal.\n");
        text.Append("# Give lalpulsar_Makefakedata_v5 a whole --fmin, or it shifts the phase of each section.\n");
        HashSet<string> names = new(StringComparer.OrdinalIgnoreCase);
        foreach (var (index, item) in candidates.Index())
        {
            context.Report("Writing the candidates", (double)index / candidates.Count);
            var word = Word(item.Candidate.Name).Replace('.', '_');
            var name = word.Length > 0 && names.Add(word) ? word : Invariant($"{(word.Length > 0 ? word : "TS")}.{index}");
            AddSignal(text, name, item, warnings);
        }

        if (candidates.FirstOrDefault(each => each.Candidate.H0 is null) is { } faint)
        {
            warnings.Add($"Candidate '{faint.Candidate}' has no H0, so LALSuite injects nothing for it. Give it amplitudes to inject it.");
        }

        return text.ToString();
    }

    private static void AddSignal(StringBuilder text, string name, WrittenCandidate item, List<string> warnings)
    {
        var candidate = item.Candidate;
        RequireWhole(candidate, "cff");
        if (item.Span is null && candidate.ProperMotion is not null)
        {
            warnings.Add(
                $"LALSuite has no proper motion, so '{candidate}' has its position at the reference time. Give -Span to follow it.");
        }

        var (from, to) = item.Span ?? (candidate.ReferenceTime!.Value, candidate.ReferenceTime.Value);
        var present = item.Span is null ? candidate.During(from, to) with { Wander = candidate.Wander } : candidate.During(from, to);
        var template = present.ToTemplate(double.NegativeInfinity, double.PositiveInfinity);
        if (Enumerable.Range(0, template.Glitches.Count + 1)
            .Any(k => template.SpinsAfter(k, from).Skip(HighestSpin + 1).Any(spin => spin != 0)))
        {
            throw new InputException(
                Invariant($"Candidate '{candidate}' has derivatives above order {HighestSpin}, which LALSuite lacks. Write a .csv file."));
        }

        var line = Line(template, item with { Candidate = present }, warnings);
        var start = Math.Round(template.Transient?.Start ?? FirstTime);
        var end = Math.Round(template.Transient?.End ?? LastTime);
        var epochs = template.GlitchTime.Select(time => Math.Round(time)).ToArray();
        double[] edges = [start, .. epochs.Union(line?.Times ?? []).Where(time => time > start && time < end).Order(), end];
        if (edges.Length > 2 && template.TransientWindow == TransientWindow.Exponential)
        {
            throw new InputException(
                $"Candidate '{candidate}' has an exponential window and a glitch or wander, which LALSuite cannot join. "
                + "Write a .par or .csv file.");
        }

        for (var k = 0; k < edges.Length - 1; k++)
        {
            var suffix = k == 0 ? "" : Invariant($".{k}.{(epochs.Contains(edges[k]) ? "glitch" : TransientChain.Corner)}");
            text.Append(CultureInfo.InvariantCulture, $"\n[{name}{suffix}]\n");
            var window = edges.Length == 2 ? template.Transient : new(TransientWindow.Rectangular, edges[k], edges[k + 1] - edges[k]);
            AddSection(text, candidate, template, line, (edges[k] + edges[k + 1]) / 2, window);
        }
    }

    // The wander and the recoveries together, with corners at whole seconds and away from the glitches.
    private static PhaseTable? Line(Template template, WrittenCandidate item, List<string> warnings)
    {
        var decays = template.DecaysAfter(template.Glitches.Count).ToArray();
        var wander = Wander(item, MostCorners, warnings);
        var epochs = template.GlitchTime;
        double Placed(double time) => Math.Round(
            epochs.Where(epoch => Math.Abs(epoch - time) < Shortest / 2).Select(epoch => epoch + Shortest).FirstOrDefault(time));

        // A decay's phase is within a tenth of the tolerance of the line through these times.
        IEnumerable<double> Steps(OngoingDecay each)
        {
            var count = (int)Math.Clamp(Math.Sqrt(Math.Abs(each.Decay.F0) * each.Decay.Time / (0.2 * Tolerance)), 10, MostCorners);
            return Enumerable.Range(0, count).Select(k => -2 * Math.Log(1 - (double)k / count)).Append(30)
                .Select(x => each.Start + x * each.Decay.Time);
        }

        var wanted = (wander?.Times ?? []).Concat(decays.SelectMany(Steps))
            .Select(time => Math.Clamp(time, FirstTime + Shortest, LastTime - Shortest));
        double[] times = [.. wanted.Select(Placed).Order().DistinctBy(time => Math.Floor(time / Shortest))];
        if (times.Length < 2)
        {
            return null;
        }

        double Cycles(double time) => (wander?.At(time).Cycles ?? 0) + decays.Sum(each => each.Decay.Cycles(time - each.Start));
        var (line, error) = new PhaseTable(times, Array.ConvertAll(times, Cycles)).Thinned(MostCorners, Tolerance);
        if (error > Tolerance)
        {
            warnings.Add(
                Invariant($"The sections of '{item.Candidate}' follow its phase only to {Math.Tau * error:G2} rad. Give a shorter -Span."));
        }

        return line;
    }

    // The spins and the phase, at the reference time, of the wave as it runs at one time.
    private static void AddSection(
        StringBuilder text, Candidate candidate, Template template, PhaseTable? line, double time, Transient? window)
    {
        void Add(string key, double value) => text.Append(CultureInfo.InvariantCulture, $"{key} = {Number(value)}\n");
        var glitches = template.GlitchesBy(time);
        var spins = template.SpinsAfter(glitches, template.ReferenceTime);
        var (cycles, slope) = line?.At(time) ?? (0, 0);
        var turns = template.CyclesAfter(glitches) + cycles + slope * (template.ReferenceTime - time);
        Add("Alpha", template.Alpha);
        Add("Delta", template.Delta);
        Add("Freq", spins[0] + slope);
        for (var order = 1; order < Math.Clamp(spins.Length, 2, HighestSpin + 1); order++)
        {
            Add(Invariant($"f{order}dot"), spins.ElementAtOrDefault(order));
        }

        // LALSuite reads a GPS time without an exponent.
        text.Append(CultureInfo.InvariantCulture, $"refTime = {template.ReferenceTime:F9}\n");
        Add("h0", candidate.H0 ?? 0);
        Add("cosi", candidate.CosIota ?? 0);
        Add("psi", candidate.Psi ?? 0);
        Add("phi0", ((candidate.Phi0 ?? 0) + Math.Tau * (turns % 1)) % Math.Tau);
        if (template.Orbit is { } orbit)
        {
            Add("orbitasini", orbit.Asini);
            Add("orbitPeriod", orbit.Period);
            text.Append(CultureInfo.InvariantCulture, $"orbitTp = {orbit.Tp:F9}\n");
            Add("orbitEcc", orbit.Eccentricity);
            Add("orbitArgp", orbit.Argp);
        }

        if (window is not null)
        {
            text.Append(
                CultureInfo.InvariantCulture, $"transientWindowType = {(window.Window == TransientWindow.Exponential ? "exp" : "rect")}\n");
            text.Append(CultureInfo.InvariantCulture, $"transientStartTime = {window.Start:F0}\ntransientTau = {window.Duration:F0}\n");
        }
    }
}
