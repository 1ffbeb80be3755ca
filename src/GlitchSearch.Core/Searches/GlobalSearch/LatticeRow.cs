using System.Runtime.CompilerServices;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>
/// Sums exp(beta F) over all frequencies, jumps and epochs of one row, stretch after stretch, as the forward pass of a
/// hidden Markov model does. The cost grows with the number of glitches, not with its power. One instance serves one thread.
/// </summary>
internal sealed class LatticeRow
{
    private readonly ParameterMap _map;
    private readonly JumpConvolution _convolution = new();
    private readonly double[] _offsets;
    private readonly double _midTime;

    public LatticeRow(LatticePlan plan)
    {
        (Plan, _map, _midTime, _offsets) = (plan, plan.Model.Map, plan.Model.Layout.MidTime, new double[plan.Reference.Length]);
        EpochCell[][] cells = [[new(new(double.MinValue), 0, 1)], .. plan.Epochs, [new(new(double.MaxValue), plan.BlockCount, 1)]];
        Stretches = [.. cells.Zip(cells.Skip(1), (starts, ends) => new Stretch(starts, ends, _map.GlitchCount == 0 ? plan.SegmentEdges : null))];
        Shifts = [.. plan.Epochs.Select(e => new int[e.Length])];
    }

    public LatticePlan Plan { get; }

    public Stretch[] Stretches { get; }

    /// <summary>For each glitch and epoch, the steps by which its higher jumps move the frequency at mid-span.</summary>
    public int[][] Shifts { get; }

    /// <summary>What the derivatives above the frequency add to it over <paramref name="dt"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Drift(ReadOnlySpan<double> spins, double dt)
    {
        double sum = 0;
        for (var k = spins.Length - 1; k > 0; k--)
        {
            sum = (spins[k] + sum) * dt / k;
        }

        return sum;
    }

    /// <summary>ln of the prior mean of exp(<paramref name="beta"/> F) in the row.</summary>
    /// <param name="spectra">The blocks, pointed at the row's sky position.</param>
    /// <param name="values">The row's parameters; those that the lattice covers are ignored.</param>
    /// <param name="blur">How far, in Hz either way, the width of the row moves the frequency at mid-span.</param>
    /// <param name="beta">The inverse temperature.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Sum(BlockSpectra spectra, double[] values, double blur, double beta)
    {
        Array.Clear(_offsets);
        Taylor.AddShifted(values.AsSpan(0, _map.AlphaIndex), _midTime - _map.Space.ReferenceTime, _offsets);
        for (var k = 0; k < _offsets.Length; k++)
        {
            _offsets[k] -= Plan.Reference[k];
        }

        Enter(Drift(values.AsSpan(0, _map.AlphaIndex), _midTime - _map.Space.ReferenceTime), blur);
        for (var k = 0; k < Stretches.Length; k++)
        {
            _offsets[0] = 0;
            Stretches[k].Advance(Plan, spectra, _offsets, beta);
            if (k < _map.GlitchCount)
            {
                Jump(k, _map.Jumps(values, k));
            }
        }

        var last = Stretches[^1].Leaving.AsSpan(0, Stretches[^1].Length);
        var (most, total) = (RoughMath.Max(last), 0.0);
        foreach (var x in last)
        {
            total += RoughMath.Exp(x - most);
        }

        return most > RoughMath.Nothing / 2 ? most + Math.Log(total) : double.NegativeInfinity;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enter(double drift, double blur)
    {
        var (prior, stretch, origin, reach) = (_map.Priors[0], Stretches[0], Plan.Reference[0] - drift, Plan.Step / 2 + blur);
        SetRange(stretch, Math.Floor((prior.Minimum - origin - reach) / Plan.Step), Math.Ceiling((prior.Maximum - origin + reach) / Plan.Step));
        for (var j = 0; j < stretch.Length; j++)
        {
            var frequency = origin + (stretch.First + j) * Plan.Step;
            var mass = LatticePlan.Mass(prior, new Interval(frequency - reach, frequency + reach)) * Plan.Step / (2 * reach);
            stretch.Entering[j] = mass > 0 ? (float)Math.Log(mass) : RoughMath.Nothing;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Jump(int glitch, ReadOnlySpan<double> jumps)
    {
        var (before, after, windows, shifts, cells) = (Stretches[glitch], Stretches[glitch + 1], Plan.Windows[glitch], Shifts[glitch], Plan.Epochs[glitch]);
        for (var c = 0; c < cells.Length; c++)
        {
            shifts[c] = (int)Math.Round(Drift(jumps, _midTime - cells[c].Time.Middle) / Plan.Step);
        }

        SetRange(after, before.First + windows[0].First + shifts.Min(), before.First + before.Length + windows[^1].Last + shifts.Max());
        for (var c = 0; c < cells.Length; c++)
        {
            _convolution.Apply(
                before.Leaving.AsSpan(c * before.Length, before.Length),
                windows,
                after.First - before.First - shifts[c],
                (float)Math.Log(Math.Max(cells[c].Mass, 1e-300)),
                after.Entering.AsSpan(c * after.Length, after.Length));
        }

        // Jumps above DeltaF1 change the later spin-down with the epoch; the lattice takes the middle one.
        Taylor.AddShifted(jumps, _midTime - cells[cells.Length / 2].Time.Middle, _offsets);
    }

    private void SetRange(Stretch stretch, double first, double last) =>
        stretch.SetRange((int)Math.Clamp(first, 0, Plan.Count - 1), (int)Math.Clamp(last, 0, Plan.Count - 1));
}
