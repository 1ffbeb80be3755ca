using System.Runtime.CompilerServices;

namespace GlitchSearch.Ladder;

/// <summary>
/// The nodes in which a fit takes the signal to be on: from <paramref name="From"/> up to, and without, <paramref name="To"/>.
/// </summary>
internal sealed record Coverage(int From, int To)
{
    /// <summary>Nodes in between that are left out while the phase through them is still unknown.</summary>
    public (int From, int To) Gap { get; init; }

    /// <summary>The seconds in which the amplitude falls by a factor e; infinite for a steady one.</summary>
    public double FadingTime { get; init; } = double.PositiveInfinity;

    public bool HasGap => Gap.To > Gap.From;

    public bool Fades => double.IsFinite(FadingTime);

    /// <summary>The factor on the amplitude in a node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Weight(TimeNodes nodes, int node)
    {
        if (node < From || node >= To || (node >= Gap.From && node < Gap.To))
        {
            return 0;
        }

        return Fades ? Math.Exp((nodes.Edges[From] - nodes.Times[node]) / FadingTime) : 1;
    }
}
