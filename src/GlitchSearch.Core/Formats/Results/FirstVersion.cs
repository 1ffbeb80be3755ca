using System.Collections.Frozen;
using System.Text.RegularExpressions;

namespace GlitchSearch.Formats.Results;

/// <summary>
/// All that format version 1 can say. Its reader passes over any other member in silence, and would take a binary for an
/// isolated star, so a file with one more name or word gets a later version. These lists never change.
/// </summary>
internal static partial class FirstVersion
{
    private static readonly FrozenSet<string> Names = Set("""
        acceptance alpha amplitudes amplitudes_fitted assume_sqrt_sn autocorrelation_time axes batch bayes_factor bayes_factors best
        beta bins burn_in candidate checksum coherent column_names converged cos_iota count critical_delta_f0 critical_delta_f1 data
        data_fingerprint delta detector detectors doubt duration earth effective_sample_size ephemeris evaluations expected_two_f extra
        false_alarm_probability false_alarm_threshold family fingerprint first first_bin fitted follow_up glitch glitch_count
        glitch_count_probability glitch_counts glitch_evidence glitch_time grid h0 index injections_per_unit jump_orders kind ladder
        ln_bayes_factor ln_error ln_evidence lower_50 lower_90 max_frequency max_glitch_count maximum mcmc mean mean_ln_likelihood median
        method metric min_beta min_frequency minimum mismatch name names off_source_count off_source_two_f on_source_two_f order origin
        parameter parameters phi0 point_count points predicted_two_f priors projections psi r_hat range reasons reference_time request
        search searches second seed segment_two_f segments settings sft_duration sfts signal signals simulation snr source space
        spin_orders spins sqrt_sn standard_count standard_deviation standard_evidence start start_time start_times step steps summary sun
        swap_acceptance temperatures template template_count time times timestamps top track two_f type uncertainties unit upper_50
        upper_90 value values verdict walkers warnings window windows x y
        """);

    // The members of these groups are named after parameters, or are text.
    public static readonly FrozenSet<string> OpenGroups = Set("chain columns identity");

    // The members that hold a word from a list, and the words of all the lists.
    public static readonly FrozenSet<string> Worded = Set("type kind family verdict method search start");

    public static readonly FrozenSet<string> Words = Set("""
        data glitch_mismatch study f_statistic predicted_f_statistic cumulative_f_statistic sliding_window mcmc grid bayes_factor
        follow_up template_count spin alpha delta glitch_time jump phase_jump candidates fixed uniform log_uniform normal half_normal
        glitch_population glitch smooth noise instrumental inconclusive auto thermodynamic nested quadrature peak prior
        """);

    /// <summary>True where a reader of version 1 takes in the whole of an entry.</summary>
    public static bool Holds(Node node) =>
        !HasSegmentsAndGlitches(node) && node.Members.All(member => OpenGroups.Contains(member.Key) || Holds(node, member.Key, member.Value));

    public static bool HasName(string name) => Names.Contains(name) || Patterned().IsMatch(name);

    // Version 1 has the names for a search with both, but takes it for an error.
    private static bool HasSegmentsAndGlitches(Node node)
    {
        var kinds = (node["priors"] as Node)?["kind"] as string[] ?? [];
        var epochs = (node["template"] as Node)?["glitch_time"] as double[] ?? [];
        return node["segments"] is > 1L && (node["glitch_count"] is > 0L || kinds.Intersect(["glitch_time", "jump"]).Any() || epochs.Length > 0);
    }

    private static bool Holds(Node parent, string name, object value)
    {
        // Only the result of the F-statistic had phase jumps; templates and priors had none.
        var known = name == "delta_phi" ? parent["segment_two_f"] is not null : HasName(name);
        return known && value switch
        {
            Node child => Holds(child),
            string word when Worded.Contains(name) => Words.Contains(word),
            string[] words when Worded.Contains(name) => words.All(word => Words.Contains(word) && (word != "phase_jump" || parent["family"] is null)),
            _ => true,
        };
    }

    public static FrozenSet<string> Set(string words) =>
        words.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries).ToFrozenSet(StringComparer.Ordinal);

    // The items of a list, jumps by order, and detectors.
    [GeneratedRegex("^([0-9]{6}|delta_f[0-9]+|[A-Z][A-Z0-9])$")]
    private static partial Regex Patterned();
}
