using GlitchSearch.Searches;

namespace GlitchSearch.Signals;

/// <summary>The derivatives of an orbit's delay P (cos E - e) + Q sin E, where E - e sin E is the mean anomaly M.</summary>
/// <param name="orbit">The orbit.</param>
/// <param name="holdsAscendingNode">True where the time of the ascending node stays fixed, so that M = n (t - tasc) - argp.</param>
internal readonly struct OrbitSlopes(OrbitElements orbit, bool holdsAscendingNode)
{
    private readonly double _sinArgp = Math.Sin(orbit.Argp);
    private readonly double _cosArgp = Math.Cos(orbit.Argp);
    private readonly double _root = Math.Sqrt(1 - orbit.Eccentricity * orbit.Eccentricity);
    private readonly double _epoch = holdsAscendingNode ? orbit.Tp - orbit.Period * orbit.Argp / Math.Tau : orbit.Tp;

    /// <summary>The seconds per unit of one parameter, at a GPS time whose eccentric anomaly has this sine and cosine.</summary>
    public double Of(ParameterKind kind, double time, (double Sin, double Cos) anomaly)
    {
        var (sin, cos) = anomaly;
        var e = orbit.Eccentricity;
        var perMean = orbit.Asini * (_cosArgp * _root * cos - _sinArgp * sin) / (1 - e * cos);
        return kind switch
        {
            ParameterKind.OrbitAsini => _sinArgp * (cos - e) + _cosArgp * _root * sin,
            ParameterKind.OrbitPeriod => -perMean * orbit.AngularRate * (time - _epoch) / orbit.Period,
            ParameterKind.OrbitEccentricity => perMean * sin - orbit.Asini * (_sinArgp + _cosArgp * sin * e / _root),
            ParameterKind.OrbitArgp => orbit.Asini * (_cosArgp * (cos - e) - _sinArgp * _root * sin) - (holdsAscendingNode ? perMean : 0),
            _ => -perMean * orbit.AngularRate,
        };
    }
}
