using System.Runtime.CompilerServices;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>
/// Sums exp(beta F) over all frequencies, jumps and epochs of one slice, interval after interval, as the forward pass of a
/// hidden Markov model does. The cost grows with the number of glitches, not with its power. One instance serves one thread.
/// </summary>
internal sealed class LatticeSlice
{
    private readonly ParameterMap _map;
    private readonly JumpConvolution _convolution = new();
    private readonly double[] _offsets;
    private readonly DecayTerm[] _decays;
    private readonly double _midTime;

    public LatticeSlice(LatticePlan plan)
    {
        Plan = plan;
        _map = plan.Model.Map;
        _midTime = plan.Model.Layout.MidTime;
        _offsets = new double[plan.Reference.Length];
        _decays = new DecayTerm[_map.Model.DecayCount];
        EpochCell[][] cells = [[new(new(double.MinValue), 0, 1)], .. plan.Epochs, [new(new(double.MaxValue), plan.BlockCount, 1)]];
        Intervals = [.. cells.Zip(cells.Skip(1), (starts, ends) => new LatticeInterval(starts, ends, plan.SegmentEdges))];
        Shifts = [.. plan.Epochs.Select(e => new int[e.Length])];
    }

    public LatticePlan Plan { get; }

    public LatticeInterval[] Intervals { get; }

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

    /// <summary>ln of the prior mean of exp(<paramref name="beta"/> F) in the slice.</summary>
    /// <param name="spectra">The blocks, pointed at the slice's pointing.</param>
    /// <param name="values">The slice's parameters; those that the lattice covers are ignored.</param>
    /// <param name="blur">How far, in Hz either way, the width of the slice moves the frequency at mid-span.</param>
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
        var decayCount = 0;
        for (var k = 0; k < Intervals.Length; k++)
        {
            _offsets[0] = 0;
            Intervals[k].Advance(Plan, spectra, _offsets, _decays.AsSpan(0, decayCount), beta);
            if (k < _map.GlitchCount)
            {
                Jump(k, _map.Jumps(values, k));
                decayCount += _map.Model.WriteDecays(values, k, _midTime, _decays.AsSpan(decayCount));
            }
        }

        var last = Intervals[^1].Leaving.AsSpan(0, Intervals[^1].Length);
        var most = RoughMath.Max(last);
        var total = 0.0;
        foreach (var x in last)
        {
            total += RoughMath.Exp(x - most);
        }

        return most > RoughMath.Nothing / 2 ? most + Math.Log(total) : double.NegativeInfinity;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enter(double drift, double blur)
    {
        var prior = _map.Priors[0];
        var interval = Intervals[0];
        var origin = Plan.Reference[0] - drift;
        var reach = Plan.Step / 2 + blur;
        var first = Math.Floor((prior.Minimum - origin - reach) / Plan.Step);
        SetRange(interval, first, Math.Ceiling((prior.Maximum - origin + reach) / Plan.Step));
        for (var j = 0; j < interval.Length; j++)
        {
            var frequency = origin + (interval.First + j) * Plan.Step;
            var mass = LatticePlan.Mass(prior, new Interval(frequency - reach, frequency + reach)) * Plan.Step / (2 * reach);
            interval.Entering[j] = mass > 0 ? (float)Math.Log(mass) : RoughMath.Nothing;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Jump(int glitch, ReadOnlySpan<double> jumps)
    {
        var before = Intervals[glitch];
        var after = Intervals[glitch + 1];
        var windows = Plan.Windows[glitch];
        var shifts = Shifts[glitch];
        var cells = Plan.Epochs[glitch];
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

    private void SetRange(LatticeInterval interval, double first, double last) =>
        interval.SetRange((int)Math.Clamp(first, 0, Plan.Count - 1), (int)Math.Clamp(last, 0, Plan.Count - 1));
}
