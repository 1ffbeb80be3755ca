namespace GlitchSearch.Statistics;

/// <summary>Sums parts of the data for a template, without allocating. One instance serves one thread.</summary>
internal interface IPartKernel
{
    /// <summary>Points at an isolated, steady source; true if that is a change.</summary>
    bool PointAt(double alpha, double delta);

    /// <summary>Sets the sky position, orbit and window of what follows; true if any changed.</summary>
    bool PointAt(in Pointing pointing);

    /// <summary>The sums of consecutive parts that share their spins, given at mid-span, and their decays.</summary>
    void Sum(ReadOnlySpan<double> spins, ReadOnlySpan<DecayTerm> decays, ReadOnlySpan<TimePart> parts, Span<SegmentSums> sums);
}
