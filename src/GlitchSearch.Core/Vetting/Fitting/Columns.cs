using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<double>;
using Simd = System.Numerics.Vector;

namespace GlitchSearch.Vetting;

/// <summary>Arithmetic on arrays that hold a value for each sample.</summary>
internal static class Columns
{
    /// <summary>The sum of x y, or of x y z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(double[] x, double[] y, double[]? z = null)
    {
        var sum = Lanes.Zero;
        var j = 0;
        for (; j <= x.Length - Lanes.Count; j += Lanes.Count)
        {
            var product = new Lanes(x, j) * new Lanes(y, j);
            sum += z is null ? product : product * new Lanes(z, j);
        }

        var total = Simd.Sum(sum);
        for (; j < x.Length; j++)
        {
            total += x[j] * y[j] * (z?[j] ?? 1);
        }

        return total;
    }

    /// <summary>Adds a multiple of x to a target, and returns the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Add(this double[] target, double factor, double[] x)
    {
        var j = 0;
        for (; j <= x.Length - Lanes.Count; j += Lanes.Count)
        {
            (new Lanes(target, j) + factor * new Lanes(x, j)).CopyTo(target, j);
        }

        for (; j < x.Length; j++)
        {
            target[j] += factor * x[j];
        }

        return target;
    }

    /// <summary>x plus a multiple of y.</summary>
    public static double[] Plus(this double[] x, double factor, double[] y) => ((double[])x.Clone()).Add(factor, y);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SinCos(double[] angles, double[] sines, double[] cosines)
    {
        var j = 0;
        for (; j <= angles.Length - Lanes.Count; j += Lanes.Count)
        {
            var (sin, cos) = Simd.SinCos(new Lanes(angles, j));
            sin.CopyTo(sines, j);
            cos.CopyTo(cosines, j);
        }

        for (; j < angles.Length; j++)
        {
            (sines[j], cosines[j]) = Math.SinCos(angles[j]);
        }
    }
}
