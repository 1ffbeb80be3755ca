using System.Runtime.CompilerServices;
using GlitchSearch.Statistics;

namespace GlitchSearch.Benchmarks;

/// <summary>Multiply-adds in ten independent chains, enough to keep every unit busy.</summary>
internal sealed class ArithmeticLimit : IVectorFactory<float>
{
    public const int Operations = 1_000_000;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    float IVectorFactory<float>.Create<TF, TD>()
    {
        TF x = TF.Indices * TF.Of(0.01f), a = TF.Of(1), b = a + a, c = b + a, d = c + a, e = d + a, f = e + a, g = f + a, h = g + a, i = h + a, j = i + a;
        for (var step = 0; step < Operations / 10; step++)
        {
            a = TF.MultiplyAdd(x, x, a);
            b = TF.MultiplyAdd(x, x, b);
            c = TF.MultiplyAdd(x, x, c);
            d = TF.MultiplyAdd(x, x, d);
            e = TF.MultiplyAdd(x, x, e);
            f = TF.MultiplyAdd(x, x, f);
            g = TF.MultiplyAdd(x, x, g);
            h = TF.MultiplyAdd(x, x, h);
            i = TF.MultiplyAdd(x, x, i);
            j = TF.MultiplyAdd(x, x, j);
        }

        return TF.Sum(a + b + c + d + e + f + g + h + i + j);
    }
}
