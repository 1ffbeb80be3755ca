using GlitchSearch.Startup;

namespace GlitchSearch.PowerShell;

/// <summary>What the loader runs on a spare core at import: a small search, and the text of its result.</summary>
internal static class Rehearsal
{
    public static string Run() => Display.Describe(Warmup.Run());
}
