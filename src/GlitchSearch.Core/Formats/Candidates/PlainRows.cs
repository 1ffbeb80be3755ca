using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>
/// The quick way through a long list whose columns are spins, a sky position and their errors in the usual units. Such rows differ
/// from the first only in those numbers. The first row, and any with something odd, are left to <see cref="CandidateBuilder"/>.
/// </summary>
internal sealed class PlainRows
{
    private readonly CandidateKey[] _keys;
    private readonly int[] _errors;
    private readonly ColumnStore<double> _stated;
    private readonly int _orders;
    private Candidate? _model;

    private PlainRows(CandidateKey[] keys)
    {
        int[] Columns(Func<CandidateKey, bool> test) =>
            [.. Enumerable.Range(0, keys.Length).Where(i => keys[i].Text.Length > 0 && test(keys[i]))];

        _keys = keys;
        Numbers = Columns(key => key.Meaning > Meaning.Name);
        Others = Columns(key => key.Meaning == Meaning.Unknown);
        NameColumn = Array.FindIndex(keys, key => key.Meaning == Meaning.Name);
        _errors = Columns(key => key.IsError);
        _stated =
            new(Array.ConvertAll(_errors, i => keys[i].Meaning == Meaning.Spin ? Invariant($"F{keys[i].Order}") : keys[i].Meaning.ToString()));
        _orders = 1 + keys.Where(key => key is { Meaning: Meaning.Spin, IsError: false }).Max(key => key.Order);
    }

    /// <summary>The columns whose numbers <see cref="Build"/> needs.</summary>
    public int[] Numbers { get; }

    /// <summary>The columns that are kept as text.</summary>
    public int[] Others { get; }

    /// <summary>The column of names, or -1.</summary>
    public int NameColumn { get; }

    /// <summary>Null where the columns need more than this class does.</summary>
    public static PlainRows? For(CandidateKey[] keys, CandidateSource source)
    {
        var named = Array.FindAll(keys, key => key.Text.Length > 0);
        var known = Array.FindAll(named, key => key.Meaning != Meaning.Unknown);
        var isPlain = source.TakesNumbersAsTheyAre && Array.TrueForAll(named, IsPlain) && known.Any(key => key.IsFrequency)
            && known.DistinctBy(key => (key.Meaning, key.Meaning == Meaning.Spin ? key.Order : 0, key.IsError)).Count() == known.Length
            && named.DistinctBy(key => key.Text, StringComparer.OrdinalIgnoreCase).Count() == named.Length;
        return isPlain ? new(keys) : null;
    }

    /// <summary>Takes a row that the builder made as the model of the others, unless it lacks a value that they will have.</summary>
    public void Learn(Candidate candidate)
    {
        bool Has(CandidateKey key) => key.IsError || key.Meaning switch
        {
            Meaning.Spin => key.Order > 1 || key.Order < candidate.Spins.Count,
            Meaning.Alpha => candidate.Alpha is not null,
            Meaning.Delta => candidate.Delta is not null,
            _ => true,
        };

        // A derivative that the header states has no column to come from.
        var spinsAreListed = Enumerable.Range(0, candidate.Spins.Count)
            .All(order =>
                candidate.Spins[order] == 0 || _keys.Any(key => key is { Meaning: Meaning.Spin, IsError: false } && key.Order == order));
        if (_model is null && spinsAreListed && Array.TrueForAll(_keys, Has) && candidate.Extra.Count == Others.Length
            && candidate.Uncertainties.Count == _errors.Length && candidate.Glitches.Count == 0)
        {
            _model = candidate;
        }
    }

    /// <summary>The candidate with these numbers, by column; null where the builder must have a look.</summary>
    public Candidate? Build(ReadOnlySpan<double> numbers, string name, IReadOnlyDictionary<string, string> extra)
    {
        if (_model is null)
        {
            return null;
        }

        var count = Math.Min(2, _model.Spins.Count);
        Span<double> spins = stackalloc double[Math.Max(count, _orders)];
        var (alpha, delta, twoF) = (_model.Alpha, _model.Delta, _model.TwoF);
        foreach (var i in Numbers)
        {
            var value = numbers[i];
            switch (_keys[i])
            {
                case var _ when !(Math.Abs(value) < 1e100):
                    return null;
                case { IsError: true } when value >= 0:
                    break;
                case { Meaning: Meaning.Spin, Order: var order, IsError: false } when order > 0 || value > 0:
                    spins[order] = value;
                    count = value == 0 ? count : Math.Max(count, order + 1);
                    break;
                case { Meaning: Meaning.Alpha, IsError: false } when Math.Abs(value) <= Math.Tau:
                    alpha = value < 0 ? value + Math.Tau : value;
                    break;
                case { Meaning: Meaning.Delta, IsError: false } when Math.Abs(value) <= Math.PI / 2:
                    delta = value;
                    break;
                case { Meaning: Meaning.TwoF }:
                    twoF = value;
                    break;
                case { Meaning: Meaning.ReferenceTime } when value == _model.ReferenceTime:
                    break;
                default:
                    return null;
            }
        }

        foreach (var i in _errors)
        {
            _stated.Add(numbers[i]);
        }

        return _model with
        {
            Name = name,
            Spins = spins[..count].ToArray(),
            Alpha = alpha,
            Delta = delta,
            TwoF = twoF,
            Extra = extra,
            Uncertainties = _stated.FreezeRow(_stated.LastRow),
        };
    }

    private static bool IsPlain(CandidateKey key) => key switch
    {
        { Meaning: Meaning.Unknown } => !key.IsSuspect && !key.Text.Equals("UNITS", StringComparison.OrdinalIgnoreCase),
        { Meaning: Meaning.Spin, Order: <= Limits.SpinOrder } =>
            key.Unit == "" || key.Unit == (key.Order == 0 ? "Hz" : Invariant($"Hz/s^{key.Order}")) || key is { Order: 1, Unit: "Hz/s" },
        { Meaning: Meaning.Alpha or Meaning.Delta } => key.Unit is "" or "rad",
        { Meaning: Meaning.Name or Meaning.TwoF or Meaning.ReferenceTime, IsError: false } => key.Unit == "",
        _ => false,
    };
}
