namespace GlitchSearch.PowerShell;

/// <summary>For work that draws random numbers.</summary>
internal interface ISeedParameters
{
    /// <summary>The seed of all random draws. Without it one is drawn, and the result records it.</summary>
    [Parameter]
    long? Seed { get; set; }
}
