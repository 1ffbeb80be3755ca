using System.Runtime.CompilerServices;
using GlitchSearch.Astronomy;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Ladder;

/// <summary>The derivatives of a template's phase at every node, in radians per unit. One instance serves one thread.</summary>
internal sealed class PhaseSlopes(TimeNodes nodes)
{
    // At each node: the time of emission from the reference time, radians per second of arrival, and the orbit's anomaly.
    private readonly double[] _emission = new double[nodes.Count];
    private readonly double[] _radiansPerSecond = new double[nodes.Count];
    private readonly (double Sin, double Cos)[] _anomalies = new (double, double)[nodes.Count];
    private readonly Vector3D[] _positions = new Vector3D[nodes.Count];
    private Template _template = null!;
    private OrbitElements _orbit;

    /// <summary>The unit vectors' changes per radian of right ascension and of declination.</summary>
    public static (Vector3D East, Vector3D North) Tangents(double alpha, double delta) =>
        (Math.Cos(delta) * new SkyFrame(alpha + Math.PI / 2, 0).Direction, new SkyFrame(alpha, delta + Math.PI / 2).Direction);

    /// <summary>Takes the template about which the slopes hold, <paramref name="later"/> seconds after each node's time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prepare(Template template, double later = 0)
    {
        _template = template;
        var direction = new SkyFrame(template.Sky).Direction;
        double[] spins = [.. template.Spins];
        _orbit = template.Orbit is { } o ? new OrbitElements(o.Asini, o.Period, o.Tp, o.Eccentricity, o.Argp) : default;
        var orbit = _orbit;
        var p = orbit.P;
        var q = orbit.Q;
        for (var node = 0; node < nodes.Count; node++)
        {
            _positions[node] = nodes.Positions[node] + later * nodes.Velocities[node];
            var time = nodes.Times[node] - template.ReferenceTime + later + direction.Dot(_positions[node]);
            double rate = 1;
            if (orbit.Exists)
            {
                var (sin, cos) = Math.SinCos(orbit.EccentricAnomaly(time, template.ReferenceTime));
                _anomalies[node] = (sin, cos);
                time -= p * (cos - orbit.Eccentricity) + q * sin;
                rate = 1 / (1 + orbit.AngularRate * (q * cos - p * sin) / (1 - orbit.Eccentricity * cos));
            }

            _emission[node] = time;
            _radiansPerSecond[node] = Math.Tau * rate * Taylor.Frequency(spins, time);
        }
    }

    /// <summary>Writes the slope along one coordinate, times <paramref name="scale"/>.</summary>
    public void Fill(Coordinates coordinates, int index, double scale, Span<double> slopes)
    {
        var parameter = coordinates.Axes[index].Parameter;
        switch (parameter.Kind)
        {
            case ParameterKind.Spin:
                FillPowers(0, parameter.Order + 1, scale, 0, nodes.Count, slopes);
                break;
            case ParameterKind.Alpha or ParameterKind.Delta:
                var (east, north) = Tangents(_template.Alpha, _template.Delta);
                FillAlong(scale * (parameter.Kind == ParameterKind.Alpha ? east : north), slopes);
                break;
            case var _ when parameter.Info.OfGlitch:
                FillGlitch(parameter, parameter.Glitch < coordinates.Anchor, scale, slopes);
                break;
            default:
                FillOrbit(parameter.Kind, coordinates.IndexOf(ParameterKind.OrbitTasc) >= 0, scale, slopes);
                break;
        }
    }

    /// <summary>Writes the phase that a small change of the direction to the source adds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillAlong(Vector3D change, Span<double> slopes)
    {
        for (var node = 0; node < nodes.Count; node++)
        {
            slopes[node] = _radiansPerSecond[node] * change.Dot(_positions[node]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillPowers(double origin, int power, double scale, int from, int to, Span<double> slopes)
    {
        scale *= Math.Tau / MathNet.Numerics.SpecialFunctions.Factorial(power);
        for (var node = from; node < to; node++)
        {
            var term = scale;
            for (var k = 0; k < power; k++)
            {
                term *= _emission[node] - origin;
            }

            slopes[node] = term;
        }
    }

    private void FillGlitch(Parameter parameter, bool isBeforeAnchor, double scale, Span<double> slopes)
    {
        var glitch = _template.Glitches[parameter.Glitch];
        var origin = glitch.Time - _template.ReferenceTime;
        var first = nodes.At(glitch.Time);
        slopes[..nodes.Count].Clear();
        switch (parameter.Kind)
        {
            case ParameterKind.Jump when isBeforeAnchor:
                // The anchor's spins stay, so a larger jump lowers the stretches before it.
                FillPowers(origin, parameter.Order + 1, -scale, 0, first, slopes);
                return;
            case ParameterKind.Jump:
                FillPowers(origin, parameter.Order + 1, scale, first, nodes.Count, slopes);
                return;
            case ParameterKind.PhaseJump:
                slopes[first..nodes.Count].Fill(scale);
                return;
        }

        // The phase of a decay is f tau (1 - exp(-x)) with x = t / tau; its time scale is fitted by its logarithm.
        var decay = glitch.Decays[0];
        for (var node = first; node < nodes.Count; node++)
        {
            var x = (_emission[node] - origin) / decay.Time;
            var left = Math.Exp(-x);
            var shape = parameter.Kind == ParameterKind.DecayF0 ? 1 - left : decay.F0 * (1 - left - x * left);
            slopes[node] = scale * Math.Tau * decay.Time * shape;
        }
    }

    // The phase falls as the orbit's delay grows.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillOrbit(ParameterKind kind, bool holdsAscendingNode, double scale, Span<double> slopes)
    {
        var delay = new OrbitSlopes(_orbit, holdsAscendingNode);
        for (var node = 0; node < nodes.Count; node++)
        {
            var time = _template.ReferenceTime + _emission[node];
            slopes[node] = -scale * _radiansPerSecond[node] * delay.Of(kind, time, _anomalies[node]);
        }
    }
}
