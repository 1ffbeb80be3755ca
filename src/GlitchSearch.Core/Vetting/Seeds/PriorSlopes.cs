using System.Runtime.CompilerServices;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;
using MathNet.Numerics.LinearAlgebra;

namespace GlitchSearch.Vetting;

/// <summary>
/// A level of the prior as a cube: F0, which is scanned, and independent directions that each run from -1 to 1. It holds the phase and
/// the frequency that each direction adds at each node.
/// </summary>
internal sealed class PriorSlopes
{
    // The seconds over which a frequency is taken from two phases.
    private const double Step = 60;

    private readonly Coordinates _coordinates;
    private readonly int _frequency;

    // For each direction, the change of each coordinate.
    private readonly double[][] _changes;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PriorSlopes(Fitter fitter, PriorLevel level)
    {
        (Level, Nodes) = (level, fitter.Nodes);
        _coordinates = new(fitter.Prior, level, level.Centre, isCoherent: true);
        var axes = _coordinates.Axes;
        _frequency = Array.FindIndex(axes, axis => axis.Parameter is { Kind: ParameterKind.Spin, Order: 0 });

        // With F0 last, the last column of the correlation's Cholesky factor moves F0 alone.
        int[] order = [.. Enumerable.Range(0, axes.Length).OrderBy(i => i == _frequency)];
        var factor = level.Correlation is { } correlation
            ? Matrix<double>.Build.Dense(order.Length, order.Length, (i, k) => correlation[order[i], order[k]]).Cholesky().Factor
            : null;
        double[] Change(int direction) =>
            [.. axes.Select((axis, i) =>
                axis.HalfWidth * (factor?[Array.IndexOf(order, i), direction] ?? (order[direction] == i ? 1 : 0)))];

        _changes = [.. Enumerable.Range(0, axes.Length - (ScansFrequency ? 1 : 0)).Select(Change)];
        FrequencyReach = ScansFrequency ? Change(axes.Length - 1)[_frequency] : 0;

        // A line at the centre says nothing of the templates about it.
        var weights = fitter.Demodulator.Weights;
        fitter.Demodulator.Weights = weights with { Lines = null };
        Matrices = Array.ConvertAll(fitter.Sums(level.Centre), sums => sums.Matrix);
        fitter.Demodulator.Weights = weights;

        Phases = [.. _changes.Select(_ => new double[Nodes.Count])];
        Rates = [.. _changes.Select(_ => new double[Nodes.Count])];
        var gradient = new PhaseGradient(level.Centre, [.. axes.Select(axis => axis.Parameter)], level.HoldsAscendingNode);
        double[] now = new double[axes.Length], later = new double[axes.Length];
        for (var node = 0; node < Nodes.Count; node++)
        {
            gradient.At(Nodes.Times[node], Nodes.Positions[node], 0, now);
            gradient.At(Nodes.Times[node] + Step, Nodes.Positions[node] + Step * Nodes.Velocities[node], 0, later);
            for (var k = 0; k < _changes.Length; k++)
            {
                Phases[k][node] = Columns.Dot(_changes[k], now);
                Rates[k][node] = (Columns.Dot(_changes[k], later) - Phases[k][node]) / (Math.Tau * Step);
            }
        }
    }

    public PriorLevel Level { get; }

    public TimeNodes Nodes { get; }

    public bool ScansFrequency => _frequency >= 0;

    /// <summary>The Hz by which F0 may differ, on each side, from its value at a point of the cube.</summary>
    public double FrequencyReach { get; }

    /// <summary>The antenna matrix of each node.</summary>
    public AntennaMatrix[] Matrices { get; }

    /// <summary>For each direction, the radians that it adds at each node.</summary>
    public double[][] Phases { get; }

    /// <summary>The same in Hz.</summary>
    public double[][] Rates { get; }

    /// <summary>The template at a point of the cube, with F0 higher by an offset.</summary>
    public Template TemplateAt(double[] point, double offset)
    {
        var values = _coordinates.Read(Level.Centre);
        for (var k = 0; k < point.Length; k++)
        {
            values.Add(point[k], _changes[k]);
        }

        var inside = _coordinates.Axes.Select((axis, i) =>
            i == _frequency ? values[i] + offset : Math.Clamp(values[i], axis.Least, axis.Most));
        return _coordinates.TryWrite([.. inside]) ?? Level.Centre;
    }
}
