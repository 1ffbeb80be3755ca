namespace GlitchSearch.Signals;

/// <summary>The values of one parameter that a search covered.</summary>
/// <param name="Minimum">The lowest value.</param>
/// <param name="Maximum">The highest value; it equals the lowest for a parameter that was held fixed.</param>
/// <param name="Step">The spacing of a rectangular grid; zero where there was none, or it is not known.</param>
public sealed record SearchedRange(double Minimum, double Maximum, double Step = 0);
