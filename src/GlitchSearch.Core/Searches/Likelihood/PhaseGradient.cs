using GlitchSearch.Astronomy;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>The derivatives of one template's phase, in radians per unit of some of its parameters.</summary>
internal sealed class PhaseGradient
{
    private readonly SftLayout? _layout;
    private readonly PhaseModel _model;
    private readonly double[] _values;
    private readonly Parameter[] _parameters;
    private readonly double _frequency;
    private readonly Vector3D _direction, _east, _north;
    private readonly OrbitElements _orbit;
    private readonly OrbitSlopes _orbitSlopes;
    private readonly DecayTerm[][] _decays;

    public PhaseGradient(SftLayout layout, PhaseModel model, double[] values, int[] indices)
        : this(layout.MidTime, model, values, indices) => _layout = layout;

    /// <summary>Without SFTs: the caller then says where the detector is. The frequency is taken at the GPS time given.</summary>
    public PhaseGradient(double midTime, PhaseModel model, double[] values, int[] indices)
    {
        _model = model;
        _values = values;
        _parameters = [.. indices.Select(index => model.Parameters[index])];
        _frequency = Taylor.Frequency(values.AsSpan(0, model.AlphaIndex), midTime - model.ReferenceTime);
        var alpha = values[model.AlphaIndex];
        var delta = values[model.AlphaIndex + 1];
        _direction = new SkyFrame(alpha, delta).Direction;
        _east = Math.Cos(delta) * new SkyFrame(alpha + Math.PI / 2, 0).Direction;
        _north = new SkyFrame(alpha, delta + Math.PI / 2).Direction;
        _orbit = _parameters.Any(IsOfOrbit) ? model.OrbitAt(values) : default;
        _orbitSlopes = new(_orbit, model.HasAscendingNode);
        var scratch = new DecayTerm[model.DecayCount];
        _decays = [.. Enumerable.Range(0, model.GlitchCount).Select(glitch => scratch[..model.WriteDecays(values, glitch, 0, scratch)])];
    }

    /// <summary>Writes the derivatives some seconds from the midpoint of a slot, after so many glitches.</summary>
    public void At(int slot, double offset, int glitches, Span<double> result) =>
        At(_layout!.Times[slot] + offset, _layout.Position(slot) + offset * _layout.Velocity(slot), glitches, result);

    /// <summary>The same at a GPS time, for a detector at this position about the barycentre.</summary>
    public void At(double time, Vector3D position, int glitches, Span<double> result)
    {
        var anomaly = _orbit.Exists ? Math.SinCos(_orbit.EccentricAnomaly(_direction.Dot(position), time)) : default;
        for (var i = 0; i < result.Length; i++)
        {
            var parameter = _parameters[i];
            result[i] = Math.Tau * parameter.Kind switch
            {
                ParameterKind.Spin => Power(time - _model.ReferenceTime, parameter.Order + 1),
                ParameterKind.Alpha => _frequency * _east.Dot(position),
                ParameterKind.Delta => _frequency * _north.Dot(position),
                _ when IsOfOrbit(parameter) => -_frequency * _orbitSlopes.Of(parameter.Kind, time, anomaly),
                _ when parameter.Info.OfGlitch && glitches > parameter.Glitch => OfGlitch(parameter, time),
                _ => 0,
            };
        }
    }

    private static bool IsOfOrbit(Parameter parameter) => parameter.Kind is >= ParameterKind.OrbitAsini and <= ParameterKind.OrbitTasc;

    private static double Power(double dt, int order)
    {
        var term = dt;
        for (var k = 2; k <= order; k++)
        {
            term *= dt / k;
        }

        return term;
    }

    // In cycles. A decay adds F0 Time (1 - exp(-elapsed / Time)).
    private double OfGlitch(Parameter parameter, double time)
    {
        var elapsed = time - _values[_model.TimeIndex(parameter.Glitch)];
        var decays = _decays[parameter.Glitch];
        switch (parameter.Kind)
        {
            case ParameterKind.Jump:
                return Power(elapsed, parameter.Order + 1);
            case ParameterKind.DecayF0:
                return decays[parameter.Order].Time * (1 - decays[parameter.Order].Remaining(time));
            case ParameterKind.DecayTime:
                var decay = decays[parameter.Order];
                return decay.F0 * (1 - decay.Remaining(time) * (1 + Math.Max(0, elapsed) / decay.Time));
            case ParameterKind.GlitchTime:
                var jump = Taylor.Frequency(_model.Jumps(_values, parameter.Glitch), elapsed);
                foreach (var each in decays)
                {
                    jump += each.F0 * each.Remaining(time);
                }

                return -jump;
            default:
                return 0;
        }
    }
}
