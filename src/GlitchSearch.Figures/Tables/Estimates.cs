using GlitchSearch.Figures.Plots;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Figures.Tables;

/// <summary>The parameters of a result's template, rounded to the standard deviations of its posterior where it has one.</summary>
internal sealed class Estimates(AnalysisResult result)
{
    private readonly (Parameter Parameter, ParameterSummary Summary)[] _posterior = TimingSolution.Posterior(result);

    public Template Template { get; } = (result as SearchResult)?.Best ?? ((TemplateResult)result).Template;

    /// <summary>The template's parameters, and those that only the posterior has.</summary>
    public IEnumerable<Parameter> Parameters => Parameter.AllOf(Template).Concat(_posterior.Select(each => each.Parameter))
        .DistinctBy(each => (each.Kind, each.Order, each.Glitch)).OrderBy(ParameterTable.Place);

    /// <summary>One parameter in its own unit; null where the template lacks it.</summary>
    public Rounded? Of(Parameter parameter) => Round(parameter, parameter.ValueIn(Template), 1);

    /// <summary>The same with epochs as MJD, and the durations of glitches and windows in days.</summary>
    public Rounded? InPaperUnits(Parameter parameter) => parameter.ValueIn(Template) switch
    {
        var gps when parameter.Info.Quantity == ParameterQuantity.Epoch => Round(parameter, Times.GpsToMjd(gps), Durations.Day),
        var seconds when Scale.InDays(parameter) => Round(parameter, seconds / Durations.Day, Durations.Day),
        var value => Round(parameter, value, 1),
    };

    // Without an error a value has the digits that a year of data can tell.
    private Rounded? Round(Parameter parameter, double value, double unit)
    {
        var error = Array.Find(_posterior, each => each.Parameter.IsSameAs(parameter)).Summary?.StandardDeviation / unit;
        var isFine = parameter is { Kind: ParameterKind.Spin, Order: 0 } or { Kind: ParameterKind.OrbitPeriod }
            || parameter.Info.Quantity == ParameterQuantity.Epoch;
        return Rounded.Of(value, error, isFine ? 12 : 7);
    }
}
