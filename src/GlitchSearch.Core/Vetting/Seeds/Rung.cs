using GlitchSearch.Signals;

namespace GlitchSearch.Vetting;

/// <summary>A template at one coherence time, with the run of segments in which it is loud.</summary>
internal sealed record Rung(Template Template, Coverage Cover, double CoherenceTime, PowerSum Power, Rung? Below);
