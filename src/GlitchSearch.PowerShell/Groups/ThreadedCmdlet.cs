namespace GlitchSearch.PowerShell;

/// <summary>A cmdlet whose work uses several cores.</summary>
public abstract class ThreadedCmdlet : GlitchCmdlet
{
    private protected ThreadedCmdlet()
    {
    }

    /// <summary>The most threads to use. The default is one for each core. The result does not depend on it.</summary>
    [Parameter]
    [ValidateRange(1, 4096)]
    public int? ThreadCount { get; set; }

    private protected override RunContext Context => ThreadCount is { } count ? base.Context with { ThreadCount = count } : base.Context;
}
