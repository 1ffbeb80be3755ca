using GlitchSearch.Searches;
using GlitchSearch.Signals;
using static GlitchSearch.Figures.Report.Numbers;
using Argument = (string Name, string? Value);

namespace GlitchSearch.PowerShell;

/// <summary>Writes candidates and templates as PowerShell that gives them again, to the last bit.</summary>
internal static class CandidateText
{
    /// <summary>The entries of a table for -Candidate. Its list of spins makes it whole, so it inherits no glitch or orbit.</summary>
    public static IEnumerable<Argument> Entries(Candidate candidate)
    {
        var model = new Template([1], default, 0, candidate.Glitches) { Orbit = candidate.Orbit, Transient = candidate.Transient };
        var decays = candidate.OngoingDecays.Select(each =>
            $"@{{ Start = {Exact(each.Start)}; Decay = @{{ F0 = {Exact(each.Decay.F0)}; Time = {Exact(each.Decay.Time)} }} }}");
        Argument[] entries =
        [
            ("Name", candidate.Name.Length > 0 ? CommandText.Quote(candidate.Name) : null),
            ("Spins", $"@({CommandText.List(candidate.Spins)})"),
            ("Alpha", CommandText.Optional(candidate.Alpha)),
            ("Delta", CommandText.Optional(candidate.Delta)),
            ("ProperMotion", candidate.ProperMotion is { } motion
                ? $"@{{ Alpha = {Exact(motion.Alpha)}; Delta = {Exact(motion.Delta)}; Epoch = {Exact(motion.Epoch)} }}"
                : null),
            ("ReferenceTime", CommandText.Optional(candidate.ReferenceTime)),
            .. Parameter.AllOf(model).Where(each => each.Kind > ParameterKind.Delta).Select(each => (each.Name, Value(each, model))),
            ("TransientWindow", candidate.TransientWindow is { } window ? $"'{window}'" : null),
            ("OngoingDecays", decays.Any() ? string.Join(", ", decays) : null),
            ("Wander", Table(candidate.Wander)),
            ("H0", CommandText.Optional(candidate.H0)),
            ("CosIota", CommandText.Optional(candidate.CosIota)),
            ("Psi", CommandText.Optional(Turned(candidate.Psi))),
            ("Phi0", CommandText.Optional(Turned(candidate.Phi0))),
            ("TwoF", CommandText.Optional(candidate.TwoF)),
            .. candidate.Uncertainties.Where(each => ParameterTable.Find(each.Key) is not null)
                .Select(each => ($"{each.Key}_err", Exact(each.Value))),
            ("Correlations", candidate.Correlations.Count > 0 ? FirstStages.Text(candidate.Correlations) : null),
            ("Search", candidate.Search is { } search ? FirstStages.Text(search) : null),
            ("ClusterSize", CommandText.Optional(candidate.ClusterSize)),
            ("Warnings", candidate.Warnings.Count > 0 ? string.Join(", ", candidate.Warnings.Select(CommandText.Quote)) : null),
        ];
        return entries.Where(entry => entry.Value is not null);
    }

    /// <summary>A tabulated phase as a table of two lists; null for none.</summary>
    public static string? Table(PhaseTable? wander) =>
        wander is null ? null : $"@{{ Times = {CommandText.List(wander.Times)}; Cycles = {CommandText.List(wander.Cycles)} }}";

    /// <summary>A signal as the arguments of a command, each with a space before it.</summary>
    public static string Arguments(Signal signal)
    {
        if (signal.OngoingDecays.Count > 0 || signal.Wander is not null || signal.Glitches.Any(glitch => glitch.Decays.Count > 1))
        {
            return $" -Candidate {CommandText.Table(Entries(Candidate.From(signal)))}";
        }

        var kinds = Parameter.AllOf(signal).GroupBy(each => (each.Kind, each.Order)).OrderBy(same => same.Key)
            .Select(same => same.First());
        Argument[] model = [.. kinds.Select(first => (first.Info.NameOf(first.Order), (string?)Column(first, signal)))];
        var sky = Array.FindIndex(model, each => each.Name == nameof(signal.Delta)) + 1;
        Argument[] arguments =
        [
            .. model[..sky],
            ("ReferenceTime", Exact(signal.ReferenceTime)),
            .. model[sky..],
            ("TransientWindow", signal.TransientWindow?.ToString()),
            ("H0", Exact(signal.H0)),
            ("CosIota", Exact(signal.CosIota)),
            ("Psi", CommandText.Optional(Turned(signal.Psi))),
            ("Phi0", CommandText.Optional(Turned(signal.Phi0))),
        ];
        return string.Concat(WithHigherOrder(arguments).Select(each => $" -{each.Name} {each.Value}"));
    }

    /// <summary>The arguments that have a value, with the orders that have no parameter of their own gathered in HigherOrder.</summary>
    public static IEnumerable<Argument> WithHigherOrder(IEnumerable<Argument> arguments)
    {
        var own = Blocks.Names<IModelParameters>().ToHashSet();
        var isHigher = arguments.Where(each => each.Value is not null)
            .ToLookup(each => NamedValues.ParameterNamed(each.Name) is not null && !own.Contains(each.Name));
        return isHigher[true].Any() ? isHigher[false].Append(("HigherOrder", CommandText.Table(isHigher[true]))) : isHigher[false];
    }

    // A glitch without a decay has a size and a time scale of zero.
    private static string Column(Parameter first, Template template) => string.Join(
        ", ",
        Enumerable.Range(0, first.Info.OfGlitch ? template.Glitches.Count : 1)
            .Select(glitch => Value(first with { Glitch = glitch }, template)));

    private static string Value(Parameter parameter, Template template)
    {
        var value = parameter.ValueIn(template);
        return Exact(double.IsNaN(value) ? 0 : parameter.Info.Quantity == ParameterQuantity.Angle ? Turned(value)!.Value : value);
    }

    // An angle of more than two turns is refused as being in degrees.
    private static double? Turned(double? angle) => Math.Abs(angle ?? 0) > 2 * Math.Tau ? angle % Math.Tau : angle;
}
