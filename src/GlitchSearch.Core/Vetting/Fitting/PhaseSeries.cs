using System.Numerics;
using System.Runtime.CompilerServices;
using GlitchSearch.Astronomy;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>
/// The data along one template, as some hundred samples. Any model near that template is a slowly varying phase on top of them, so
/// fits, tracks and rival hypotheses are all worked out here without going back to the SFTs.
/// </summary>
internal sealed record PhaseSeries
{
    private double[]? _cycles;

    /// <summary>Merges the covered nodes into samples of up to so many seconds, none of which reaches across one of some nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PhaseSeries(TimeNodes nodes, TrackFit about, SegmentSums[] sums, double length, int[] breaks, Segmentation? segments)
    {
        About = about;
        Variance = segments?.Variance ?? double.PositiveInfinity;
        var isBreak = new bool[nodes.Count + 1];
        foreach (var node in breaks.Concat(nodes.AtGlitches(about.Template)).Concat(segments?.Edges ?? []))
        {
            isBreak[node] = true;
        }

        var cover = about.Cover;
        List<(int, int)> ranges = [];
        List<SegmentSums> merged = [];
        List<double> times = [];
        List<Vector3D> positions = [];
        for (int first = cover.From, end; first < cover.To; first = end)
        {
            SegmentSums sum = default;
            Vector3D position = default;
            double weight = 0, time = 0;
            for (end = first; end < cover.To && (end == first || (!isBreak[end] && nodes.Times[end] - nodes.Times[first] < length)); end++)
            {
                var window = cover.Weight(nodes, end);
                var own = window == 1 ? sums[end] : sums[end].Times(window);
                var share = own.Matrix.A + own.Matrix.B;
                sum += own;
                weight += share;
                time += share * (nodes.Times[end] - nodes.Times[first]);
                position += share * nodes.Positions[end];
            }

            if (weight > 1e-12)
            {
                ranges.Add((first, end));
                merged.Add(sum);
                times.Add(nodes.Times[first] + time / weight);
                positions.Add(1 / weight * position);
            }
        }

        (Nodes, Sums, Times, Positions) = ([.. ranges], [.. merged], [.. times], [.. positions]);
        Segments = segments is null ? [0, Count] : [.. segments.Edges.Select(At).Prepend(0).Append(Count).Distinct()];
        Measure();
    }

    /// <summary>The template and the nodes.</summary>
    public TrackFit About { get; }

    public int Count => Times.Length;

    /// <summary>The nodes of each sample.</summary>
    public (int From, int To)[] Nodes { get; }

    /// <summary>The mean GPS time of each.</summary>
    public double[] Times { get; }

    /// <summary>The mean position of its detectors about the barycentre.</summary>
    public Vector3D[] Positions { get; }

    public SegmentSums[] Sums { get; private set; }

    /// <summary>The sample at which each set of amplitudes begins, and the end of the last.</summary>
    public int[] Segments { get; }

    /// <summary>The prior variance of each amplitude; infinite for the F-statistic.</summary>
    public double Variance { get; }

    /// <summary>Each sample's squared SNR, which is the inverse variance of its phase.</summary>
    public double[] Weights { get; private set; }

    /// <summary>The derivative of ln L by each sample's phase.</summary>
    public double[] Scores { get; private set; }

    /// <summary>The statistic of the template itself.</summary>
    public double F { get; private set; }

    /// <summary>The amplitudes of the last segment, which for a coherent series are those of all.</summary>
    public (Complex OfA, Complex OfB) Amplitudes { get; private set; }

    /// <summary>The first sample that begins at or after a node.</summary>
    public int At(int node)
    {
        var index = Array.BinarySearch(Nodes, (node, 0));
        return index >= 0 ? index : ~index;
    }

    /// <summary>The first sample at or after a GPS time.</summary>
    public int AtTime(double time) => Array.BinarySearch(Times, time) is var index && index >= 0 ? index : ~index;

    /// <summary>The same series with some samples emptied.</summary>
    public PhaseSeries Without(int from, int to)
    {
        var rest = this with { Sums = [.. Sums] };
        Array.Clear(rest.Sums, from, to - from);
        rest.Measure();
        return rest;
    }

    /// <summary>
    /// The statistic of a model whose phase is ahead of the template's by so many radians, and its derivatives by those phases.
    /// In each sample ln L = 2 Re(overlap exp(-i phase)) - SNR^2 / 2.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double F, (Complex, Complex) Amplitudes) Evaluate(double[] phases, double[] scores, double[]? weights = null)
    {
        double[] sines = GC.AllocateUninitializedArray<double>(Count), cosines = GC.AllocateUninitializedArray<double>(Count);
        Columns.SinCos(phases, sines, cosines);
        double f = 0;
        (Complex, Complex) amplitudes = default;
        for (var segment = 0; segment < Segments.Length - 1; segment++)
        {
            Complex fa = 0, fb = 0;
            AntennaMatrix matrix = default;
            for (var j = Segments[segment]; j < Segments[segment + 1]; j++)
            {
                Complex turn = new(cosines[j], -sines[j]);
                fa += Sums[j].Fa * turn;
                fb += Sums[j].Fb * turn;
                matrix += Sums[j].Matrix;
            }

            SegmentSums total = new(fa, fb, matrix);
            amplitudes = total.Amplitudes(Variance);
            f += total.F(Variance);
            for (var j = Segments[segment]; j < Segments[segment + 1]; j++)
            {
                var overlap = Sums[j].Overlap(amplitudes);
                scores[j] = 2 * (overlap.Imaginary * cosines[j] - overlap.Real * sines[j]);
                weights?[j] = Sums[j].SnrSquared(amplitudes);
            }
        }

        return (f, amplitudes);
    }

    /// <summary>The radians by which the series' template is ahead of another at each sample.</summary>
    public double[] AheadOf(Template other)
    {
        if (ReferenceEquals(other, About.Template))
        {
            return new double[Count];
        }

        var own = _cycles ??= CyclesOf(About.Template);
        var ahead = CyclesOf(other);
        for (var j = 0; j < Count; j++)
        {
            ahead[j] = Math.Tau * (own[j] - ahead[j]);
        }

        return ahead;
    }

    /// <summary>The statistic and the amplitudes of a template near the series' own.</summary>
    public (double F, (Complex, Complex) Amplitudes) Of(Template other) =>
        Evaluate(Array.ConvertAll(AheadOf(other), ahead => -Math.IEEERemainder(ahead, Math.Tau)), new double[Count]);

    /// <summary>A phase that steps by one radian at a sample.</summary>
    public double[] Step(int sample)
    {
        var step = new double[Count];
        step.AsSpan(sample).Fill(1);
        return step;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] CyclesOf(Template template)
    {
        var direction = new SkyFrame(template.Sky).Direction;
        var cycles = new double[Count];
        for (var j = 0; j < Count; j++)
        {
            cycles[j] = template.Phase(Times[j], direction.Dot(Positions[j])).Cycles;
        }

        return cycles;
    }

    [System.Diagnostics.CodeAnalysis.MemberNotNull(nameof(Weights), nameof(Scores))]
    private void Measure()
    {
        (Weights, Scores) = (new double[Count], new double[Count]);
        (F, Amplitudes) = Evaluate(new double[Count], Scores, Weights);
    }
}
