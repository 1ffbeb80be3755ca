using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>Searches for a signal that starts and fades, such as one that a glitch sets off.</summary>
/// <remarks>
/// <para>It computes 2F for every start and duration of a window, at one template or over a band of spins. The result has the
/// loudest window in Best, the Map, ln B of a transient against noise, the posteriors of start and duration in Summary, and a
/// false-alarm probability from the same search at nearby frequencies.</para>
/// <para>The template follows the candidate's orbit and glitches. Given a par file with a glitch in the data, or the result of a
/// glitch search, the windows start at that glitch or later.</para>
/// </remarks>
/// <example>
/// <code>
/// $window = @{ TransientWindow = 'Exponential'; TransientStart = '4d'; TransientDuration = '2d' }
/// New-SimulatedData -F0 30 -Alpha 1.46 -Delta 0.38 -H0 4e-23 -Duration 15d @window -Seed 1 | Invoke-TransientSearch
/// </code>
/// <para>Finds the start and the time scale of a simulated transient.</para>
/// </example>
/// <example>
/// <code>
/// $band = @{ F0 = 29.9999, 30.0001; F1 = -1e-10; Alpha = 1.46; Delta = 0.38 }
/// Import-Sft ./sfts/*.sft | Invoke-TransientSearch @band -TransientStart 0d, 5d -TransientDuration 1d, 8d -Step 6h |
///     Export-SearchPlot map.png
/// </code>
/// <para>Searches a band of frequencies, and draws 2F by start and duration at the loudest.</para>
/// </example>
[Cmdlet(VerbsLifecycle.Invoke, "TransientSearch")]
[OutputType(typeof(TransientSearchResult))]
public sealed partial class InvokeTransientSearchCommand
    : GlitchCmdlet, IDataParameters, IModelParameters, INoiseParameters, IThreadParameters
{
    /// <summary>
    /// The wave's frequency in Hz at the reference time, before any glitch in the data: a value, or the two ends of a band. The
    /// default is the candidate's, within three of its stated errors.
    /// </summary>
    [Parameter, ValidateNotNull]
    public object? F0 { get; set; }

    /// <summary>The first derivative of the frequency in Hz/s: a value or a range, with the same default as -F0.</summary>
    [Parameter, ValidateNotNull]
    public object? F1 { get; set; }

    /// <summary>The second derivative in Hz/s^2: a value or a range, with the same default as -F0.</summary>
    [Parameter, ValidateNotNull]
    public object? F2 { get; set; }

    /// <summary>
    /// Rectangular is constant for the duration. Exponential falls by a factor e in each duration, and ends after three. The
    /// default is the candidate's, else Rectangular.
    /// </summary>
    [Parameter]
    public TransientWindow? TransientWindow { get; set; }

    /// <summary>
    /// When the signal may start: a value, a range or a prior, as times from the start of the data such as 4d, GPS seconds, MJDs or
    /// dates. The default is any time from the candidate's first glitch in the data, or from the start of the data, to its end.
    /// </summary>
    [Parameter, ValidateNotNull]
    public object? TransientStart { get; set; }

    /// <summary>
    /// How long it may last: a value, a range such as 12h,30d or a prior. The default is from one step to the rest of the data.
    /// </summary>
    [Parameter, ValidateNotNull]
    public object? TransientDuration { get; set; }

    /// <summary>
    /// The spacing of starts and of durations, such as 6h; both ends of each range are included. The default is whole SFTs, for
    /// up to 400 steps along each range at one template and 100 in a band.
    /// </summary>
    [Parameter, ValidateNotNull]
    public object? Step { get; set; }

    /// <summary>The largest fraction of 2F that may be lost between the templates of a band. The default is 0.25.</summary>
    [Parameter]
    public double? Mismatch { get; set; }

    /// <summary>
    /// Searches the box of this size N* in F0 and F1 about the candidate, as the other searches do, where they are not given.
    /// </summary>
    [Parameter]
    public double? TemplateCount { get; set; }

    /// <summary>
    /// 0 leaves out the candidate's glitches in the data, and so searches all of it. The default is all that the candidate has.
    /// </summary>
    [Parameter, ValidateRange(0, Limits.Glitches)]
    public int? GlitchCount { get; set; }

    /// <summary>
    /// How many searches at nearby frequencies measure the noise: 8 to 10000, or 0 for no significance. The default is 32.
    /// </summary>
    [Parameter]
    public int? OffSourceCount { get; set; }

    /// <summary>Has no effect, as this search draws no random numbers. It lets one table of arguments serve every search.</summary>
    [Parameter]
    public long? Seed { get; set; }

    private protected override void Process()
    {
        var input = AnalysisInput.Of(Data, InputObject);
        var settings = TransientSearches.Settings(this, Given, input);
        var candidates = Candidate ?? new object?[1];
        ForEach(candidates, candidate =>
        {
            if (input.Item is null && candidates.Length == 1)
            {
                Search(input, candidate, settings);
                return;
            }

            var item = input.Item ?? candidate;
            Attempt(item, () => Search(input, candidate, settings), $"Candidate {Candidates.Label(item)}");
        });
    }

    private void Search(AnalysisInput input, object? listed, TransientSettings settings)
    {
        var values = TransientSearches.TemplateValues(Given, settings);
        var candidate = Candidates.Combine(values, input.Span, input.Data.KnownCandidate, input.TemplateSource, listed, input.Item);
        WarnOfUnixTime(candidate.ReferenceTime, input.Span);
        candidate = TransientSearches.WithGlitches(candidate, GlitchCount, input.Span);
        if (TemplateCount is { } size)
        {
            (candidate, settings) = TransientSearch.Box(input.Data, candidate, settings, size);
        }

        Write(Run(context => TransientSearch.Run(input.Data, candidate, settings, context)));
    }
}
