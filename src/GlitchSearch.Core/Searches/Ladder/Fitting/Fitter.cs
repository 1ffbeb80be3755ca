using System.Numerics;
using System.Runtime.CompilerServices;
using GlitchSearch.Astronomy;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Ladder;

/// <summary>
/// Climbs from a template to the nearest peak by Gauss-Newton steps. Each step uses the full covariance, so a thin, tilted
/// posterior is no harder than a round one. One instance serves one thread.
/// </summary>
internal sealed class Fitter(OutlierData data)
{
    // A climb ends when the next step would gain less than this in ln L.
    private const double LeastGain = 0.03;

    private readonly List<double[]> _columns = [];
    private readonly double[] _torque = new double[data.Nodes.Count];
    private readonly double[] _stiffness = new double[data.Nodes.Count];
    private readonly SegmentSums[] _running = new SegmentSums[data.Nodes.Count + 1];

    public OutlierData Data { get; } = data;

    public TimeNodes Nodes => Data.Nodes;

    public Demodulator Demodulator { get; } = new(data);

    public PhaseSlopes Slopes { get; } = new(data.Nodes);

    /// <inheritdoc cref="Demodulator.Sums"/>
    public SegmentSums[] Sums(Template template) => Demodulator.Sums(template);

    /// <summary>The sums of all nodes before each along a template, which hold until the next call.</summary>
    public SegmentSums[] Running(Template template) => Sums(template).Running(_running);

    /// <summary>The squared SNR that a fit's signal would have in all nodes before each, if it were always on.</summary>
    public double[] RunningSnrSquared(TrackFit fit) => [.. Running(fit.Template).Select(sums => sums.SnrSquared(fit.Amplitudes))];

    /// <summary>Scratch space for so many values at each node.</summary>
    public double[][] Columns(int count)
    {
        while (_columns.Count < count)
        {
            _columns.Add(new double[Nodes.Count]);
        }

        return [.. _columns.Take(count)];
    }

    /// <summary>The peak nearest to a template.</summary>
    public TrackFit Refine(Template template, PriorLevel level, Coverage cover, FitOptions? options = null)
    {
        options ??= FitOptions.Coherent;
        var coordinates = new Coordinates(Data.Prior, level, template, options);
        var values = coordinates.Read(template);
        template = coordinates.Write(values);
        if (options.Segments is null && template.Glitches.Count > 0)
        {
            template = Aligned(template, cover);
            coordinates = new(Data.Prior, level, template, options);
            values = coordinates.Read(template);
            template = coordinates.Write(values);
        }

        var segments = options.Segments ?? new([0, Nodes.Count]);
        var (f, amplitudes) = Weigh(template, cover, segments);
        for (var step = 0; ; step++)
        {
            var model = new LinearModel(this, coordinates, values, template, segments.Edges, _torque, _stiffness);
            var (offsets, gain) = step < options.MostSteps ? model.NewtonStep() : LinearModel.NoStep;

            // A step that overshoots is tried again at a third of its length.
            var hasMoved = false;
            for (var share = 1.0; !hasMoved && share * gain > LeastGain && share > 0.03; share /= 3)
            {
                var trialValues = model.Move(share * offsets);
                if (TryWrite(coordinates, trialValues) is not { } trial)
                {
                    continue;
                }

                var (trialF, trialAmplitudes) = Weigh(trial, cover, segments);
                hasMoved = trialF + coordinates.LnBell(trialValues) > f + coordinates.LnBell(values);
                if (hasMoved)
                {
                    values = trialValues;
                    template = trial;
                    f = trialF;
                    amplitudes = trialAmplitudes;
                }
            }

            if (!hasMoved)
            {
                return new(template, level, cover) { F = f, LnEvidence = f + model.LnOccam(), Amplitudes = amplitudes };
            }
        }
    }

    /// <summary>The peak of a template's model, climbed to from where that follows a target most closely.</summary>
    public TrackFit RefineAlong(Template target, Template template, PriorLevel level, Coverage cover, FitOptions? options = null) =>
        Refine(Imitate(target, template, level, cover), level, cover, options);

