using GlitchSearch.Searches;

namespace GlitchSearch.Vetting;

/// <summary>A step in the phase alone: a fault of a clock that all detectors share, or of the only one. It is no glitch.</summary>
internal sealed class PhaseStepHypothesis : IHypothesis
{
    // The scan that adds a glitch adds a step too; here a glitch becomes one.
    public IEnumerable<Proposal> Propose(Fitter fitter, Explanation from, double floor) => from.Template.Glitches.Index()
        .Where(each => !each.Item.IsPhaseStep())
        .Select(each => from.Template.WithGlitch(each.Index, new(each.Item.Time) { PhaseJump = each.Item.PhaseJump }))
        .Select(template => fitter.Recast(from.Series, template, [from.Fit.Walk], [from.Fit.Level]))
        .Where(start => Scales.MayReach(from, start, floor))
        .Select(start => new Proposal("Let the phase alone step", start));

    public double LnPriorOdds(Fitter fitter, TrackFit fit) =>
        fit.Template.Glitches.Where(glitch => glitch.IsPhaseStep()).Sum(_ => Math.Log(fitter.Prior.Science.FaultOdds));

    public double LnFactor(PhaseSolver solver, PhaseSolution solution)
    {
        var (model, values) = (solver.Model, solver.Model.ValuesAt(solution.Offsets));
        bool IsStep(Parameter each) => each.Kind == ParameterKind.PhaseJump && model.Template.Glitches[each.Glitch].IsPhaseStep();
        double ChiSquared(int i) => Math.Pow(Math.IEEERemainder(values[i], Math.Tau) / solver.Deviation(i), 2);

        var steps = Enumerable.Range(0, values.Length).Where(i => IsStep(model.Coordinates.Axes[i].Parameter));
        return steps.Sum(i => Resolution.LnResolved(ChiSquared(i), Resolution.OfJump, model.Prior.Science.ModelError * 2 * solution.F));
    }

    public IEnumerable<string> Describe(OutlierData data, Explanation winner) =>
        winner.Template.Glitches.Where(glitch => glitch.IsPhaseStep()).Select(step =>
            $"On {Wording.Day(data, step.Time)} the phase steps by {Wording.Short(Math.IEEERemainder(step.PhaseJump, Math.Tau))} radians, but the spin "
            + "hardly changes. That is a timing fault, or a glitch that healed at once. Check the detectors' clocks.");
}
