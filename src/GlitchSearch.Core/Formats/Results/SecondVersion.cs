using System.Collections.Frozen;
using System.Text.RegularExpressions;

namespace GlitchSearch.Formats.Results;

/// <summary>What format version 2 can say beyond <see cref="FirstVersion"/>. These lists never change.</summary>
internal static partial class SecondVersion
{
    private static readonly FrozenSet<string> Names = FirstVersion.Set("""
        band bands bin_count checks coefficients coherence_time comment correlations decay_f0 decay_time delta_phi distance
        duration_posterior durations end_time finding first_harmonic frequency glitches_removed heterodyne imaginary known_lines
        known_phase_jump last_harmonic left_width ln_btsg ln_odds map moment_of_inertia off_source_share offset ongoing_decay_count
        ongoing_decay_f0 ongoing_decay_start ongoing_decay_time orbit_argp orbit_asini orbit_eccentricity orbit_period orbit_removed
        orbit_tasc orbit_tp outcome outlier_count outline outside phase_jump phase_offset real right_width sample_interval samples stages
        start_posterior starts statistic strip_sums sum sums threshold transient_duration transient_start transient_window upper_limit
        variances H0 CosIota Psi Phi0
        """);

    private static readonly FrozenSet<string> Words = FirstVersion.Set("""
        amplitude_posterior transient_search laplace transient line comb widening_comb decay_f0 decay_time known_phase_jump orbit_argp
        orbit_asini orbit_eccentricity orbit_period orbit_tasc orbit_tp transient_duration transient_start
        """);

    /// <summary>True where a reader of version 2 takes in the whole of an entry.</summary>
    public static bool Holds(Node node) =>
        node.Members.All(member => FirstVersion.OpenGroups.Contains(member.Key) || Holds(member.Key, member.Value));

    private static bool Holds(string name, object value) =>
        (FirstVersion.HasName(name) || Names.Contains(name) || FurtherDecay().IsMatch(name)) && value switch
        {
            Node child => Holds(child),
            string word when FirstVersion.Worded.Contains(name) => HasWord(word),
            string[] words when FirstVersion.Worded.Contains(name) => words.All(HasWord),
            _ => true,
        };

    private static bool HasWord(string word) => FirstVersion.Words.Contains(word) || Words.Contains(word);

    [GeneratedRegex("^decay_(f0|time)_[0-9]+$")]
    private static partial Regex FurtherDecay();
}
