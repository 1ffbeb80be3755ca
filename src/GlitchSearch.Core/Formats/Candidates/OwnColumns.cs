using System.Globalization;
using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>
/// The columns of a table for what a candidate holds in objects of its own: its wander, its proper motion, its correlations and its
/// first stage. Each is named by the object and its property, as in WanderTimes.
/// </summary>
internal static class OwnColumns
{
    private const string Times = "WanderTimes", Cycles = "WanderCycles", Motion = nameof(Candidate.ProperMotion);
    private const string Correlations = "ErrorCorrelations", Search = "FirstStage";

    public static IEnumerable<(string Column, string? Text)> Of(Candidate candidate)
    {
        static string? One(double? value) => value is { } number ? CandidateWriter.Number(number) : null;
        static string? List(IEnumerable<double>? values) => values is null ? null : string.Join(' ', values.Select(CandidateWriter.Number));
        var (motion, search) = (candidate.ProperMotion, candidate.Search);
        var pairs = candidate.Correlations.Select(pair => $"{pair.Key}={One(pair.Value)}");
        return
        [
            (Motion + nameof(motion.Alpha), One(motion?.Alpha)),
            (Motion + nameof(motion.Delta), One(motion?.Delta)),
            (Motion + nameof(motion.Epoch), One(motion?.Epoch)),
            (nameof(candidate.ClusterSize), One(candidate.ClusterSize)),
            (Search + nameof(search.Trials), One(search?.Trials)),
            (Search + nameof(search.CoherenceTime), One(search?.CoherenceTime)),
            (Search + nameof(search.Mismatch), One(search?.Mismatch)),
            (Search + nameof(search.Segments), One(search?.Segments)),
            (Search + nameof(search.StartTime), One(search?.StartTime)),
            (Search + nameof(search.EndTime), One(search?.EndTime)),
            (Correlations, pairs.Any() ? string.Join(' ', pairs) : null),
            (Times, List(candidate.Wander?.Times)),
            (Cycles, List(candidate.Wander?.Cycles)),
        ];
    }

    /// <summary>The candidate with those of its other columns read and taken out of <see cref="Candidate.Extra"/>.</summary>
    public static Candidate Read(Candidate candidate)
    {
        if (!candidate.Extra.Keys.Any(IsOwn))
        {
            return candidate;
        }

        string[] Words(string column) => candidate.Extra.GetValueOrDefault(column, "")
            .Split(column == Correlations ? [' '] : [' ', ',', '[', ']', '\n', '\r', '\t'], StringSplitOptions.RemoveEmptyEntries);
        double[] List(string column) => Array.ConvertAll(Words(column), word => Number(column, word));
        double? One(string column) => Words(column) is [_, ..] ? Number(column, candidate.Extra[column]) : null;
        double? Positive(string column) =>
            One(column) is not <= 0 and var value ? value : throw Bad(column, candidate.Extra[column], "a number above zero");

        var (east, north) = (One(Motion + "Alpha"), One(Motion + "Delta"));
        var stage = new FirstStage
        {
            Trials = Positive(Search + nameof(FirstStage.Trials)),
            CoherenceTime = Positive(Search + nameof(FirstStage.CoherenceTime)),
            Mismatch = Positive(Search + nameof(FirstStage.Mismatch)),
            Segments = (int?)Positive(Search + nameof(FirstStage.Segments)),
            StartTime = One(Search + nameof(FirstStage.StartTime)),
            EndTime = One(Search + nameof(FirstStage.EndTime)),
        };
        Dictionary<string, double> correlations = [];
        foreach (var word in Words(Correlations))
        {
            var (pair, value) = word.Split('=') is [var names, var text] ? (names, Number(Correlations, text)) : ("", double.NaN);
            correlations[pair] = Math.Abs(value) <= 1 ? value : throw Bad(Correlations, word, "pairs such as F1,Alpha=0.5");
        }

        return candidate with
        {
            Wander = Words(Times).Length + Words(Cycles).Length > 0 ? new(List(Times), List(Cycles)) : null,
            ProperMotion =
                (east ?? north) is null ? null : new(east ?? 0, north ?? 0, One(Motion + "Epoch") ?? candidate.ReferenceTime ?? double.NaN),
            ClusterSize = (int?)Positive(nameof(candidate.ClusterSize)),
            Search = stage == new FirstStage() ? candidate.Search : stage,
            Correlations = correlations,
            Extra = candidate.Extra.Where(pair => !IsOwn(pair.Key)).ToDictionary(),
        };
    }

    private static bool IsOwn(string column) => column is Times or Cycles or Correlations or nameof(Candidate.ClusterSize)
        or $"{Motion}Alpha" or $"{Motion}Delta" or $"{Motion}Epoch" or $"{Search}Trials" or $"{Search}CoherenceTime"
        or $"{Search}Mismatch" or $"{Search}Segments" or $"{Search}StartTime" or $"{Search}EndTime";

    private static double Number(string column, string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : throw Bad(column, text, "numbers with a decimal point");

    private static InputException Bad(string column, string text, string wanted) =>
        new($"{column} has {TextFile.Quote(text)}. Give {wanted}.");
}
