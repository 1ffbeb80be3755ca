namespace GlitchSearch.Data;

/// <summary>Amplitude spectral densities in strain per root hertz: one for all detectors, one each in name order, or by name.</summary>
public sealed record NoiseLevels
{
    /// <summary>The levels.</summary>
    public required IReadOnlyList<double> Values { get; init => field = value.Freeze(); }

    /// <summary>The detector of each level, or empty where they go by position.</summary>
    public IReadOnlyList<string> Detectors { get; init => field = value.Freeze(); } = Lists.Empty<string>();

    /// <summary>One level for all detectors, or one each in name order.</summary>
    public static NoiseLevels Of(params double[] values) => new() { Values = [.. values] };

    /// <inheritdoc/>
    public override string ToString() =>
        string.Join(", ", Values.Select((v, i) => i < Detectors.Count ? Invariant($"{Detectors[i]}={v}") : Invariant($"{v}")));

    /// <summary>The level of each of <paramref name="detectors"/>, which are in name order.</summary>
    internal double[] For(string[] detectors, string parameter, bool allowZero = false)
    {
        foreach (var value in Values.Where(v => !(allowZero && v == 0)))
        {
            InputException.RequirePositive(value, parameter);
        }

        if (Detectors.Count > 0)
        {
            return [.. detectors.Select(Named)];
        }

        return Values.Count == 1 ? [.. detectors.Select(_ => Values[0])]
            : Values.Count == detectors.Length ? [.. Values]
            : throw new InputException(Invariant(
                $"{parameter} has {Values.Count} values for the detectors {string.Join(", ", detectors)}. ")
                + "Give one value, one for each in that order, or a table by name.");

        double Named(string detector) =>
            Detectors.Zip(Values).Where(p => p.First.Equals(detector, StringComparison.OrdinalIgnoreCase))
                .Select(p => (double?)p.Second).FirstOrDefault()
            ?? throw new InputException($"{parameter} has no value for {detector}. Add it to the table.");
    }
}
