namespace GlitchSearch.Formats;

/// <summary>How strain becomes SFTs.</summary>
public sealed record StrainSettings
{
    /// <summary>The band, times and detectors. A band left open starts at 20 Hz and ends at 0.4 of the sample rate.</summary>
    public SftSelection Selection { get; init; } = new();

    /// <summary>The length of one SFT in seconds.</summary>
    public double SftDuration { get; init; } = 1800;

    /// <summary>The fraction of each SFT that the Tukey window tapers, both ends together.</summary>
    public double TukeyBeta { get; init; } = 0.001;

    /// <summary>The corner of the high-pass filter in Hz. Zero is no filter; null is 0.7 of the lowest frequency, at most 40 Hz.</summary>
    public double? HighPassFrequency { get; init; }

    /// <summary>
    /// The flags that a second must pass, such as CBC_CAT2 or NO_CW_HW_INJ, besides DATA. Unless one of them is a flag of data
    /// quality, a second must also pass CW_CAT1 where a file has it, else CBC_CAT1 and BURST_CAT1.
    /// </summary>
    public IReadOnlyList<string>? QualityFlags { get; init; }

    internal void Validate()
    {
        Selection.Validate();
        InputException.RequireBetween(SftDuration, 0.1, 1e6, nameof(SftDuration));
        InputException.RequireBetween(TukeyBeta, 0, 1, nameof(TukeyBeta));
        InputException.RequireBetween(HighPassFrequency ?? 0, 0, 1e6, nameof(HighPassFrequency));
    }
}
