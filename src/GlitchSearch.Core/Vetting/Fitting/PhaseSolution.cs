namespace GlitchSearch.Vetting;

/// <summary>The best phase that a model with timing noise gives a series.</summary>
/// <param name="Offsets">The offsets of the model's coordinates.</param>
/// <param name="Wander">The radians that the walk, and the free phase of each segment, add at each sample.</param>
/// <param name="Weighted">The residuals times the inverse of their covariance.</param>
internal sealed record PhaseSolution(double[] Offsets, double[] Wander, double[] Weighted)
{
    /// <summary>The statistic along this phase.</summary>
    public double F { get; init; }

    /// <summary>The statistic less what the priors of the coordinates and of the walk charge for it.</summary>
    public double LnPosterior { get; init; }

    /// <summary>A solution that lies a share of the way towards another.</summary>
    public PhaseSolution Towards(PhaseSolution other, double share)
    {
        double[] Mix(double[] own, double[] others) => own.Plus(-share, own).Add(share, others);

        return new(Mix(Offsets, other.Offsets), Mix(Wander, other.Wander), Mix(Weighted, other.Weighted));
    }
}
