using System.Runtime.CompilerServices;
using GlitchSearch.Astronomy;
using GlitchSearch.Searches;

namespace GlitchSearch.Signals;

/// <summary>The derivatives of one template's phase, in radians per unit of some of its parameters. Metrics and fits share them.</summary>
internal sealed class PhaseGradient
{
    private readonly Template _template;
    private readonly Parameter[] _parameters;
    private readonly Glitch[] _glitches;
    private readonly double[] _spins;
    private readonly int _anchor;
    private readonly Vector3D _direction, _east, _north;
    private readonly OrbitElements _orbit;
    private readonly OrbitSlopes _orbitSlopes;

    /// <param name="template">The template.</param>
    /// <param name="parameters">The parameters that vary.</param>
    /// <param name="holdsAscendingNode">True where the orbit is placed by its ascending node, and not by its periapsis.</param>
    /// <param name="anchor">The number of glitches after which the spins are held while a jump varies.</param>
    public PhaseGradient(Template template, Parameter[] parameters, bool holdsAscendingNode, int anchor = 0)
    {
        _template = template;
        _parameters = parameters;
        _glitches = [.. template.Glitches];
        _spins = [.. template.Spins];
        _anchor = anchor;
        _direction = new SkyFrame(template.Sky).Direction;
        _east = Math.Cos(template.Delta) * new SkyFrame(template.Alpha + Math.PI / 2, 0).Direction;
        _north = new SkyFrame(template.Alpha, template.Delta + Math.PI / 2).Direction;
        _orbit = template.Orbit is { } o ? new OrbitElements(o.Asini, o.Period, o.Tp, o.Eccentricity, o.Argp) : default;
        _orbitSlopes = new(_orbit, holdsAscendingNode);
    }

    /// <summary>Writes the derivatives for a detector at a GPS time and a position about the barycentre, after so many glitches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void At(double time, Vector3D position, int glitches, Span<double> result)
    {
        var reference = _template.ReferenceTime;
        var emission = time - reference + _direction.Dot(position);
        (double Sin, double Cos) anomaly = default;
        double rate = 1;
        if (_orbit.Exists)
        {
            anomaly = Math.SinCos(_orbit.EccentricAnomaly(emission, reference));
            var (p, q, e) = (_orbit.P, _orbit.Q, _orbit.Eccentricity);
            emission -= p * (anomaly.Cos - e) + q * anomaly.Sin;
            rate = 1 / (1 + _orbit.AngularRate * (q * anomaly.Cos - p * anomaly.Sin) / (1 - e * anomaly.Cos));
        }

        var frequency = rate * Taylor.Frequency(_spins, emission);
        for (var i = 0; i < result.Length; i++)
        {
            var parameter = _parameters[i];
            result[i] = Math.Tau * parameter.Kind switch
            {
                ParameterKind.Spin => Power(emission, parameter.Order + 1),
                ParameterKind.Alpha => frequency * _east.Dot(position),
                ParameterKind.Delta => frequency * _north.Dot(position),
                >= ParameterKind.OrbitAsini and <= ParameterKind.OrbitTasc =>
                    -frequency * _orbitSlopes.Of(parameter.Kind, reference + emission, anomaly),
                ParameterKind.TransientStart or ParameterKind.TransientDuration => 0,
                _ => OfGlitch(parameter, emission + (reference - _glitches[parameter.Glitch].Time), glitches),
            };
        }
    }

    private static double Power(double dt, int order)
    {
        var term = dt;
        for (var k = 1; k < order; k++)
        {
            term *= dt * Taylor.Reciprocals[k];
        }

        return term;
    }

    // In cycles. A decay adds F0 Time (1 - exp(-elapsed / Time)).
    private double OfGlitch(Parameter parameter, double elapsed, int glitches)
    {
        var hasHappened = glitches > parameter.Glitch;
        if (parameter.Kind == ParameterKind.Jump)
        {
            // Where the later spins are held, a larger jump lowers the frequency before it.
            var sign = (hasHappened ? 1 : 0) - (_anchor > parameter.Glitch ? 1 : 0);
            return sign == 0 ? 0 : sign * Power(elapsed, parameter.Order + 1);
        }

        if (!hasHappened)
        {
            return 0;
        }

        var glitch = _glitches[parameter.Glitch];
        if (parameter.Kind is ParameterKind.PhaseJump or ParameterKind.GlitchTime)
        {
            return parameter.Kind == ParameterKind.PhaseJump ? 1 / Math.Tau : -glitch.Frequency(elapsed);
        }

        var decay = glitch.Decays[parameter.Order];
        var x = Math.Max(0, elapsed) / decay.Time;
        return parameter.Kind == ParameterKind.DecayF0 ? decay.Time * (1 - Math.Exp(-x)) : decay.F0 * (1 - Math.Exp(-x) * (1 + x));
    }
}
