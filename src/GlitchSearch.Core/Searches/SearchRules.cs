namespace GlitchSearch.Searches;

/// <summary>The combinations of options that single templates and searches both refuse.</summary>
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
}
