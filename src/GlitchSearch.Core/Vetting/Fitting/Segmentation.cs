namespace GlitchSearch.Vetting;

/// <summary>The parts of the data that each have amplitudes of their own.</summary>
/// <param name="Edges">The node at which each begins, and the end of the last.</param>
/// <param name="Variance">The prior variance of each amplitude; infinite for the F-statistic.</param>
/// <param name="IsSampledFinely">True to sample them as a coherent fit is; else each has only the few samples that a rung needs.</param>
internal sealed record Segmentation(int[] Edges, double Variance = double.PositiveInfinity, bool IsSampledFinely = false);
