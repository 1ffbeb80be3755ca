using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>
/// One numbered glitch of a file, which has at most one decay. A glitch's further decays are further entries at the same epoch, and a
/// recovery from before the data is an entry without a jump: that is how TEMPO2 and PINT both read them.
/// </summary>
/// <param name="Glitch">The epoch, the jumps and the decay.</param>
/// <param name="Number">Which of the candidate's glitches it belongs to, from 1; 0 for none.</param>
/// <param name="Term">Which of that glitch's decays it holds, from 0.</param>
/// <param name="HoldsLargestDecay">Whether that is the decay whose time scale stands for the glitch's.</param>
internal sealed record GlitchEntry(Glitch Glitch, int Number, int Term, bool HoldsLargestDecay)
{
    public static GlitchEntry[] AllOf(Candidate candidate) =>
    [
        .. candidate.OngoingDecays.Select(each => new GlitchEntry(new(each.Start) { Decays = [each.Decay] }, 0, 0, false)),
        .. candidate.Glitches.SelectMany(EntriesOf),
    ];

    /// <summary>The name among a candidate's uncertainties of one of its parameters; empty where another entry has it.</summary>
    public string ErrorName(Candidate candidate, ParameterKind kind, int order = 0)
    {
        string Name(int term) => Invariant($"{ParameterTable.Of(kind).NameOf(term)}_{Number}");
        if (kind is not (ParameterKind.DecayF0 or ParameterKind.DecayTime))
        {
            return Term == 0 ? Name(order) : "";
        }

        // A search has an error for each decay. A candidate from a file has one time scale, that of the largest.
        var isByTerm = kind == ParameterKind.DecayF0 || candidate.Uncertainties.ContainsKey(Name(1));
        return isByTerm ? Name(Term) : HoldsLargestDecay ? Name(0) : "";
    }

    private static IEnumerable<GlitchEntry> EntriesOf(Glitch glitch, int index)
    {
        for (var term = 0; term < Math.Max(1, glitch.Decays.Count); term++)
        {
            Decay[] decays = [.. glitch.Decays.Skip(term).Take(1)];
            var own = term == 0
                ? new Glitch(glitch.Time, glitch.Jumps) { Decays = decays, PhaseJump = glitch.PhaseJump }
                : new Glitch(glitch.Time) { Decays = decays };
            yield return new(own, index + 1, term, own.DecayTime == glitch.DecayTime);
        }
    }
}
