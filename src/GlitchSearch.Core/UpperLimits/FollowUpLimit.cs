using GlitchSearch.Sampling;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace GlitchSearch.Searches;

/// <summary>
/// The limit for the follow-up. Whether it keeps a signal depends mostly on the signal-to-noise ratio, in which the efficiency rises far
/// more steeply than in h0. So that curve is fitted, to injections placed where it is least known, and is then averaged over the orientations.
/// </summary>
internal static class FollowUpLimit
{
    public const int LeastCount = 2 * Round;

    // The injections of a round run side by side, and all earlier rounds decide their amplitudes.
    private const int Round = 10;
    private const int Orientations = 128, FittedCurves = 101;

    // The first round spans every depth that a follow-up has. Its weakest signal is no different from noise.
    private const double InaudibleSnr = 2, LoudestSnr = 90;

    // Later rounds, in units of the curve's softness from its middle: seven on its rise, and three on its top, up to a face-on star's ratio.
    private static readonly (double Rises, double Factor)[] Places =
        [(-1.5, 1), (-0.7, 1), (0, 1), (0.7, 1), (1.4, 1), (2.1, 1), (3, 1), (3, 1.2), (3, 1.6), (3, 2.5)];

    public static UpperLimitResult Of(StudySettings study, UpperLimitSettings settings, RunContext context)
    {
        var posterior = new KeepPosterior();
        var trials = new Trial[study.Count];
        for (var first = 0; first < study.Count; first += Round)
        {
            var snrs = first == 0 ? Generate.LogSpaced(Round - 1, Math.Log10(5), Math.Log10(LoudestSnr)).Prepend(InaudibleSnr).ToArray() : Next(posterior);
            var offset = first;
            context.For(Math.Min(Round, study.Count - first), k =>
            {
                context.Report(Invariant($"Injection {offset + k + 1} of {study.Count}"), (double)(offset + k) / study.Count);
                trials[offset + k] = Run(study, offset + k, snrs[k], context.Inner);
            });
            foreach (var trial in trials.Skip(first).Take(Round))
            {
                posterior.Add(trial.Injection);
            }
        }

        // A curve that never reaches the confidence has its limit at infinity.
        var population = new SnrDistribution([.. trials.Select(trial => trial.Ratios)]);
        var fits = posterior.Sample(FittedCurves).Select(curve => (Curve: curve, Limit: population.Limit(settings.Confidence, curve.At)))
            .OrderBy(each => double.IsNaN(each.Limit) ? double.PositiveInfinity : each.Limit).ToArray();
        var (fit, limit) = fits[fits.Length / 2];
        limit = trials.Any(trial => trial.Injection.Kept && trial.Injection.Snr > InaudibleSnr) ? limit : double.NaN;
        var (lower, upper) = (fits[(int)(0.16 * fits.Length)].Limit, fits[(int)(0.84 * fits.Length)].Limit);
        var range = SignalPopulation.SpaceOf(study).Spins[0];
        return new()
        {
            MinFrequency = range.Minimum,
            MaxFrequency = range.Maximum,
            H0 = limit,
            H0Error = double.Hypot((upper - lower) / 2, population.Error(limit, fit.At)),
            Confidence = settings.Confidence,
            SqrtSn = 1 / Math.Sqrt(trials.Average(trial => trial.InverseSn)),
            InjectionCount = study.Count,
            Seed = study.Seed,
            Efficiency = population.Curve(double.IsNaN(limit) ? 4 * fit.HalfSnr / population.Typical : 1.5 * limit, fit.At),
            Injections = [.. trials.Select(trial => trial.Injection)],
            Fit = fit,
            Warnings = [.. trials.Select(trial => trial.Warnings).MaxBy(warnings => warnings.Length)!, .. Doubts(trials, fit, limit, upper, range)],
        };
    }

    private static double[] Next(KeepPosterior posterior)
    {
        var curves = posterior.Sample(FittedCurves);
        var (middle, softness) = (curves.Select(curve => curve.HalfSnr).Median(), curves.Select(curve => curve.Softness).Median());
        return [.. Places.Select(place => middle * place.Factor * Math.Exp(place.Rises * softness))];
    }

    private static Trial Run(StudySettings study, int index, double snr, RunContext context)
    {
        var (seed, signal, _) = SignalPopulation.Draw(study, index);
        var response = new SignalResponse(study.Source!, signal, study.Request.AssumeSqrtSn, snr * snr, context);
        var power = response.Power(signal.Transient, signal.Transient, segments: 1);
        var ratio = SnrDistribution.Of(power, signal.Amplitude);
        var h0 = ratio > 0 ? snr / ratio : 0;
        var row = InjectionStudy.RunOne(study with { H0 = Prior.Fixed(h0) }, index, context).Columns.ToDictionary();
        var random = new RandomStream(seed);
        return new(
            new(h0, h0 * ratio, (bool)row["Kept"]),
            (string)row["Verdict"],
            SnrDistribution.Orientations(power, study, Orientations, ref random),
            response.InverseSn,
            response.Warnings);
    }

    private static IEnumerable<string> Doubts(Trial[] trials, KeepCurve fit, double limit, double upper, Prior frequencies)
    {
        if (frequencies.IsFixed)
        {
            yield return "F0 is one value, so every injection meets much the same noise, and the limit is that of this noise alone. Give F0 as a range.";
        }

        var loud = trials.Where(trial => trial.Injection.Snr >= Math.Min(1.5 * fit.HalfSnr, LoudestSnr / 2)).ToArray();
        var lost = loud.Where(trial => !trial.Injection.Kept).CountBy(trial => trial.Verdict).Select(each => Invariant($"{each.Value} {each.Key}"));
        var losses = Invariant($"Of {loud.Length} loud injections the follow-up lost {string.Join(", ", lost.DefaultIfEmpty("none"))}. ");
        if (double.IsNaN(limit))
        {
            yield return $"No amplitude reaches the confidence. {losses}"
                + "Look at such signals with Invoke-InjectionStudy: the band may hold a line, or have no room for the off-source searches.";
        }
        else if (double.IsNaN(upper))
        {
            yield return $"The limit has no error, since the efficiency may never reach the confidence. {losses}Raise Count.";
        }

        if (trials.Any(trial => trial.Injection is { Kept: true, Snr: < 1.5 * InaudibleSnr }))
        {
            yield return "The follow-up kept an injection that is too weak to be seen, so the band probably holds a signal or a disturbance "
                + "of its own. The limit is then too low.";
        }
    }

    private sealed record Trial(LimitInjection Injection, string Verdict, double[] Ratios, double InverseSn, string[] Warnings);
}
