using System.Runtime.CompilerServices;
using GlitchSearch.Signals;

namespace GlitchSearch.Vetting;

/// <summary>A phase in radians with its first two derivatives by time.</summary>
internal readonly record struct WalkState(double Phase, double Rate, double Slope)
{
    /// <summary>The state so many seconds later.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WalkState After(double dt) => new(Phase + dt * (Rate + 0.5 * dt * Slope), Rate + dt * Slope, Slope);

    /// <summary>The transposed step, which carries the derivatives by a state so many seconds back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WalkState Back(double dt) => new(Phase, Rate + dt * Phase, Slope + dt * (Rate + 0.5 * dt * Phase));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WalkState Plus(double factor, in WalkState other) =>
        new(Phase + factor * other.Phase, Rate + factor * other.Rate, Slope + factor * other.Slope);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(in WalkState other) => Phase * other.Phase + Rate * other.Rate + Slope * other.Slope;
}

/// <summary>A symmetric matrix over the phase (P), its rate (R) and its slope (S).</summary>
internal readonly record struct WalkMatrix(double PP, double PR, double PS, double RR, double RS, double SS)
{
    public WalkState OfPhase => new(PP, PR, PS);

    public WalkState OfRate => new(PR, RR, RS);

    public WalkState OfSlope => new(PS, RS, SS);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WalkMatrix operator +(in WalkMatrix x, in WalkMatrix y) =>
        new(x.PP + y.PP, x.PR + y.PR, x.PS + y.PS, x.RR + y.RR, x.RS + y.RS, x.SS + y.SS);

    /// <summary>The covariance that random walks of the frequency and of the spin-down gather in so many seconds (Cordes 1980).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WalkMatrix Gathered(SpinWalk walk, double dt)
    {
        var f = Math.Tau * Math.Tau * walk.TimingNoise * walk.TimingNoise * dt;
        var s = Math.Tau * Math.Tau * walk.SpinDownNoise * walk.SpinDownNoise * dt;
        var square = dt * dt;
        return new(
            square * (f * (1.0 / 3) + s * square * 0.05),
            dt * (f * 0.5 + s * square * 0.125),
            s * square * (1.0 / 6),
            f + s * square * (1.0 / 3),
            s * dt * 0.5,
            s);
    }

    /// <summary>The covariance of a state so many seconds later.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WalkMatrix After(double dt)
    {
        WalkState p = OfPhase.After(dt), r = OfRate.After(dt), s = OfSlope.After(dt);
        var first = new WalkState(p.Phase, r.Phase, s.Phase).After(dt);
        return new(first.Phase, first.Rate, first.Slope, r.Rate + dt * s.Rate, s.Rate, SS);
    }

    /// <summary>The information on a state so many seconds earlier.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WalkMatrix Back(double dt)
    {
        WalkState p = OfPhase.Back(dt), r = OfRate.Back(dt), s = OfSlope.Back(dt);
        var last = new WalkState(p.Slope, r.Slope, s.Slope).Back(dt);
        return new(PP, p.Rate, last.Phase, r.Rate + dt * p.Rate, last.Rate, last.Slope);
    }

    /// <summary>The matrix plus a multiple of a vector's outer product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WalkMatrix Plus(double factor, in WalkState v) => this + new WalkMatrix(
        factor * v.Phase * v.Phase, factor * v.Phase * v.Rate, factor * v.Phase * v.Slope,
        factor * v.Rate * v.Rate, factor * v.Rate * v.Slope, factor * v.Slope * v.Slope);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WalkState Times(in WalkState v) => new(OfPhase.Dot(v), OfRate.Dot(v), OfSlope.Dot(v));
}
