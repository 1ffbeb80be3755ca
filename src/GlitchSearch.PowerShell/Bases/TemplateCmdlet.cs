using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>The Template parameters: one value for each parameter of the wave's phase.</summary>
public abstract partial class TemplateCmdlet : GlitchCmdlet, IModelParameters, IThreadParameters
{
    private protected TemplateCmdlet()
    {
    }

    /// <summary>Each of -Candidate, or a single null.</summary>
    private protected object?[] GivenCandidates => Candidate ?? new object?[1];

    /// <summary>The template of a candidate that <see cref="Candidates.Combine"/> put together.</summary>
    private protected Template TemplateOf(Candidate candidate, TimeRange span)
    {
        WarnOfUnixTime(candidate.ReferenceTime, span);
        return candidate.ToTemplate(span.Start, span.End);
    }
}
