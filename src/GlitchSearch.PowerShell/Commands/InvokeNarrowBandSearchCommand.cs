using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>Searches a narrow band about a known pulsar, and gives the loudest template, its significance and the band's limit.</summary>
/// <remarks>
/// <para>The wave's frequency and its derivatives may each differ from the timing solution by the share -Width. The search is coherent over
/// all the data. It keeps the solution's orbit, timing noise, glitches and recoveries, and the phase jump at each glitch is free.</para>
/// <para>UpperLimit is the h0 at which the share -Confidence of signals, of any orientation and anywhere in the band, would have been
/// louder than the loudest template. Export-SearchPlot draws 2F across the band.</para>
/// </remarks>
/// <example>
/// <code>
/// $pulsar = Import-Candidate ./pulsar.par
/// New-SimulatedData -Detector H1, L1 -Duration 5d -SqrtSn 1e-23 -MinFrequency 100.3 -MaxFrequency 100.7 -Seed 1 |
///     Invoke-NarrowBandSearch -Candidate $pulsar -Width 5e-4 -Distance 2kpc -Seed 1
/// </code>
/// <para>Finds nothing in noise, and sets a limit.</para>
/// </example>
[Cmdlet(VerbsLifecycle.Invoke, "NarrowBandSearch")]
[OutputType(typeof(NarrowBandResult))]
public sealed partial class InvokeNarrowBandSearchCommand
    : GlitchCmdlet, IDataParameters, IConfidenceParameters, INoiseParameters, ISeedParameters, IThreadParameters
{
    private static readonly NarrowBandSettings Defaults = new();

    /// <summary>
    /// The pulsars: the output of Import-Candidate, or tables such as @{ F0 = 22.37; F1 = -3e-11; Alpha = 2.25; Delta = -0.79 }. The default is
    /// the star of heterodyned or simulated data.
    /// </summary>
    [Parameter, ValidateNotNullOrEmpty]
    public object[]? Candidate { get; set; }

    /// <summary>The share by which the frequency and each derivative may differ from the timing solution, on each side; at most 0.1.</summary>
    [Parameter]
    public double Width { get; set; } = Defaults.Width;

    /// <summary>The largest fractional loss of 2F between the templates, at most 0.5.</summary>
    [Parameter]
    public double Mismatch { get; set; } = Defaults.Mismatch;

    /// <summary>Leaves out the limit, which takes longer than the search.</summary>
    [Parameter]
    public SwitchParameter SkipUpperLimit { get; set; }

    private protected override void Process()
    {
        Given.Refuse(SkipUpperLimit ? Blocks.Names<IConfidenceParameters>() : [], "belongs to the limit, which SkipUpperLimit leaves out. Give one of them.");
        var input = AnalysisInput.OfAny(Data, InputObject);
        object?[] candidates = Candidate ?? new object?[1];
        ForEach(candidates, candidate =>
        {
            if (input.Item is null && candidates.Length == 1)
            {
                Search(input, candidate);
            }
            else
            {
                Attempt(input.Item ?? candidate, () => Search(input, candidate), Candidates.Prefix(input.Item ?? candidate));
            }
        });
    }

    // A pulsar that is named is searched as it stands: it takes no glitch or orbit from a simulated signal.
    private void Search(AnalysisInput input, object? candidate)
    {
        var earlier = (input.Result as NarrowBandResult)?.Space.Candidate ?? (object?)input.TemplateSource;
        var pulsar = (candidate ?? input.Item) is null
            ? Candidates.Combine(null, input.Span, input.Data.DefaultCandidate, earlier)
            : Candidates.Combine(null, input.Span, candidate, input.Item);
        var settings = new NarrowBandSettings
        {
            Width = Width,
            Mismatch = Mismatch,
            AssumeSqrtSn = AssumeSqrtSn is null ? input.AssumeSqrtSn : Values.Noise(AssumeSqrtSn, nameof(AssumeSqrtSn)),
            Limit = SkipUpperLimit ? null : UpperLimits.Read(this, Given, input, pulsar),
            Seed = Seed,
        };
        Write(Run(context => NarrowBandSearch.Run(input.Source, pulsar, settings, context)));
    }
}
