using GlitchSearch.Ladder;

namespace GlitchSearch.Vetting;

/// <summary>One piece of a move's work, for one thread and its fitter.</summary>
internal delegate IEnumerable<Proposal> MoveJob(Fitter fitter);

/// <summary>One way to get other explanations from a given one.</summary>
internal interface IMove
{
    /// <summary>What it does, in a few words.</summary>
    string Name { get; }

    /// <summary>The pieces of work, which run side by side.</summary>
    /// <param name="data">The data.</param>
    /// <param name="fit">The explanation to start from.</param>
    /// <param name="mayAddGlitch">False where it already has the most glitches that may be tried.</param>
    IEnumerable<MoveJob> Jobs(OutlierData data, TrackFit fit, bool mayAddGlitch);
}
