namespace GlitchSearch.Ladder;

/// <summary>An edge of the nodes that a fit covers.</summary>
internal enum Edge
{
    Start,
    GapStart,
    GapEnd,
    End,
}
