namespace GlitchSearch.Formats;

/// <summary>The version that stored files record.</summary>
internal static class ModuleVersion
{
    public static string Text { get; } = typeof(ModuleVersion).Assembly.GetName().Version!.ToString(3);
}
