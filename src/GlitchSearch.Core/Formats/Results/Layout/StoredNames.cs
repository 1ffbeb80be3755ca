using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Formats.Results;

/// <summary>The words that stand for the values of one enum in a file.</summary>
internal sealed class Words<T>(params (T Value, string Word)[] pairs)
    where T : struct, Enum
{
    public string this[T value] => pairs.First(pair => pair.Value.Equals(value)).Word;

    public T Read(Node node, string name) => Array.FindIndex(pairs, pair => pair.Word == node.Text(name)) is >= 0 and var index
        ? pairs[index].Value
        : throw new InvalidDataException($"'{name}' has the unknown value '{node.Text(name)}'");
}

/// <summary>Spelled out, so that neither renaming nor reordering an enum changes a file.</summary>
internal static class StoredNames
{
    public static Words<PriorKind> Priors { get; } = new(
        (PriorKind.Fixed, "fixed"),
        (PriorKind.Uniform, "uniform"),
        (PriorKind.LogUniform, "log_uniform"),
        (PriorKind.Normal, "normal"),
        (PriorKind.HalfNormal, "half_normal"),
        (PriorKind.GlitchPopulation, "glitch_population"));

    public static Words<ParameterKind> Parameters { get; } = new([.. ParameterTable.Rows.Select(row => (row.Kind, row.StoredKey))]);

    public static Words<TransientWindow> Windows { get; } = new(
        (TransientWindow.Rectangular, "rectangular"),
        (TransientWindow.Exponential, "exponential"));

    public static Words<McmcStart> Starts { get; } = new((McmcStart.Peak, "peak"), (McmcStart.Prior, "prior"));

    public static Words<EvidenceMethod> Methods { get; } = new(
        (EvidenceMethod.Auto, "auto"),
        (EvidenceMethod.Thermodynamic, "thermodynamic"),
        (EvidenceMethod.Nested, "nested"),
        (EvidenceMethod.Quadrature, "quadrature"),
        (EvidenceMethod.Laplace, "laplace"));

    public static Words<Verdict> Verdicts { get; } = new(
        (Verdict.Glitch, "glitch"),
        (Verdict.Smooth, "smooth"),
        (Verdict.Noise, "noise"),
        (Verdict.Instrumental, "instrumental"),
        (Verdict.Inconclusive, "inconclusive"),
        (Verdict.Transient, "transient"),
        (Verdict.Wandering, "wandering"));

    public static Words<StudySearch> Searches { get; } = new(
        (StudySearch.Mcmc, "mcmc"),
        (StudySearch.Grid, "grid"),
        (StudySearch.BayesFactor, "bayes_factor"),
        (StudySearch.FollowUp, "follow_up"));
}
