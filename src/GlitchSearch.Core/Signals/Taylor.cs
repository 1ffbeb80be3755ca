using System.Runtime.CompilerServices;

namespace GlitchSearch.Signals;

/// <summary>The Taylor series of a frequency, held as the derivatives F0, F1, ... at some instant.</summary>
internal static class Taylor
{
    /// <summary>1 / (k + 1) for every order k; a division would cost as much as the rest of a term.</summary>
    public static ReadOnlySpan<double> Reciprocals =>
    [
        1, 1.0 / 2, 1.0 / 3, 1.0 / 4, 1.0 / 5, 1.0 / 6, 1.0 / 7, 1.0 / 8, 1.0 / 9, 1.0 / 10, 1.0 / 11,
        1.0 / 12, 1.0 / 13, 1.0 / 14, 1.0 / 15, 1.0 / 16, 1.0 / 17, 1.0 / 18, 1.0 / 19, 1.0 / 20, 1.0 / 21,
    ];

    /// <summary>The frequency <paramref name="dt"/> seconds later.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Frequency(ReadOnlySpan<double> spins, double dt)
    {
        var sum = spins.IsEmpty ? 0 : spins[^1];
        for (var k = spins.Length - 2; k >= 0; k--)
        {
            sum = spins[k] + sum * (dt * Reciprocals[k]);
        }

        return sum;
    }

    /// <summary>The cycles that pass in <paramref name="dt"/> seconds (Ashton, Prix and Jones 2018, eq. 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Cycles(ReadOnlySpan<double> spins, double dt)
    {
        double sum = 0;
        for (var k = spins.Length - 1; k >= 0; k--)
        {
            sum = (spins[k] + sum) * (dt * Reciprocals[k]);
        }

        return sum;
    }

    /// <summary>Adds to <paramref name="target"/> the derivatives <paramref name="dt"/> seconds later.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddShifted(ReadOnlySpan<double> spins, double dt, Span<double> target)
    {
        for (var k = 0; k < spins.Length; k++)
        {
            target[k] += Frequency(spins[k..], dt);
        }
    }

    /// <summary>The derivatives <paramref name="dt"/> seconds later.</summary>
    public static double[] Shift(ReadOnlySpan<double> spins, double dt)
    {
        var shifted = new double[spins.Length];
        AddShifted(spins, dt, shifted);
        return shifted;
    }
}
