using System.Globalization;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Units;

namespace GlitchSearch.PowerShell;

/// <summary>Reads what is known of a star beside its phase.</summary>
internal static class Stars
{
    private const double Year = 365.25 * Durations.Day;

    /// <summary>The distance in kiloparsecs that is given, else that of the candidate's par file or of the earlier result.</summary>
    public static double? Distance(NamedValues given, AnalysisInput input, Candidate? candidate)
    {
        Candidate?[] stars = [candidate, (input.Result as FollowUpResult)?.Candidate, input.Space?.Candidate, input.Data.Heterodyne?.Candidate];
        var text = stars.Select(star => star?.Extra.GetValueOrDefault("DIST")).FirstOrDefault(found => found is not null);
        var isNumber = double.TryParse(text?.Split(' ')[0], NumberStyles.Float, CultureInfo.InvariantCulture, out var stated);
        var earlier = (input.Result as AmplitudePosteriorResult)?.Settings.Distance ?? (input.Result as NarrowBandResult)?.Limit?.Distance;
        return given.Read(nameof(IStarParameters.Distance), Kiloparsecs) ?? (isNumber && stated > 0 ? stated : earlier);
    }

    public static double MomentOfInertia(NamedValues given) =>
        given.Read(nameof(IStarParameters.MomentOfInertia), Values.Number) ?? new AmplitudeSettings().MomentOfInertia;

    /// <summary>An age in seconds. A bare number could be years as well as seconds, so it needs a unit.</summary>
    public static double Age(object value, string name)
    {
        var text = (Values.Unwrap(value) as string)?.Trim() ?? "";
        var factor = text.EndsWith("kyr", StringComparison.OrdinalIgnoreCase) ? 1e3 : text.EndsWith("Myr", StringComparison.Ordinal) ? 1e6 : 1;
        var age = factor * Values.Duration(factor > 1 ? text[..^3] + "yr" : value, name);
        return age >= Year ? age : throw new InputException(
            $"{name} is '{Values.Show(value)}', less than a year. A bare number is seconds; give a unit, as in 330yr or 11kyr.");
    }

    private static double Kiloparsecs(object value, string name) => Values.Unwrap(value) is string text
        ? Distances.Kiloparsecs(text) ?? throw new InputException(
            $"{name} is '{Values.Show(value)}'. Give kiloparsecs, or a number with one of the units {Distances.Units}.")
        : Values.Number(value, name);
}
