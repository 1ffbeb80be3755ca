using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>A candidate's glitches, from numbered terms. Timing solutions give a glitch with several decays several numbers.</summary>
internal sealed class GlitchTerms
{
    private const int MaxGlitches = 200;

    private readonly StatedValues _stated;
    private readonly int _scale;

    // For each glitch in time order, the file's numbers for it.
    private readonly int[][] _numbers = [];

    public GlitchTerms(StatedValues stated, int scale)
    {
        _stated = stated;
        _scale = scale;
        if (!stated.Values.Keys.Any(slot => slot.Glitch != Slot.NoGlitch))
        {
            return;
        }

        var numbers = stated.Values.Keys.Select(slot => slot.Glitch).Where(number => number >= 0).Distinct().Order().ToArray();
        numbers = numbers.Length > 0 ? numbers : [Slot.FirstListed];
        if (numbers.Length > MaxGlitches)
        {
            throw stated.Error(Invariant($"there are more than {MaxGlitches} glitches, which is the limit. Keep those near the data."));
        }

        ShareCommonValues(numbers);
        if (stated.Values.Any(v => v.Key.Glitch >= 0 && v.Value != 0 && v.Key.Meaning != Meaning.DecayTime && Epoch(v.Key.Glitch) is null))
        {
            stated.Warnings.Add("A jump has no glitch epoch and was left out. Give its GlitchTime (GLEP in a par file).");
        }

        _numbers = [.. numbers.Where(number => Epoch(number) is not null).GroupBy(Epoch).OrderBy(g => g.Key).Select(g => g.ToArray())];
        Glitches = Array.ConvertAll(_numbers, Build);
    }

    /// <summary>The glitches of the wave, in time order.</summary>
    public Glitch[] Glitches { get; } = [];

    /// <summary>The name of a glitch's number among the uncertainties, such as DeltaF0_2; null if it was left out.</summary>
    public string? Label(Slot slot)
    {
        var index = Array.FindIndex(_numbers, numbers => numbers.Contains(slot.Glitch));
        if (index < 0)
        {
            return null;
        }

        // A glitch has one DecayTime, that of its largest decay.
        if (slot.Meaning == Meaning.DecayTime && _stated[Meaning.DecayTime, slot.Order, slot.Glitch] != Glitches[index].DecayTime
            && Glitches[index].Decays.Count > 1 && _stated.Values.ContainsKey(slot))
        {
            return null;
        }

        return slot.Meaning == Meaning.Jump ? Invariant($"DeltaF{slot.Order}_{index + 1}") : Invariant($"{slot.Meaning}_{index + 1}");
    }

    private double? Epoch(int number) => _stated[Meaning.GlitchTime, 0, number];

    private void ShareCommonValues(int[] numbers)
    {
        foreach (var (slot, value) in _stated.Values.Where(v => v.Key.Glitch == Slot.EveryGlitch).ToArray())
        {
            Array.ForEach(numbers, number => _stated.Values.TryAdd(slot with { Glitch = number }, value));
        }
    }

    private Glitch Build(int[] numbers)
    {
        var terms = Array.ConvertAll(numbers, number => _stated.Terms(Meaning.Jump, number, _scale));
        var jumps = Enumerable.Range(0, terms.Max(t => t.Length)).Select(order => terms.Sum(t => t.ElementAtOrDefault(order))).ToArray();
        var phase = _scale * numbers.Sum(number => _stated[Meaning.DeltaPhi, 0, number] ?? 0);
        var decays = numbers.SelectMany(Decays).ToArray();
        return _stated.Checked(() => new Glitch(Epoch(numbers[0])!.Value, jumps) { Decays = decays, PhaseJump = phase });
    }

    private IEnumerable<Decay> Decays(int number)
    {
        var sizes = _stated.Values.Where(v => v.Key.Meaning == Meaning.DecayF0 && v.Key.Glitch == number && v.Value != 0);
        foreach (var (slot, size) in sizes.OrderBy(v => v.Key.Order))
        {
            yield return _stated[Meaning.DecayTime, slot.Order, number] is > 0 and var time
                ? new(_scale * size, time)
                : throw _stated.Error("a decaying jump has no time scale. Give its DecayTime (GLTD in a par file), or remove it.");
        }
    }
}
