using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>
/// A peak at the ends of a periodic parameter's range comes as two clumps, whose mean and interval say nothing. Moving each
/// sample by whole periods changes no template, and joins them.
/// </summary>
internal static class CircularSamples
{
    // A range such as 0 to 6.28 is meant as the whole circle.
    private const double NearlyWhole = 0.9;

    /// <summary>The period of a parameter whose prior goes all the way round; else null.</summary>
    public static double? WholePeriod(Parameter parameter, SearchSpace space)
    {
        var period = parameter.Info.PeriodKind is { } kind ? space.PriorOf(kind)?.Quantile(0.5) : parameter.Info.Period;
        var width = space.PriorOf(parameter.Kind, parameter.Order, parameter.Glitch)?.Width;
        return parameter.Kind == ParameterKind.PhaseJump || width >= NearlyWhole * period ? period : null;
    }

    /// <summary>The value that differs by whole periods and is nearest to a centre.</summary>
    public static double Near(double value, double centre, double period) => value - period * Math.Round((value - centre) / period);

    /// <summary>A parameter's value in a template; for a periodic one, the equivalent that is nearest to a centre.</summary>
    public static double ValueNear(Parameter parameter, Template template, double centre)
    {
        var period = parameter.Info.PeriodKind is { } kind ? Parameter.Of(kind).ValueIn(template) : parameter.Info.Period;
        return period is null ? parameter.ValueIn(template) : Near(parameter.ValueIn(template), centre, period.Value);
    }

    /// <summary>Moves the samples of every such parameter to within half a period of their circular mean.</summary>
    public static void Gather(Chain chain, Parameter[] parameters, SearchSpace space)
    {
        for (var k = 0; k < parameters.Length; k++)
        {
            var parameter = parameters[k];
            if (WholePeriod(parameter, space) is { } period)
            {
                var periods = chain.Values.ElementAtOrDefault(Array.FindIndex(parameters, p => p.Kind == parameter.Info.PeriodKind));
                var middle = space.PriorOf(parameter.Kind, parameter.Order, parameter.Glitch)?.Middle ?? 0;
                Gather(chain.Values[k], chain.BurnIn * chain.Walkers, middle, i => periods?[i] ?? period);
            }
        }
    }

    // The mean is taken over the samples from the first that counts, and lies within half a period of the prior's middle.
    private static void Gather(double[] samples, int first, double middle, Func<int, double> periodOf)
    {
        double sines = 0;
        double cosines = 0;
        for (var i = first; i < samples.Length; i++)
        {
            var (sin, cos) = Math.SinCos(Math.Tau * (samples[i] - middle) / periodOf(i));
            sines += sin;
            cosines += cos;
        }

        var turns = Math.Atan2(sines, cosines) / Math.Tau;
        for (var i = 0; i < samples.Length; i++)
        {
            samples[i] = Near(samples[i], middle + turns * periodOf(i), periodOf(i));
        }
    }
}
