using System.Runtime.CompilerServices;

namespace GlitchSearch.Signals;

/// <summary>The Taylor series of a frequency, held as the derivatives F0, F1, ... at some instant.</summary>
internal static class Taylor
{
    /// <summary>The frequency <paramref name="dt"/> seconds later.</summary>
    public static double Frequency(ReadOnlySpan<double> spins, double dt)
    {
        double sum = 0;
        for (var k = spins.Length - 1; k >= 0; k--)
        {
            sum = spins[k] + sum * dt / (k + 1);
        }

        return sum;
    }

    /// <summary>The cycles that pass in <paramref name="dt"/> seconds (Ashton, Prix and Jones 2018, eq. 1).</summary>
    public static double Cycles(ReadOnlySpan<double> spins, double dt)
    {
        double sum = 0;
        for (var k = spins.Length - 1; k >= 0; k--)
        {
            sum = (spins[k] + sum) * dt / (k + 1);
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
