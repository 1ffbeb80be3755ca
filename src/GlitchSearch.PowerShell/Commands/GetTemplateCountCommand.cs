using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>Gives the size N* of a prior: the number of templates of unit mismatch that it holds.</summary>
/// <remarks>
/// <para>The count is that of the standard search, in -Segments segments, unless -GlitchCount is 1 or more, a glitch range is
/// given, or a glitch search's result is piped in. Then Count includes the glitch parameters, and StandardCount is the
/// paper's N* of the spins and sky alone. The result also has the metric.</para>
/// </remarks>
/// <example>
/// <code>
/// $data = New-SimulatedData -F0 30 -F1 -1e-10 -Alpha 1.46 -Delta 0.38 -Duration 50d
/// 1, 2, 10 | ForEach-Object { $data | Get-TemplateCount -F0 29.99999, 30.00001 -F1 -1.1e-10, -0.9e-10 -Segments $_ }
/// </code>
/// <para>The same prior holds fewer templates as the segments get shorter.</para>
/// </example>
[Cmdlet(VerbsCommon.Get, "TemplateCount")]
[OutputType(typeof(TemplateCountResult))]
public sealed class GetTemplateCountCommand : DataSearchCmdlet
{
    private protected override void Analyse(AnalysisInput input, SearchRequest request)
    {
        var counted = request.GlitchCount is null && !Given.HasGlitch ? request with { GlitchCount = 0 } : request;
        Write(Run(_ => Searches.TemplateCount.Compute(input.Data, SearchSpace.Resolve(counted, input.Data))));
    }
}
