using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>What a limit states, and what is known of the star.</summary>
public sealed record UpperLimitSettings
{
    /// <summary>The share of signals that must be detected.</summary>
    public double Confidence { get; init; } = 0.95;

    /// <summary>The width in Hz of the bands into which the range of F0 is cut; null for one band.</summary>
    public double? BandWidth { get; init; }

    /// <summary>The 2F at the true parameters that counts as a detection: one value, or one for each band. Empty asks the follow-up.</summary>
    public IReadOnlyList<double> Threshold { get; init => field = value.Freeze(); } = Lists.Empty<double>();

    /// <summary>The mean share of a signal's 2F that the search behind a threshold loses between its templates.</summary>
    public double Mismatch { get; init; }

    /// <summary>The star's distance in kiloparsecs; null where it is not known.</summary>
    public double? Distance { get; init; }

    /// <summary>The star's age in seconds; null where it is not known.</summary>
    public double? Age { get; init; }

    /// <summary>The star's moment of inertia about its spin axis, in kg m^2.</summary>
    public double MomentOfInertia { get; init; } = 1e38;

    internal void Check()
    {
        if (!(Confidence is >= 0.5 and <= 0.999))
        {
            throw new InputException(Invariant($"Confidence is {Confidence}. Give a share from 0.5 to 0.999, such as 0.95."));
        }

        InputException.RequirePositive(BandWidth ?? 1, nameof(BandWidth));
        InputException.RequireBetween(Mismatch, 0, 0.99, nameof(Mismatch));
        InputException.RequirePositive(Distance ?? 1, nameof(Distance));
        InputException.RequirePositive(Age ?? 1, nameof(Age));
        InputException.RequirePositive(MomentOfInertia, nameof(MomentOfInertia));
        foreach (var threshold in Threshold)
        {
            InputException.RequireBetween(threshold, 1e-3, 1e9, nameof(Threshold));
        }

        if (Age is not null && Distance is null)
        {
            throw new InputException("Age gives a limit only together with the star's distance. Give Distance too.");
        }
    }

    /// <summary>A limit with what it means for a star of this frequency and, if it is known, this spin-down.</summary>
    internal UpperLimitResult WithStar(UpperLimitResult limit, double f0, double? f1) => Distance is not { } distance ? limit : limit with
    {
        Distance = distance,
        Ellipticity = RotatingStar.Ellipticity(limit.H0, f0, distance, MomentOfInertia),
        SpinDownLimit = f1 < 0 ? RotatingStar.SpinDownLimit(f0, f1.Value, distance, MomentOfInertia) : null,
        AgeLimit = Age is { } age ? RotatingStar.AgeLimit(age, distance, MomentOfInertia) : null,
    };
}
