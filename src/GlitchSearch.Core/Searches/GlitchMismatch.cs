namespace GlitchSearch.Searches;

/// <summary>What one glitch costs a standard search that fits F0 and F1 (G. Ashton's 2016 thesis).</summary>
public static class GlitchMismatch
{
    /// <summary>The mismatch averaged over the epoch. With several segments it is the limit for many.</summary>
    public static GlitchMismatchResult Compute(double duration, int segments = 1, double deltaF0 = 0, double deltaF1 = 0)
    {
        InputException.RequirePositive(duration, "Duration");
        InputException.RequireBetween(segments, 1, Limits.Segments, "Segments");
        InputException.RequireFinite(deltaF0, "DeltaF0");
        InputException.RequireFinite(deltaF1, "DeltaF1");
        var (ofF0, ofF1) = segments == 1 ? (630, 13860) : (45, 1260);
        var coherence = Math.PI * duration / segments;
        double criticalF0 = Math.Sqrt(ofF0) / coherence, criticalF1 = Math.Sqrt(ofF1) / (coherence * duration);
        var mismatch = Math.Pow(deltaF0 / criticalF0, 2) + Math.Pow(deltaF1 / criticalF1, 2);
        return new(duration, segments, deltaF0, deltaF1, mismatch, criticalF0, criticalF1);
    }
}
