using System.Runtime.CompilerServices;

namespace GlitchSearch.Vetting;

/// <summary>
/// The nodes in which a fit takes the signal to be on: from <paramref name="From"/> up to, and without, <paramref name="To"/>.
/// </summary>
internal sealed record Coverage(int From, int To)
{
    /// <summary>
    /// While a signal is being followed: the nodes about each glitch that are left out, since the phase in them is unknown.
    /// </summary>
    public IReadOnlyList<(int From, int To)> Holes { get; init => field = value.Freeze(); } = Lists.Empty<(int, int)>();

    /// <summary>The seconds in which the amplitude falls by a factor e; infinite for a steady one.</summary>
    public double FadingTime { get; init; } = double.PositiveInfinity;

    public bool Fades => double.IsFinite(FadingTime);

    /// <summary>The runs of nodes between the holes.</summary>
    public (int From, int To)[] Pieces => [.. Holes.Select(hole => hole.To).Prepend(From).Zip(Holes.Select(hole => hole.From).Append(To))];

    /// <summary>The coverage of some runs of nodes, in their order.</summary>
    public Coverage With(IReadOnlyList<(int From, int To)> pieces) => this with
    {
        From = pieces[0].From,
        To = pieces[^1].To,
        Holes = [.. pieces.Zip(pieces.Skip(1), (before, after) => (before.To, after.From))],
    };

    /// <summary>The factor on the amplitude in a node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Weight(TimeNodes nodes, int node)
    {
        if (node < From || node >= To || (Holes.Count > 0 && IsInHole(node)))
        {
            return 0;
        }

        return Fades ? Math.Exp((nodes.Edges[From] - nodes.Times[node]) / FadingTime) : 1;
    }

    private bool IsInHole(int node)
    {
        foreach (var (from, to) in Holes.Span())
        {
            if (node >= from && node < to)
            {
                return true;
            }
        }

        return false;
    }
}
