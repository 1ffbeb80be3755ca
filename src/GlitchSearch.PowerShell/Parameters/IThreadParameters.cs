namespace GlitchSearch.PowerShell;

/// <summary>For work that uses several cores. <see cref="GlitchCmdlet"/> honours it.</summary>
internal interface IThreadParameters
{
    /// <summary>The most threads to use. The default is one for each core. The result does not depend on it.</summary>
    [Parameter, ValidateRange(1, 4096)]
    int? ThreadCount { get; set; }
}
