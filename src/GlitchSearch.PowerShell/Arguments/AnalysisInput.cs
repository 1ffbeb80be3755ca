using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>What -Data and the pipeline give to one run of an analysis.</summary>
/// <param name="Data">The data.</param>
/// <param name="Result">The earlier result that holds it, if any.</param>
/// <param name="Item">A piped candidate, template or row, if any.</param>
internal sealed record AnalysisInput(SftData Data, AnalysisResult? Result, object? Item)
{
    /// <summary>The catalogue that was given in place of data, if any. <see cref="Data"/> is then only its outline.</summary>
    public SftCatalog? Catalog { get; init; }

    /// <summary>Where bands come from, for work that also takes a catalogue.</summary>
    public BandSource Source => Catalog?.Bands ?? BandSource.Of(Data);

    public TimeRange Span => TimeRange.Of(Data);

    /// <summary>The priors of the earlier result.</summary>
    public SearchSpace? Space => EarlierSearch.SpaceOf(Result);

    /// <summary>The noise level that the earlier result assumed.</summary>
    public NoiseLevels? AssumeSqrtSn => Space?.AssumeSqrtSn ?? (Result as TemplateResult)?.AssumeSqrtSn;

    /// <summary>The seed of the earlier result.</summary>
    public long? Seed => Result switch
    {
        McmcResult mcmc => mcmc.Settings.Seed,
        BayesFactorResult factor => factor.Settings.Seed,
        FollowUpResult followUp => followUp.Settings.Seed,
        _ => null,
    };

    /// <summary>The earlier result, where it has a template.</summary>
    public AnalysisResult? TemplateSource => Result is SearchResult or TemplateResult ? Result : null;

    /// <summary>Sorts the two out. With -Data given, whatever is piped is a candidate for that data.</summary>
    public static AnalysisInput Of(object? data, object? piped) => OfAny(data, piped) is { Catalog: null } input
        ? input
        : throw new InputException(
            "Data is a catalogue, and this command needs one band in memory. "
                + "Give $catalog.Load(minFrequency, maxFrequency), or use Import-Sft.");

    /// <summary>The same for work that also takes a catalogue.</summary>
    public static AnalysisInput OfAny(object? data, object? piped)
    {
        var source = data ?? piped;
        var item = data is null ? null : piped;
        if (Values.Unwrap(item) is SftData or SftCatalog)
        {
            throw new InputException("Data is both piped in and given with -Data. Give it one way.");
        }

        Values.RefuseCopy(source, "Data");
        return Values.Unwrap(source) switch
        {
            SftData own => new(own, null, item),
            SftCatalog catalog => new(catalog.Bands.Outline, null, item) { Catalog = catalog },
            AnalysisResult result => new(result.Data, result, item),
            null => throw new InputException("Data is not given. Pipe it in from Import-Sft or New-SimulatedData, or give -Data."),
            var other => throw new InputException(
                $"Data is '{Values.Show(other)}', which is neither data nor a result. "
                + "Read files with Import-Sft, and give -Data when candidates are piped."),
        };
    }
}
