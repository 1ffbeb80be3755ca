using GlitchSearch.Ladder;

namespace GlitchSearch.Vetting;

internal static class Trace
{
    public static readonly bool On = Environment.GetEnvironmentVariable("GS_TRACE") is not null;
    public static readonly System.Diagnostics.Stopwatch Clock = System.Diagnostics.Stopwatch.StartNew();
    public static void Say(string s) { if (On) { Console.WriteLine(Invariant($"{System.Diagnostics.Process.GetCurrentProcess().TotalProcessorTime.TotalSeconds:F2} {s}")); } }
    public static string Of(OutlierData d, TrackFit f) => Invariant($"2F {2 * f.F:F1} L{Array.IndexOf(d.Levels, f.Level)} [{(d.Nodes.Edges[f.Cover.From] - d.Prior.Start) / 86400:F1},{(d.Nodes.Edges[f.Cover.To] - d.Prior.Start) / 86400:F1}] ") + string.Join(" ", f.Template.Glitches.Select(g => Invariant($"<{(g.Time - d.Prior.Start) / 86400:F1} {g.Jump(0):G3} {g.Jump(1):G2} {g.DecayF0:G2} {g.DecayTime / 86400:F1}>")));
    public static void Log(OutlierData d, Rival r) { if (On) { Say(Invariant($"  {r.Step,-28} odds {r.LnOdds,8:F1} {Of(d, r.Fit)}")); } }
}
