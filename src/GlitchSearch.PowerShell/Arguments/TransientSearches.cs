using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>Reads the parameters of a search for a transient: ranges for the spins and the window, and values for the rest.</summary>
internal static class TransientSearches
{
    private const string Start = nameof(Template.TransientStart), Duration = nameof(Template.TransientDuration);

    /// <summary>What is given, over the settings of an earlier search for a transient. A new centre or size drops its band.</summary>
    public static TransientSettings Settings(InvokeTransientSearchCommand command, NamedValues given, AnalysisInput input)
    {
        var basis = (input.Result as TransientSearchResult)?.Settings ?? new();
        if ((command.Candidate ?? input.Item ?? command.ReferenceTime ?? command.TemplateCount) is not null)
        {
            basis = basis with { Spins = [] };
        }

        Prior? Spin(int order) => given[NamedValues.Spin(order)] is { } value
            ? Priors.Read(value, NamedValues.Spin(order), (end, name) => Values.Frequency(end, name, order))
            : basis.Spins.ElementAtOrDefault(order);

        var settings = new TransientSettings
        {
            Window = command.TransientWindow ?? basis.Window,
            Start = given[Start] is { } start ? ReadStart(start, input.Span) : basis.Start,
            Duration = given[Duration] is { } duration ? ReadDuration(duration) : basis.Duration,
            Step = given.Read(nameof(command.Step), Values.Duration) ?? basis.Step,
            Spins = [.. Enumerable.Range(0, Math.Max(given.SpinTerms, basis.Spins.Count)).Select(Spin)],
            Mismatch = command.Mismatch ?? basis.Mismatch,
            OffSourceCount = command.OffSourceCount ?? basis.OffSourceCount,
            AssumeSqrtSn = command.AssumeSqrtSn is { } noise ? Values.Noise(noise, nameof(command.AssumeSqrtSn)) : input.AssumeSqrtSn,
        };
        TransientSearch.Check(settings);
        return settings;
    }

    /// <summary>The arguments that describe one template: none of the window, and the middle of each range of a spin.</summary>
    public static NamedValues TemplateValues(NamedValues given, TransientSettings settings)
    {
        var middles = Enumerable.Range(0, given.SpinTerms).Where(order => given[NamedValues.Spin(order)] is not null)
            .Select(order => KeyValuePair.Create(NamedValues.Spin(order), (object?)settings.Spins[order]!.Middle));
        return new(given.Without(Start, Duration, nameof(Template.TransientWindow)).Entries.Concat(middles));
    }

    /// <summary>
    /// The candidate without its glitches in the data, where a count of 0 asks for that. Any other count must be its own.
    /// </summary>
    public static Candidate WithGlitches(Candidate candidate, int? count, TimeRange span)
    {
        var inside = candidate.Glitches.Count(glitch => glitch.Time > span.Start && glitch.Time < span.End);
        if (count > 0 && count != inside)
        {
            throw new InputException(Invariant($"GlitchCount is {count}, and the candidate has {inside} in the data. ")
                + "This search fits no glitch: pipe in the result of Invoke-GlitchMcmc, or give -GlitchTime and -DeltaF0.");
        }

        return count == 0 ? candidate with { Glitches = [.. candidate.Glitches.Where(glitch => glitch.Time <= span.Start)] } : candidate;
    }

    private static Prior ReadStart(object value, TimeRange span) => Priors.Epochs(value, Start, span) is [var only]
        ? only
        : throw new InputException($"{Start} is '{Values.Show(value)}'. Give one time, the two ends of a range, or a New-Prior object.");

    private static Prior ReadDuration(object value) => Values.Unwrap(value) as Prior ?? Priors.Read(value, Duration, Values.Duration);
}
