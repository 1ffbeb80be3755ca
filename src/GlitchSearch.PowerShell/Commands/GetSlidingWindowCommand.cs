using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>Maps the coherent 2F in a window that slides over the data, against the frequency or another parameter.</summary>
/// <remarks>
/// <para>A glitch shows as a step in the track of the loudest frequency. The result has the whole map in TwoF, by time and
/// value, and the loudest value of each window in Track.</para>
/// <para>Parameters that are not given come from the candidate, an earlier result, or the signal of simulated data.</para>
/// </remarks>
/// <example>
/// <code>
/// $data = New-SimulatedData -F0 30 -Alpha 1.46 -Delta 0.38 -H0 2e-23 -Duration 10d -GlitchTime 5d -DeltaF0 2e-5 -Seed 1
/// ($data | Get-SlidingWindow -Window 2d -Step 1d).Track
/// </code>
/// <para>The loudest frequency steps up by 2e-5 Hz on day 5.</para>
/// </example>
[Cmdlet(VerbsCommon.Get, "SlidingWindow")]
[OutputType(typeof(SlidingWindowResult))]
public sealed class GetSlidingWindowCommand : DataTemplateCmdlet
{
    /// <summary>
    /// The length of the window: seconds, a TimeSpan, or a number with a unit. The default is 10d, or a fifth of data that is shorter.
    /// </summary>
    [Parameter, ValidateNotNull]
    public object? Window { get; set; }

    /// <summary>
    /// The time from one window to the next. The default is 1d, or a tenth of the default window of data shorter than 10d.
    /// </summary>
    [Parameter, ValidateNotNull]
    public object? Step { get; set; }

    /// <summary>The parameter to vary, by its name in a search: F0, F1, Alpha, Delta, DeltaF0, ...</summary>
    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ParameterCompleter))]
    public string Parameter { get; set; } = new SlidingWindowSettings().Parameter;

    /// <summary>Its least and greatest value, not offsets from the template. The default fits the template and the window.</summary>
    [Parameter, ValidateNotNull]
    public object? Range { get; set; }

    /// <summary>The number of values, ends included. The default resolves the peak.</summary>
    [Parameter]
    public int? Points { get; set; }

    private protected override AnalysisResult Analyse(AnalysisInput input, Candidate candidate)
    {
        var template = TemplateOf(candidate, input.Span);
        var noise = NoiseFor(input);
        var windows = SlidingWindowDefaults.For(
            input.Data, Given.Read(nameof(Window), Values.Duration), Given.Read(nameof(Step), Values.Duration));
        var settings = windows with { Parameter = Parameter, Range = ReadRange(input.Span), Points = Points };
        return Run(context => SlidingWindow.Run(input.Data, template, noise, settings, context));
    }

    // A name that is not known is left for the search to refuse, with the names that the template has.
    private double[] ReadRange(TimeRange span)
    {
        if (Range is null || ParameterTable.Find(Parameter) is not { } varied)
        {
            return [];
        }

        var range = Priors.One(varied, Range, nameof(Range), span);
        if (range.Minimum <= 0 && varied is { Kind: ParameterKind.Spin, Order: 0 })
        {
            throw new InputException($"Range is '{Values.Show(Range)}'. Give the frequencies themselves, not offsets from the template.");
        }

        return range.IsFixed
            ? throw new InputException($"Range is '{Values.Show(Range)}'. Give the least and the greatest value of {Parameter}.")
            : [range.Minimum, range.Maximum];
    }
}
