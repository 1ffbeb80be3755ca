using GlitchSearch.Astronomy;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Vetting;

namespace GlitchSearch.Tests.Vetting;

public class PhaseGradientTests
{
    private static readonly Glitch[] Glitches =
    [
        new(Paper.Start + 3 * Paper.Day, 1e-5, -1e-12, 1e-19) { PhaseJump = 0.4, Decays = [new(2e-5, 1.5 * Paper.Day), new(1e-5, 0.3 * Paper.Day)] },
        new(Paper.Start + 7 * Paper.Day, -2e-5, 2e-12) { PhaseJump = -1, Decays = [new(3e-5, Paper.Day)] },
    ];

    private static readonly double[] Times = [.. Enumerable.Range(0, 20).Select(k => Paper.Start + (k + 0.4) * Paper.Day / 2)];

    private static readonly Parameter Node = Parameter.Of(ParameterKind.OrbitTasc);

    [Fact]
    public void The_cases_have_every_kind_of_parameter() =>
        Assert.Equal(Enum.GetValues<ParameterKind>(), Parameter.AllOf(Star(0.3)).Append(Node).Select(each => each.Kind).Distinct().Order());

    [Theory]
    [InlineData(null, false, 0)]
    [InlineData(null, false, 1)]
    [InlineData(null, false, 2)]
    [InlineData(0.01, false, 0)]
    [InlineData(0.7, false, 0)]
    [InlineData(0.01, true, 0)]
    [InlineData(0.3, true, 1)]
    public void Each_derivative_is_the_finite_difference_of_the_phase(double? eccentricity, bool holdsNode, int anchor)
    {
        var star = Star(eccentricity);
        Template Moved(Parameter parameter, double step)
        {
            var draft = new TemplateDraft(star);
            if (holdsNode)
            {
                draft.Set(Node, Node.ValueIn(star));
            }

            draft.Set(parameter, parameter.ValueIn(star) + step);
            double[] undone = [.. Enumerable.Range(0, 3).Select(order => order == parameter.Order ? -step : 0)];
            return parameter.Kind == ParameterKind.Jump && parameter.Glitch < anchor ? draft.Build().Shifted(undone, Glitches[parameter.Glitch].Time) : draft.Build();
        }

        Assert.All(Parameter.AllOf(star).Select(each => holdsNode && each.Kind == ParameterKind.OrbitTp ? Node : each), parameter =>
        {
            var gradient = new PhaseGradient(star, [parameter], holdsNode, anchor);
            double Slope(double time)
            {
                var row = new double[1];
                gradient.At(time, Position(time), star.GlitchesBy(time), row);
                return row[0];
            }

            // The step moves the phase by a hundredth of a radian. Holding later spins also adds a constant, which no statistic sees.
            var largest = Times.Max(time => Math.Abs(Slope(time)));
            var step = largest > 0 ? 0.01 / largest : 100;
            var (above, below) = (Moved(parameter, step), Moved(parameter, -step));
            var errors = Array.ConvertAll(Times, time => (Phase(above, time) - Phase(below, time)) / (2 * step) - Slope(time));
            Assert.InRange(errors.Max(error => Math.Abs(error - (anchor > 0 ? errors[0] : 0))), 0, 1e-4 * largest);
        });
    }

    private static Template Star(double? eccentricity) => new([30, -1e-10, 1e-19, 1e-26], Paper.Sky, Source.Mid, Glitches)
    {
        Orbit = eccentricity is { } e ? new(2, 3 * Paper.Day, Paper.Start + Paper.Day, e, 1.1) : null,
        Transient = new(TransientWindow.Rectangular, Paper.Start, 10 * Paper.Day),
    };

    private static Vector3D Position(double time) => 499 * new SkyFrame(2e-7 * (time - Paper.Start), 0.2).Direction;

    private static double Phase(Template template, double time) => Math.Tau * template.Phase(time, new SkyFrame(template.Sky).Direction.Dot(Position(time))).Cycles;
}