    /// <summary>The linear model about a fit.</summary>
    public LinearModel Linearise(TrackFit fit, FitOptions? options = null)
    {
        options ??= FitOptions.Coherent;
        var coordinates = new Coordinates(Data.Prior, fit.Level, fit.Template, options);
        var segments = options.Segments ?? new([0, Nodes.Count]);
        Weigh(fit.Template, fit.Cover, segments);
        return new(this, coordinates, coordinates.Read(fit.Template), fit.Template, segments.Edges, _torque, _stiffness);
    }

    /// <summary>
    /// The template of another model whose frequency follows a target's most closely. No data is searched, so it cannot be
    /// caught on a side peak: it is where to start a rival.
    /// </summary>
    public Template Imitate(Template target, Template template, PriorLevel level, Coverage cover)
    {
        // Whole turns at a glitch are unknown, so each stretch of either model has a free phase.
        int[] edges = [.. Nodes.Stretches(target).Union(Nodes.Stretches(template)).Order()];
        var options = new FitOptions { Segments = new(edges) };
        var wanted = Cycles(target);
        Weigh(Aligned(target, cover), cover, new([0, Nodes.Count]));
        for (var step = 0; step < 4; step++)
        {
            var coordinates = new Coordinates(Data.Prior, level, template, options);
            var values = coordinates.Read(template);
            template = coordinates.Write(values);
            var cycles = Cycles(template);
            for (var node = 0; node < Nodes.Count; node++)
            {
                _torque[node] = _stiffness[node] * Math.Tau * (wanted[node] - cycles[node]);
            }

            var model = new LinearModel(this, coordinates, values, template, edges, _torque, _stiffness);
            var (offsets, gain) = model.NewtonStep();
            if (gain < 1 || TryWrite(coordinates, model.Move(offsets)) is not { } closer)
            {
                break;
            }

            template = closer;
        }

        return template;
    }

    /// <summary>The template at some coordinates; null where they describe no wave, such as an orbit faster than light.</summary>
    public static Template? TryWrite(Coordinates coordinates, double[] values)
    {
        try
        {
            return coordinates.Write(values);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>The template with the phase jumps that join its stretches best.</summary>
    private Template Aligned(Template template, Coverage cover)
    {
        var stretches = Sums(template).Between(Nodes, cover, Nodes.Stretches(template));
        var angles = new double[stretches.Length];
        CoherentSum.Maximise(stretches, angles);
        var turned = template.Glitches.Select((glitch, k) => glitch.With(phase: glitch.PhaseJump + angles[k + 1] - angles[k]));
        return template.WithGlitches(turned);
    }

    private double[] Cycles(Template template)
    {
        var direction = new SkyFrame(template.Sky).Direction;
        return [.. Nodes.Times.Select((time, node) => template.Phase(time, direction.Dot(Nodes.Positions[node])).Cycles)];
    }

    // ln L = 2 Re(overlap exp(-i phase)) - SNR^2 / 2 in each node, which gives its two derivatives by the phase.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double F, (Complex, Complex) Amplitudes) Weigh(Template template, Coverage cover, Segmentation segments)
    {
        var sums = Sums(template);
        Array.Clear(_torque);
        Array.Clear(_stiffness);
        double f = 0;
        (Complex, Complex) amplitudes = default;
        for (var segment = 0; segment < segments.Edges.Length - 1; segment++)
        {
            var from = Math.Max(cover.From, segments.Edges[segment]);
            var to = Math.Min(cover.To, segments.Edges[segment + 1]);
            var total = sums.Total(Nodes, cover, from, to);
            amplitudes = total.Amplitudes(segments.Variance);
            f += total.F(segments.Variance);
            for (var node = from; node < to; node++)
            {
                var weight = cover.Weight(Nodes, node);
                _torque[node] = 2 * weight * sums[node].Overlap(amplitudes).Imaginary;
                _stiffness[node] = weight * weight * sums[node].SnrSquared(amplitudes);
            }
        }

        return (f, amplitudes);
    }
}
