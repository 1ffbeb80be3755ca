using GlitchSearch.Sampling;

namespace GlitchSearch.Searches;

/// <summary>The priors of the four amplitude parameters, and what is known of the star.</summary>
public sealed record AmplitudeSettings
{
    /// <summary>The prior of the strain amplitude; null is uniform from zero to a power of ten far above what the data allows.</summary>
    public Prior? H0 { get; init; }

    /// <summary>The prior of the cosine of the inclination; null is uniform from -1 to 1.</summary>
    public Prior? CosIota { get; init; }

    /// <summary>The prior of the polarisation angle; null is uniform over every distinct wave.</summary>
    public Prior? Psi { get; init; }

    /// <summary>The prior of the wave's phase at the reference time; null is uniform over a turn.</summary>
    public Prior? Phi0 { get; init; }

    /// <summary>Takes the phase jump of each glitch as the template states it. Otherwise each is integrated over.</summary>
    public bool KnownPhaseJump { get; init; }

    /// <summary>The star's distance in kiloparsecs; null where it is not known.</summary>
    public double? Distance { get; init; }

    /// <summary>The star's moment of inertia about its spin axis, in kg m^2.</summary>
    public double MomentOfInertia { get; init; } = 1e38;

    /// <summary>True where every phase is as likely as any other; 6.28 counts as a turn.</summary>
    internal bool IsPhaseFree => Phi0 is null || (Phi0.Kind == PriorKind.Uniform && Math.Abs(Phi0.Width / Math.Tau - 1) < 1e-3);

    /// <summary>A quarter turn of psi with half a turn of phi0 is the same wave, so a free phase needs only a quarter turn of psi.</summary>
    internal Prior PsiOrDefault => Psi ?? (IsPhaseFree ? Prior.Uniform(-Math.PI / 4, Math.PI / 4) : Prior.Uniform(-Math.PI / 2, Math.PI / 2));

    /// <summary>The same settings with the tails of normal priors cut to what is possible; refuses the rest.</summary>
    internal AmplitudeSettings Checked()
    {
        InputException.RequirePositive(Distance ?? 1, nameof(Distance));
        InputException.RequirePositive(MomentOfInertia, nameof(MomentOfInertia));
        return this with
        {
            H0 = Inside(H0, 0, 1e9, nameof(H0)),
            CosIota = Inside(CosIota, -1, 1, nameof(CosIota)),
            Psi = Angle(Psi, nameof(Psi)),
            Phi0 = Angle(Phi0, nameof(Phi0)),
        };
    }

    private static Prior? Inside(Prior? prior, double least, double most, string name)
    {
        if (prior?.Kind is PriorKind.Normal or PriorKind.HalfNormal && prior.First >= least && prior.First <= most)
        {
            prior = prior.Within(least, most);
        }

        return prior is null || (prior.Minimum >= least && prior.Maximum <= most) ? prior : throw new InputException(
            Invariant($"{name} has the prior {prior}. Give values from {least} to {most}."));
    }

    private static Prior? Angle(Prior? prior, string name) => !(prior?.Width > 2.01 * Math.Tau) ? prior : throw new InputException(
        $"{name} has the prior {prior}, which reaches over more than two turns. A bare number is radians; give a unit, as in 30deg, "
        + "or leave it out to allow every angle.");
}
