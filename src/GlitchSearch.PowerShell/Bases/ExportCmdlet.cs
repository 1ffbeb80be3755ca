namespace GlitchSearch.PowerShell;

/// <summary>A cmdlet that writes a file. It declares <c>SupportsShouldProcess = true</c>.</summary>
public abstract partial class ExportCmdlet : GlitchCmdlet, IThreadParameters
{
    private protected ExportCmdlet()
    {
    }

    /// <summary>Where to write. No character is a wildcard.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath", "LP")]
    public string Path { get; set; } = "";

    /// <summary>Replaces a file that exists.</summary>
    [Parameter]
    public SwitchParameter Force { get; set; }

    /// <summary>The full path to write, or null where -WhatIf or -Confirm says not to.</summary>
    private protected string? ResolveTarget(string action) =>
        Paths.ForWriting(Path) is var file && ShouldWrite(file, Force, action) ? file : null;
}
