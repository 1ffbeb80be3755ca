using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>Reads the parameters of a search.</summary>
internal static class SearchRequests
{
    /// <summary>The names that describe a search.</summary>
    public static IEnumerable<string> Names =>
        Blocks.Names<ISearchParameters>().Except([nameof(IModelParameters.HigherOrder), nameof(IModelParameters.Candidate)]);

    /// <summary>What is given, and nothing else.</summary>
    public static RequestEdit Read(NamedValues given, TimeRange span)
    {
        const string Count = nameof(SearchRequest.GlitchCount);
        const string Noise = nameof(SearchRequest.AssumeSqrtSn);
        if (Values.Items(given[Count]).Length > 1)
        {
            throw new InputException(
                $"{Count} is '{Values.Show(given[Count])}', but takes one value here. Get-BayesFactor compares several counts.");
        }

        return new()
        {
            Priors = [.. given.Model.Select(
                each => new PriorList(each.Parameter.Kind, each.Parameter.Order, Priors.Of(each.Parameter, each.Value, span)))],
            ReferenceTime = given.Read(nameof(SearchRequest.ReferenceTime), Values.Time),
            Window = given.Read(nameof(Template.TransientWindow), Values.Window),
            GlitchCount = given.Read(Count, Values.Integer),
            Segments = given.Read(nameof(SearchRequest.Segments), Values.Integer),
            TemplateCount = given.Read(nameof(SearchRequest.TemplateCount), Values.Number),
            Coherent = given.Read(nameof(SearchRequest.Coherent), (flag, _) => LanguagePrimitives.IsTrue(flag)),
            AssumeSqrtSn = given[Noise] is { } noise ? Values.Noise(noise, Noise) : null,
        };
    }
}
