using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>Gives what one glitch costs a standard search, and the critical size from which it matters.</summary>
/// <remarks>
/// <para>The mismatch is minimised over the frequency and spin-down, and averaged over the epoch. CriticalDeltaF0 and
/// CriticalDeltaF1 are the jumps whose mismatch is 1. There is one result for each combination of the values given.</para>
/// </remarks>
/// <example>
/// <code>Get-GlitchMismatch -Duration 50d -Segments 1, 10 -DeltaF0 1e-6</code>
/// <para>A jump of 1e-6 Hz in 50 days, for a coherent search and for ten segments.</para>
/// </example>
[Cmdlet(VerbsCommon.Get, "GlitchMismatch")]
[OutputType(typeof(GlitchMismatchResult))]
public sealed class GetGlitchMismatchCommand : GlitchCmdlet
{
    /// <summary>The span of the data: seconds, a TimeSpan, or a number with a unit such as 50d.</summary>
    [Parameter(Position = 0), ValidateNotNull]
    public object? Duration { get; set; }

    /// <summary>Data or a result, whose span stands in for -Duration.</summary>
    [Parameter(ValueFromPipeline = true), ValidateNotNull]
    public object? Data { get; set; }

    /// <summary>The number of equal segments of the search.</summary>
    [Parameter, ValidateNotNullOrEmpty]
    public int[] Segments { get; set; } = [1];

    /// <summary>The jump in frequency, in Hz.</summary>
    [Parameter, ValidateNotNullOrEmpty]
    public object[] DeltaF0 { get; set; } = [0];

    /// <summary>The jump in spin-down, in Hz/s.</summary>
    [Parameter, ValidateNotNullOrEmpty]
    public object[] DeltaF1 { get; set; } = [0];

    private protected override void Process()
    {
        var duration = Duration is not null ? Values.Duration(Duration, nameof(Duration))
            : Data is not null ? AnalysisInput.Of(Data, null).Data.Duration
            : throw new InputException("Duration is not given. Give the span, such as -Duration 50d, or pipe in data.");
        WriteObject(
            (from segments in Segments
             from deltaF0 in DeltaF0.Select(value => Values.Frequency(value, nameof(DeltaF0)))
             from deltaF1 in DeltaF1.Select(value => Values.Frequency(value, nameof(DeltaF1), order: 1))
             select GlitchMismatch.Compute(duration, segments, deltaF0, deltaF1)).ToArray(),
            enumerateCollection: true);
    }
}
