using GlitchSearch.Sampling;
using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>Reads the parameters of a follow-up.</summary>
internal static class FollowUps
{
    public static FollowUpSettings Read(IFollowUpParameters parameters, PathResolver paths, RunContext context) => new()
    {
        MaxGlitchCount = parameters.MaxGlitchCount,
        OffSourceCount = parameters.OffSourceCount,
        FalseAlarmThreshold = parameters.FalseAlarmThreshold,
        KnownLines = KnownLines.Read(parameters.KnownLine, paths, context),
        WeakestTwoF = parameters.WeakestTwoF,
        Trials = parameters.Trials,
        Priors = ReadPriors(parameters.Priors),
        Seed = parameters.Seed,
    };

    /// <summary>The settings for candidates in some data: -GlitchCount, or a list of epochs, also says how many glitches to try.</summary>
    /// <remarks>-TimingNoise and -SpinDownNoise are priors here; in a study they describe the signals.</remarks>
    public static FollowUpSettings ForCandidates(FollowUpSettings settings, NamedValues given, TimeRange span)
    {
        string[] walks = [nameof(FollowUpPriors.TimingNoise), nameof(FollowUpPriors.SpinDownNoise)];
        settings = settings with
        {
            Priors = walks.Where(name => given[name] is not null)
            .Aggregate(settings.Priors, (all, name) => With(all, name, given[name]))
        };
        FollowUp.Check(new(), settings);
        var search = SearchRequests.Read(given, span);
        int? listed = search.ListedGlitches > 1 ? search.ListedGlitches : null;
        var implied = search.GlitchCount > 0 ? search.GlitchCount : listed;
        var isFree = given[nameof(settings.MaxGlitchCount)] is null;
        return isFree && implied <= Limits.Glitches ? settings with { MaxGlitchCount = implied.Value } : settings;
    }

    /// <summary>The priors that differ from the defaults, by the names that -Priors takes.</summary>
    public static IEnumerable<(string Name, double[] Values)> Changed(FollowUpPriors priors)
    {
        var usual = new FollowUpPriors();
        return typeof(FollowUpPriors).GetProperties().Where(each => !Equals(each.GetValue(priors), each.GetValue(usual)))
            .Select(each =>
                (each.Name, each.GetValue(priors) is double value ? [value] : ((IEnumerable<double>)each.GetValue(priors)!).ToArray()));
    }

    private static FollowUpPriors ReadPriors(object? value) => Values.Unwrap(value) switch
    {
        null => new(),
        FollowUpPriors priors => priors,
        _ => Values.Entries(value)?.Aggregate(new FollowUpPriors(), (all, entry) => With(all, entry.Key, entry.Value))
            ?? throw new InputException($"Priors is '{Values.Show(value)}', which is no table. Give one such as @{{ GlitchRate = 3 }}."),
    };

    private static FollowUpPriors With(FollowUpPriors priors, string name, object? value)
    {
        var all = typeof(FollowUpPriors).GetProperties();
        var property = Array.Find(all, each => each.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(
                $"Priors has '{SafeText.Line(name)}', which is no prior. Use {string.Join(", ", all.Select(each => each.Name))}.");
        var changed = priors with { };
        property.SetValue(changed, property.PropertyType == typeof(double)
            ? Values.Number(value, property.Name)
            : Strengths(value, property.Name));
        return changed;
    }

    private static double[] Strengths(object? value, string name) => Values.Unwrap(value) switch
    {
        Prior { IsFixed: true } prior => [prior.First],
        Prior { Kind: PriorKind.LogUniform } prior => [prior.Minimum, prior.Maximum],
        Prior prior => throw new InputException(
            $"{name} is {prior}, but a follow-up's strengths are uniform in the logarithm. Give a value or a range."),
        _ => [.. Values.Items(value).Select(each => Values.Number(each, name))],
    };
}
