using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>Searches a regular grid with the glitch statistic, or with the standard coherent or semicoherent one.</summary>
/// <remarks>
/// <para>The grid has an axis for each parameter with a range, and the same default ranges as Invoke-GlitchMcmc. It has
/// -Steps points on each axis, or the spacing that the metric gives for -Mismatch.</para>
/// <para>The result has the loudest point in Best, the loudest distinct peaks in Top, and the largest 2F along each axis and
/// pair of axes in Axes and Projections. Several peaks in a standard search are a sign of a glitch.</para>
/// </remarks>
/// <example>
/// <code>
/// New-SimulatedData -F0 30 -Alpha 1.46 -Delta 0.38 -H0 1e-23 -Duration 10d -GlitchTime 5d -DeltaF0 1e-5 -Seed 1 |
///     Invoke-GlitchGrid -Steps 20 -DeltaF0 0, 2e-5
/// </code>
/// <para>A grid of 20 points in each of F0, F1, the epoch and the jump.</para>
/// </example>
/// <example>
/// <code>
/// $grid = Import-Sft ./sfts/*.sft |
///     Invoke-GlitchGrid -GlitchCount 0 -F0 29.99998, 30.00003 -F1 -1e-10 -Alpha 1.46 -Delta 0.38 -Mismatch 0.1
/// $grid.Top | Select-Object -First 3
/// </code>
/// <para>A standard coherent search finds the frequencies before and after the glitch as two peaks.</para>
/// </example>
[Cmdlet(VerbsLifecycle.Invoke, "GlitchGrid")]
[OutputType(typeof(GridResult))]
public sealed partial class InvokeGlitchGridCommand : DataSearchCmdlet, IGridParameters, IPosteriorParameters, ICheckpointParameters
{
    /// <summary>The points per axis, ends included: one number for all axes, or one for each. The default is 20.</summary>
    [Parameter, ValidateNotNullOrEmpty]
    public int[]? Steps { get; set; }

    /// <summary>How many distinct peaks to report.</summary>
    [Parameter]
    public int Top { get; set; } = new GridSettings().Top;

    private protected override void Analyse(AnalysisInput input, SearchRequest request)
    {
        GridSettings settings = new() { Steps = Steps ?? [], Mismatch = Mismatch, Top = Top };
        Write(Run(context => GridSearch.Run(input.Data, SearchSpace.Resolve(request, input.Data), settings, context)));
    }
}
