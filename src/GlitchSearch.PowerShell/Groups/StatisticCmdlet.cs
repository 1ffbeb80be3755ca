using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>The choice among the coherent, semicoherent and glitch statistics of one template.</summary>
public abstract class StatisticCmdlet : DataTemplateCmdlet
{
    private protected StatisticCmdlet()
    {
    }

    /// <summary>
    /// The number of equal segments of the standard statistic; 1 is fully coherent. It leaves out the glitches of a candidate
    /// or of the simulated signal.
    /// </summary>
    [Parameter, ValidateRange(1, Limits.Segments)]
    public int? Segments { get; set; }

    /// <summary>Uses the coherent glitch statistic: one set of amplitudes for the whole span, and the best phase jump at each glitch.</summary>
    [Parameter]
    public SwitchParameter Coherent { get; set; }

    /// <summary>The template and its statistic. What is not given follows the earlier result.</summary>
    private protected (Template Template, int Segments, bool Coherent) Choose(AnalysisInput input, Candidate candidate)
    {
        var template = TemplateOf(Segments is null || Given.HasGlitch ? candidate : candidate with { Glitches = [] }, input.Span);
        var (segments, coherent) = input.Result switch
        {
            FStatisticResult earlier => (earlier.Template.Glitches.Count == 0 ? earlier.SegmentTwoF.Length : 1, earlier.Coherent),
            _ => (input.Space?.Segments ?? 1, input.Space?.Coherent ?? false),
        };
        coherent = Given[nameof(Coherent)] is null ? coherent && Segments is null : Coherent;
        return (template, Segments ?? (template.Glitches.Count > 0 || coherent ? 1 : segments), coherent);
    }
}
