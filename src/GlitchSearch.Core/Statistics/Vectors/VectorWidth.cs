using System.Runtime.Intrinsics;

namespace GlitchSearch.Statistics;

/// <summary>Something to build for a pair of register types.</summary>
internal interface IVectorFactory<out TResult>
{
    TResult Create<TF, TD>()
        where TF : struct, IVector<TF, float>
        where TD : struct, IVector<TD, double>;
}

/// <summary>Chooses the register width. Every width runs on every processor, if slowly, so tests can cover them all.</summary>
internal static class VectorWidth
{
    public static int Best => Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;

    public static TResult Create<TResult>(int bits, IVectorFactory<TResult> factory) => bits switch
    {
        512 => factory.Create<V512<float>, V512<double>>(),
        256 => factory.Create<V256<float>, V256<double>>(),
        _ => factory.Create<V128<float>, V128<double>>(),
    };
}
