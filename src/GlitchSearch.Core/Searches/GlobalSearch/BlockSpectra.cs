using System.Numerics;
using System.Runtime.CompilerServices;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>
/// Fa and Fb of every block at every lattice frequency, for one pointing. Apart from a known phase they vary slowly
/// with frequency, so the kernel gives them at a few nodes and cubic interpolation fills in the rest.
/// </summary>
internal sealed class BlockSpectra
{
    private readonly LatticePlan _plan;
    private readonly Kernel _kernel;

    public BlockSpectra(LatticePlan plan)
    {
        _plan = plan;
        _kernel = Kernel.Create(plan.Model.Whitened, null, plan.Model.VectorBits);
        Stride = RoughMath.Padded(plan.Count + 2 * plan.Pad) + Vector<float>.Count;
        Values = new float[4 * plan.BlockCount * Stride];
        Centres = new double[plan.BlockCount];
        Matrices = new AntennaMatrix[plan.BlockCount + 1];
    }

    public int Stride { get; }

    /// <summary>[block][Re Fa, Im Fa, Re Fb, Im Fb][pad + frequency].</summary>
    public float[] Values { get; }

    /// <summary>The time of emission at each block's middle, from mid-span.</summary>
    public double[] Centres { get; }

    /// <summary>The antenna matrix of all blocks before each edge.</summary>
    public AntennaMatrix[] Matrices { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PointAt(in Pointing pointing)
    {
        if (!_kernel.PointAt(pointing))
        {
            return;
        }

        var edges = _plan.Edges;
        var running = _kernel.RunningMatrix();
        var longest = 0.0;
        for (var b = 0; b < Centres.Length; b++)
        {
            double first = _kernel.Tau[edges[b]], last = _kernel.Tau[edges[b + 1] - 1];
            Centres[b] = (first + last) / 2;
            Matrices[b + 1] = running[edges[b + 1]];
            longest = Math.Max(longest, last - first + _plan.Model.Data.SftDuration);
        }

        // Nodes lie a whole number of vectors apart, and close enough that the phase at a block's end turns by 0.7 rad.
        var spacing = RoughMath.Padded((int)Math.Clamp(0.7 / (Math.PI * longest * _plan.Step) - Vector<float>.Count / 2, 1, Stride));
        var spins = _plan.Reference.ToArray();
        var nodeCount = (Stride + spacing - 1) / spacing + 3;
        var nodes = new float[Centres.Length, nodeCount, 4];
        for (var n = 0; n < nodeCount; n++)
        {
            var offset = ((n - 1.0) * spacing - _plan.Pad) * _plan.Step;
            spins[0] = _plan.Reference[0] + offset;
            _kernel.Demodulate(spins, 0, edges[^1]);
            for (var b = 0; b < Centres.Length; b++)
            {
                var (fa, fb) = _kernel.Total(edges[b], edges[b + 1]);
                var turn = Complex.FromPolarCoordinates(1, Math.Tau * offset * Centres[b]);
                fa = fa * turn;
                fb = fb * turn;
                nodes[b, n, 0] = (float)fa.Real;
                nodes[b, n, 1] = (float)fa.Imaginary;
                nodes[b, n, 2] = (float)fb.Real;
                nodes[b, n, 3] = (float)fb.Imaginary;
            }
        }

        for (var b = 0; b < Centres.Length; b++)
        {
            Interpolate(b, nodes, spacing);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Interpolate(int block, float[,,] nodes, int spacing)
    {
        var perStep = -Math.Tau * _plan.Step * Centres[block];
        var (laneSin, laneCos) = Vector.SinCos(Vector<float>.Indices * (float)perStep);
        var turn = Complex.FromPolarCoordinates(1, -perStep * _plan.Pad);
        var advance = Complex.FromPolarCoordinates(1, perStep * Vector<float>.Count);
        Vector<float> one = Vector<float>.One, two = one + one;
        for (int i = 0, n = 0, within = 0; i < Stride; i += Vector<float>.Count, turn *= advance)
        {
            var x = (Vector<float>.Indices + new Vector<float>(within)) * (1f / spacing);
            Vector<float> inner = x * (x - one) * (1f / 6), outer = (x + one) * (x - two) * 0.5f;
            Vector<float> w0 = inner * (two - x), w1 = outer * (x - one), w2 = -outer * x, w3 = inner * (x + one);
            var cos = laneCos * (float)turn.Real - laneSin * (float)turn.Imaginary;
            var sin = laneSin * (float)turn.Real + laneCos * (float)turn.Imaginary;
            for (var part = 0; part < 4; part += 2)
            {
                var re = w0 * nodes[block, n, part] + w1 * nodes[block, n + 1, part]
                    + w2 * nodes[block, n + 2, part] + w3 * nodes[block, n + 3, part];
                var im = w0 * nodes[block, n, part + 1] + w1 * nodes[block, n + 1, part + 1]
                    + w2 * nodes[block, n + 2, part + 1] + w3 * nodes[block, n + 3, part + 1];
                (re * cos - im * sin).CopyTo(Values, (4 * block + part) * Stride + i);
                (re * sin + im * cos).CopyTo(Values, (4 * block + part + 1) * Stride + i);
            }

            (n, within) = within + Vector<float>.Count == spacing ? (n + 1, 0) : (n, within + Vector<float>.Count);
        }
    }
}
