using System.Numerics;
using System.Runtime.CompilerServices;
using GlitchSearch.Signals;

namespace GlitchSearch.Statistics;

/// <summary>
/// Applies an orbit and a window to what a kernel has for its sky position. It keeps the sky's own values, so that a change
/// of orbit or window does not project the sky again.
/// </summary>
internal sealed class SourceProjection(Kernel kernel)
{
    private readonly SftLayout _layout = kernel.Data.Layout;
    private readonly double[] _arrival = new double[kernel.Tau.Length];
    private readonly double[] _scale = new double[kernel.Tau.Length];
    private readonly float[] _a = new float[kernel.Tau.Length];
    private readonly float[] _b = new float[kernel.Tau.Length];

    /// <summary>Moves the kernel to a pointing from one at the same sky position or, given null, from the sky alone.</summary>
    public void Apply(in Pointing pointing, in Pointing? before)
    {
        if (before is null)
        {
            kernel.Tau.Span.CopyTo(_arrival);
            kernel.Scale.Span.CopyTo(_scale);
            kernel.A.Span.CopyTo(_a);
            kernel.B.Span.CopyTo(_b);
        }

        if (pointing.Orbit != before.GetValueOrDefault().Orbit)
        {
            OrbitProjection.Apply(pointing.Orbit, _layout.MidTime, _arrival, _scale, kernel.Tau.Span, kernel.Scale.Span);
        }

        if (pointing.Window != before.GetValueOrDefault().Window)
        {
            Weigh(pointing.Window, _a, kernel.A.Span);
            Weigh(pointing.Window, _b, kernel.B.Span);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(in WindowValues window, float[] pattern, Span<float> weighted)
    {
        var (from, to) = window.Slots(_layout);
        if (window.Shape == TransientWindow.Exponential)
        {
            var start = new Vector<double>(window.Start);
            var rate = 1 / window.Duration;
            for (var slot = from & -Vector<float>.Count; slot < to; slot += Vector<float>.Count)
            {
                var lower = (start - new Vector<double>(_layout.Times, slot)) * rate;
                var upper = (start - new Vector<double>(_layout.Times, slot + Vector<double>.Count)) * rate;
                (new Vector<float>(pattern, slot) * Vector.Exp(Vector.Narrow(lower, upper))).CopyTo(weighted[slot..]);
            }
        }
        else
        {
            pattern.AsSpan(from..to).CopyTo(weighted[from..]);
        }

        weighted[..from].Clear();
        weighted[to..].Clear();
    }
}
