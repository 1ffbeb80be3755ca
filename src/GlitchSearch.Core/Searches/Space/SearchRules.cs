using GlitchSearch.Astronomy;
using GlitchSearch.Data;

namespace GlitchSearch.Searches;

/// <summary>What templates and search spaces must satisfy before any work starts.</summary>
internal static class SearchRules
{
    public static void CheckSegments(int segments, int glitches, bool coherent)
    {
        InputException.RequireBetween(segments, 1, Limits.Segments, "Segments");
        if (segments > 1 && glitches > 0)
        {
            throw new InputException("Segments is for the standard statistic; with glitches, their epochs divide the data. Leave out Segments or the glitches.");
        }

        if (segments > 1 && coherent)
        {
            throw new InputException("Coherent takes the whole span as one segment. Leave out Segments or Coherent.");
        }
    }

    public static void Check(SearchSpace space, double start, double end)
    {
        CheckSegments(space.Segments, space.Glitches.Count, space.Coherent);
        InputException.RequireBetween(space.Glitches.Count, 0, Limits.Glitches, "GlitchCount");
        InputException.RequireBetween(space.Glitches.Select(g => g.Jumps.Count).Append(space.Spins.Count).Max() - 1, 0, Limits.SpinOrder, "The highest order of a spin or jump");
        InputException.RequirePositive(space.Spins.Count > 0 ? space.Spins[0].Minimum : 0, "The least F0");
        InputException.RequireFinite(space.ReferenceTime, nameof(space.ReferenceTime));
        SkyPosition.CheckAlpha(space.Alpha.Minimum);
        SkyPosition.CheckAlpha(space.Alpha.Maximum);
        SkyPosition.CheckDelta(space.Delta.Minimum);
        SkyPosition.CheckDelta(space.Delta.Maximum);
        if (space.Alpha.Width > Math.Tau + 1e-3)
        {
            throw new InputException($"The prior of Alpha, {space.Alpha}, goes more than once round the sky. Give at most 2 pi radians, or write the angles with deg.");
        }

        var (earliest, reached) = (double.NegativeInfinity, false);
        foreach (var glitch in space.Glitches)
        {
            if (glitch.Jumps.Count == 0)
            {
                throw new InputException("A glitch has no prior for DeltaF0. Give one.");
            }

            DataSpan.RequireInside(glitch.Time.Minimum, start, end, glitch.Time.IsFixed ? "GlitchTime" : "The start of the GlitchTime prior");
            DataSpan.RequireInside(glitch.Time.Maximum, start, end, "The end of the GlitchTime prior");
            if (reached && glitch.Time.Maximum <= earliest)
            {
                throw new InputException("The GlitchTime priors cannot put the glitches in time order. Give a range, or one value or range for each glitch, earliest first.");
            }

            (earliest, reached) = (Math.Max(earliest, glitch.Time.Minimum), true);
        }
    }
}
