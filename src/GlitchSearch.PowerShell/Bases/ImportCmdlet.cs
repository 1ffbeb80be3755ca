namespace GlitchSearch.PowerShell;

/// <summary>A cmdlet that reads files. It declares <c>DefaultParameterSetName = nameof(Path)</c>.</summary>
public abstract partial class ImportCmdlet : GlitchCmdlet, IThreadParameters
{
    private protected ImportCmdlet()
    {
    }

    /// <summary>The files to read. Wildcards are allowed, and objects with a Path property can be piped in.</summary>
    [Parameter(
        Mandatory = true, Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string[] Path { get; set; } = [];

    /// <summary>The files to read, exactly as written. Files piped from Get-ChildItem arrive here.</summary>
    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath", "LP")]
    public string[] LiteralPath { get; set; } = [];

    /// <summary>The full paths of the files and folders that the current input names.</summary>
    private protected string[] ResolvePaths() =>
        ParameterSetName == nameof(LiteralPath) ? Existing(LiteralPath, literal: true) : Existing(Path);
}
