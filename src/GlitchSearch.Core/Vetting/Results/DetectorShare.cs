namespace GlitchSearch.Searches;

/// <summary>One detector's part in a candidate.</summary>
/// <param name="Detector">Its name.</param>
/// <param name="TwoF">The statistic from its data alone.</param>
/// <param name="ExpectedTwoF">What the amplitudes fitted to all detectors predict for it.</param>
public sealed record DetectorShare(string Detector, double TwoF, double ExpectedTwoF);
