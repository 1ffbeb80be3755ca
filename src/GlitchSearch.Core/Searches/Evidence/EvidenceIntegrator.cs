using GlitchSearch.Sampling;

namespace GlitchSearch.Searches;

/// <summary>Integrates one hypothesis by a chosen method, and checks the answer.</summary>
internal static class EvidenceIntegrator
{
    private const double MostError = 0.5, LeastEffectiveNodes = 100;

    public static Evidence Integrate(GlobalSearch search, EvidenceMethod method, long seed, RunContext context)
    {
        var model = search.Model;
        if (model.Dimension == 0)
        {
            var exact = model.CreateEvaluator().TwoF() / 2;
            var named = method == EvidenceMethod.Auto ? EvidenceMethod.Quadrature : method;
            return new() { LnEvidence = exact, LnError = StatisticError(exact), Method = named };
        }

        var insist = method == EvidenceMethod.Quadrature;
        var sum = insist || method == EvidenceMethod.Auto ? search.Integrate(insist) : null;
        if (sum is not null)
        {
            var thin = sum.EffectiveNodes < LeastEffectiveNodes
                ? Invariant($"the quadrature rests on only {sum.EffectiveNodes:F0} effective nodes")
                : null;
            var summed = new Integral(sum.LnEvidence, sum.Error, sum.Nodes.LnLikelihoods.Max(), []);
            var evidence = Checked(search, EvidenceMethod.Quadrature, summed, thin);
            if (evidence.Doubt is null || method == EvidenceMethod.Quadrature)
            {
                return evidence;
            }
        }

        if (method == EvidenceMethod.Quadrature)
        {
            throw NotApplicable(Quadrature.Obstacle(model) ?? "the prior holds too many templates at this signal's strength");
        }

        // Templates that need the direct sum cost some twenty times more, so they get a smaller population.
        var approximation = search.Approximation;
        var size = (int)Math.Clamp(400 * Math.Sqrt(300 / model.Nanoseconds), Math.Max(100, 8 * model.Dimension), 400);
        var thermodynamic = method == EvidenceMethod.Thermodynamic;
        var integral = Integral.Replicate(
            context,
            thermodynamic ? "Thermodynamic integration" : "Nested sampling",
            () => Invariant($"{model.Key} {seed}"),
            (run, report) => thermodynamic
                ? ThermodynamicIntegrator.Run(model, approximation, 3 * size, new(seed, run), report)
                : NestedSampler.Run(model, approximation, size, new(seed, run), report));
        return Checked(search, thermodynamic ? method : EvidenceMethod.Nested, integral, null);
    }

    public static InputException NotApplicable(string reason) => new($"Method Quadrature does not apply: {reason}. Use Auto or Nested.");

    // However well it is integrated, F itself is only as good as the barycentring and the single-precision kernel.
    private static double StatisticError(double f) => 0.02 + 3e-5 * Math.Abs(f);

    private static Evidence Checked(GlobalSearch search, EvidenceMethod method, Integral integral, string? doubt)
    {
        var missed = search.Peaks?.TwoF / 2 - integral.MostLnLikelihood;
        doubt ??= search.Peaks switch
        {
            null => "the prior holds too many frequencies to search it whole, so a peak may have been missed",
            { Warning: not null } => "the prior is too large to search it finely, so a peak may have been missed",
            _ when missed > 10 + search.Model.Dimension =>
                Invariant($"the integration stayed {2 * missed:F0} in 2F below the highest peak"),
            _ when integral.Error > MostError =>
                Invariant($"independent runs disagree, by {integral.Error * Math.Sqrt(Integral.Runs):F1} in the logarithm"),
            _ => null,
        };

        // An estimate in doubt never shows a small error.
        var error = double.Hypot(integral.Error, StatisticError(integral.Ln));
        return new()
        {
            LnEvidence = integral.Ln,
            LnError = doubt is null ? error : Math.Max(3 * error, Math.Max(3, missed ?? 0)),
            Method = method,
            Doubt = doubt,
            Ladder = [.. integral.Ladder.Select(p => new LadderPoint(p.Beta, p.Mean))],
        };
    }
}
