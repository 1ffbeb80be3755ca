using GlitchSearch.Sampling;

namespace GlitchSearch.Searches;

/// <summary>
/// The search of the whole prior for a model that the lattice declines: random templates from the prior (Messenger, Prix
/// and Papa 2009), then a climb from the loudest.
/// </summary>
internal static class RandomBank
{
    private const double TemplatesPerUnitCell = 10;
    private const int LeastTemplates = 4000, MostTemplates = 2_000_000;

    public static PeakList? Run(SearchModel model, RunContext context)
    {
        var wanted = TemplatesPerUnitCell * TemplateCount.Count(model.Layout, model.Map).Count;
        var affordable = Math.Min(MostTemplates, PeakFinder.MostNanoseconds / model.Nanoseconds);
        var count = (int)Math.Max(LeastTemplates, Math.Min(wanted, affordable));
        var random = new RandomStream(0);
        context.Report("Searching the whole prior", 0);
        var bank = Population.FromPrior(model, () => new ProfileLikelihood(model.CreateEvaluator()), count, ref random, context);
        var loudest = Enumerable.Range(0, count).OrderByDescending(i => bank.LnLikelihoods[i]).Take(LeastTemplates);
        var maxima = new Climber(model).Best(loudest.Select(i => new LocalMaximum(bank[i].ToArray(), 2 * bank.LnLikelihoods[i])), context);
        var coarseness = Math.Max(1, Math.Pow(wanted / count, 1.0 / model.Map.Free.Length));
        return maxima.Length > 0 ? new(maxima, coarseness) : null;
    }
}
