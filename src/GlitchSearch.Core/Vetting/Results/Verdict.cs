namespace GlitchSearch.Searches;

/// <summary>What a candidate turned out to be.</summary>
public enum Verdict
{
    /// <summary>A signal that glitched.</summary>
    Glitch,

    /// <summary>A signal that did not.</summary>
    Smooth,

    /// <summary>No louder than noise can be in a search of this size. That is no proof that there is no signal.</summary>
    Noise,

    /// <summary>Loud, but only one detector has it, or only where a line is.</summary>
    Instrumental,

    /// <summary>The data does not decide.</summary>
    Inconclusive,

    /// <summary>A signal without a glitch that starts or stops within the data.</summary>
    Transient,

    /// <summary>A signal without a glitch whose spin wanders: it has significant timing noise.</summary>
    Wandering,
}
