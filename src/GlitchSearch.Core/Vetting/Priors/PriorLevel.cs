using GlitchSearch.Searches;
using GlitchSearch.Signals;
using MathNet.Numerics.LinearAlgebra;

namespace GlitchSearch.Vetting;

/// <summary>One width of the prior on spins, sky and orbit. The whole prior is a mixture of a few, each wider and less likely.</summary>
/// <param name="Centre">The smooth template at its middle.</param>
/// <param name="Axes">The prior of each parameter.</param>
/// <param name="LnWeight">The logarithm of its share of the mixture.</param>
/// <param name="Reach">How far, in Hz, the frequency of any of its templates may lie from that of its centre.</param>
internal sealed record PriorLevel(Template Centre, Axis[] Axes, double LnWeight, double Reach)
{
    /// <summary>True for the spins of a stretch that lies one glitch away from the one that the candidate describes.</summary>
    public bool IsBeyondAGlitch { get; init; }

    /// <summary>True for the values of a timing solution, with no freedom but what the user gave.</summary>
    public bool IsAsTimed { get; init; }

    /// <summary>The correlation matrix of the axes that are not fixed; null where they are independent.</summary>
    public Matrix<double>? Correlation { get; init; }

    public bool HoldsAscendingNode => Array.Exists(Axes, axis => axis.Parameter.Kind == ParameterKind.OrbitTasc);

    /// <summary>The same level at a frequency that is higher by an offset in Hz.</summary>
    public PriorLevel Shifted(double offset) => this with
    {
        Centre = Centre.Shifted(offset),
        Axes = [.. Axes.Select(axis => axis.Parameter is { Kind: ParameterKind.Spin, Order: 0 } ? axis.Shifted(offset) : axis)],
    };

    /// <summary>
    /// The inverse correlation matrix of its free axes and of those that follow them, and the logarithm of its determinant.
    /// </summary>
    public (double[][] Rows, double LnDeterminant) PrecisionOver(Axis[] axes)
    {
        double[][] rows = [.. axes.Select(_ => new double[axes.Length])];
        var cholesky = Correlation?.Cholesky();
        for (var i = 0; i < rows.Length; i++)
        {
            rows[i][i] = 1;
            if (cholesky is not null && i < Correlation!.RowCount)
            {
                cholesky.Solve(Vector<double>.Build.Dense(rows[i][..Correlation.RowCount])).AsArray().CopyTo(rows[i], 0);
            }
        }

        return (rows, -cholesky?.DeterminantLn ?? 0);
    }
}
