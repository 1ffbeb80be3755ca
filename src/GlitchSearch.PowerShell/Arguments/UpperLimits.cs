using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>Reads the parameters of upper limits.</summary>
internal static class UpperLimits
{
    /// <summary>The confidence and the star, with the bands and thresholds that are given.</summary>
    public static UpperLimitSettings Read(IConfidenceParameters parameters, NamedValues given, AnalysisInput input, Candidate? star) => new()
    {
        Confidence = parameters.Confidence,
        BandWidth = given.Read(nameof(ILimitParameters.BandWidth), Values.Frequency),
        Threshold = given[nameof(ILimitParameters.Threshold)] is { } thresholds
            ? [.. Values.Items(thresholds).Select(value => Values.Number(value, nameof(ILimitParameters.Threshold)))]
            : [],
        Distance = Stars.Distance(given, input, star),
        Age = given.Read(nameof(ILimitParameters.Age), Stars.Age),
        MomentOfInertia = Stars.MomentOfInertia(given),
    };

    /// <summary>The signals and the settings of the limits of bands in some data.</summary>
    public static (StudySettings Study, UpperLimitSettings Settings) OfBands<T>(
        T parameters, NamedValues given, AnalysisInput input, long seed, PathResolver paths, RunContext context)
        where T : ILimitParameters, IPopulationParameters
    {
        var population = new Populations(parameters, given, input, input.Span);
        var settings = Read(parameters, given, input, population.Centre) with
        {
            Mismatch = given.Read(nameof(UpperLimitSettings.Mismatch), Values.Number) ?? 0,
        };
        if (settings.Threshold.Count == 0)
        {
            given.Refuse([nameof(settings.Mismatch)], "applies only to a limit for a -Threshold. Give that, or leave it out.");
        }
        else
        {
            string[] names = [nameof(parameters.CandidateError), nameof(parameters.SearchPrior), nameof(parameters.TemplateCount)];
            given.Refuse(names.Concat(Blocks.OwnNames<IFollowUpParameters>()), "belongs to the follow-up, which -Threshold replaces. Leave out one of them.");
        }

        var study = population.Read(seed, StudySearch.FollowUp, isotropic: true, usualGlitches: 0) with
        {
            FollowUp = FollowUps.Read(parameters, paths, context),
        };
        return (study with { Count = given.Read(nameof(study.Count), Values.Integer) ?? UpperLimit.UsualCount(study, settings) }, settings);
    }
}
