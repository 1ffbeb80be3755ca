using System.Runtime.CompilerServices;
using GlitchSearch.Signals;

namespace GlitchSearch.Vetting;

/// <summary>
/// The Kalman filter of timing noise in a series of phases (Durbin and Koopman 2012, chapters 4 and 5). Its gains do not depend on the
/// phases, so one filter inverts the covariance V of walk and measurement for any number of columns. Each segment has a free phase.
/// </summary>
internal sealed class WalkFilter
{
    // A sample with less squared SNR than this says nothing.
    private const double LeastWeight = 1e-12;

    private readonly WalkState[] _gains;
    private readonly double[] _steps;
    private readonly int _first, _direction;

    /// <param name="series">The samples.</param>
    /// <param name="walk">The strength of the noise.</param>
    /// <param name="isBackward">Runs against time, through a coherent series, from spins that have wandered over all of it.</param>
    /// <param name="upTo">The sample at which <see cref="Covariance"/> is wanted.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public WalkFilter(PhaseSeries series, SpinWalk walk, bool isBackward = false, int upTo = -1)
    {
        var count = series.Count;
        (_first, _direction) = isBackward ? (count - 1, -1) : (0, 1);
        (_gains, _steps, Precisions, Variances) = (new WalkState[count], new double[count], new double[count], new double[count]);
        var covariance = isBackward ? WalkMatrix.Gathered(walk, series.Times[^1] - series.Times[0]) : default;
        var isSteady = walk == TrackFit.Steady;
        double product = 1, segmentWeight = 0, lnDeterminant = 0;
        for (int done = 0, j = _first, segment = 1; done < count; done++, j += _direction)
        {
            Covariance = j == upTo ? covariance : Covariance;
            var weight = series.Weights[j];
            if (weight > LeastWeight)
            {
                Variances[j] = 1 / weight;
                if (segmentWeight == 0)
                {
                    _gains[j] = new(1, 0, 0);
                    covariance = covariance with { PP = Variances[j], PR = 0, PS = 0 };
                    product *= weight;
                }
                else
                {
                    Precisions[j] = 1 / (covariance.PP + Variances[j]);
                    product *= 1 + weight * covariance.PP;
                    _gains[j] = default(WalkState).Plus(Precisions[j], covariance.OfPhase);
                    covariance = covariance.Plus(-Precisions[j], covariance.OfPhase) with { PP = _gains[j].Phase * Variances[j] };
                }

                segmentWeight += weight;
            }

            // The free phase of a segment belongs to its amplitudes, so its share of the determinant is taken out.
            if (done + 1 == series.Segments[segment])
            {
                product /= segmentWeight > 0 ? segmentWeight : 1;
                segmentWeight = 0;
                segment++;
            }

            if (product is > 1e100 or < 1e-100)
            {
                (lnDeterminant, product) = (lnDeterminant + Math.Log(product), 1);
            }

            _steps[j] = done + 1 < count ? Math.Abs(series.Times[j + _direction] - series.Times[j]) : 0;
            covariance = isSteady ? covariance : covariance.After(_steps[j]) + WalkMatrix.Gathered(walk, _steps[j]);
        }

        LnOccam = -(lnDeterminant + Math.Log(product)) / 2;
    }

    /// <summary>The inverse variance of each sample's innovation.</summary>
    public double[] Precisions { get; }

    /// <summary>The variance of each sample's own phase; zero for an empty one.</summary>
    public double[] Variances { get; }

    /// <summary>The logarithm of the share of the walk's prior that the data leaves.</summary>
    public double LnOccam { get; }

    /// <summary>The covariance of the state that is predicted for the sample that was asked for.</summary>
    public WalkMatrix Covariance { get; }

    /// <summary>What each phase has beyond the prediction from those before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Innovations(double[] phases)
    {
        var innovations = GC.AllocateUninitializedArray<double>(phases.Length);
        WalkState state = default;
        for (var j = _first; (uint)j < (uint)phases.Length; j += _direction)
        {
            innovations[j] = phases[j] - state.Phase;
            state = state.Plus(innovations[j], _gains[j]).After(_steps[j]);
        }

        return innovations;
    }

    /// <summary>The state that the phases before a sample predict for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public WalkState Predict(double[] phases, int sample)
    {
        WalkState state = default;
        for (var j = _first; j != sample; j += _direction)
        {
            state = state.Plus(phases[j] - state.Phase, _gains[j]).After(_steps[j]);
        }

        return state;
    }

    /// <summary>The inverse of V times the phases that have these innovations.</summary>
    /// <param name="innovations">The innovations.</param>
    /// <param name="scores">Receives the derivative of ln L by a step of the state just before each sample.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Weighted(double[] innovations, WalkState[]? scores = null)
    {
        var weighted = GC.AllocateUninitializedArray<double>(innovations.Length);
        WalkState score = default;
        for (var j = innovations.Length - 1 - _first; (uint)j < (uint)innovations.Length; j -= _direction)
        {
            score = score.Back(_steps[j]);
            weighted[j] = innovations[j] * Precisions[j] - _gains[j].Dot(score);
            score = score with { Phase = score.Phase + weighted[j] };
            scores?[j] = score;
        }

        return weighted;
    }

    /// <summary>The information on a step of the state just before each sample (de Jong and Penzer 1998).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public WalkMatrix[] StepInformation()
    {
        var all = new WalkMatrix[_gains.Length];
        WalkMatrix information = default;
        for (var j = all.Length - 1 - _first; (uint)j < (uint)all.Length; j -= _direction)
        {
            information = information.Back(_steps[j]);
            var shared = information.Times(_gains[j]);
            all[j] = information = information with
            {
                PP = information.PP - 2 * shared.Phase + _gains[j].Dot(shared) + Precisions[j],
                PR = information.PR - shared.Rate,
                PS = information.PS - shared.Slope,
            };
        }

        return all;
    }
}
