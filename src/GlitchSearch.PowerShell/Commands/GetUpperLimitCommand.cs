using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>Gives the strain amplitude at which a stated share of signals would have been found, for each band or duration.</summary>
/// <remarks>
/// <para>It injects signals into the data or a catalogue. The parameters of the phase describe them, as in Invoke-InjectionStudy, and -F0
/// is the range that -BandWidth cuts into bands. Orientations are isotropic, and so is the sky where no position is given. The signals have
/// no glitch unless a glitch parameter, -GlitchCount or -GlitchesPerYear says so.</para>
/// <para>A signal counts as found if the follow-up keeps it, from a candidate that is off by -CandidateError. With -Threshold it counts
/// if its 2F at the true parameters exceeds that value, which takes seconds. The amplitudes of the injections need not be given.</para>
/// <para>Piped the result of Invoke-TransientSearch, it gives a limit for each duration from the search's loudest 2F. -TransientDuration
/// then takes a range or a list. Piped that of Invoke-NarrowBandSearch, it gives that band's limit again, with other settings.</para>
/// <para>Export-SearchPlot draws the limits against frequency or duration, and their efficiency curves. Submit-GlitchBatch -UpperLimit
/// runs each band as a unit of a batch.</para>
/// </remarks>
/// <example>
/// <code>
/// $noise = New-SimulatedData -Detector H1, L1 -Duration 5d -SqrtSn 1e-23 -MinFrequency 99.9 -MaxFrequency 100.3 -Seed 1
/// $noise | Get-UpperLimit -F0 100, 100.2 -BandWidth 0.1 -Alpha 1 -Delta 0.4 -Threshold 60 -Distance 3.4kpc -Age 330yr -Seed 1
/// </code>
/// <para>The limits of a directed search whose loudest 2F was 60, and what they mean for the star.</para>
/// </example>
/// <example run="false">
/// <code>
/// Get-SftCatalog ./sfts | Get-UpperLimit -F0 100, 110 -F1 -1e-9, 0 -BandWidth 1 -CandidateError $outliers[0] -GlitchesPerYear 1 -Seed 1
/// </code>
/// <para>All-sky limits of the follow-up, for glitching stars whose candidates are as uncertain as a real outlier.</para>
/// </example>
[Cmdlet(VerbsCommon.Get, "UpperLimit")]
[OutputType(typeof(UpperLimitResult))]
public sealed partial class GetUpperLimitCommand : SearchCmdlet, IDataParameters, ILimitParameters, IPopulationParameters, ICheckpointParameters
{
    /// <summary>The cosine of the signals' inclination: a value, a range or a prior. The default is -1 to 1.</summary>
    [Parameter, ValidateNotNull]
    public object? CosIota { get; set; }

    /// <summary>Their polarisation angle: a value, a range or a prior. The default is every angle.</summary>
    [Parameter, ValidateNotNull]
    public object? Psi { get; set; }

    /// <summary>The mean share of 2F that the search behind -Threshold loses between its templates. The default is 0.</summary>
    [Parameter]
    public double? Mismatch { get; set; }

    /// <summary>
    /// The injections for each limit. The default is 100; with a threshold and one sky position 24, and 8 for each duration of a transient.
    /// </summary>
    [Parameter]
    public int? Count { get; set; }

    private protected override void Process()
    {
        var input = AnalysisInput.OfAny(Data, InputObject);
        var seed = Seed ?? DrawSeed();
        if (input is { Result: TransientSearchResult transient, Item: null })
        {
            Given.Refuse([nameof(BandWidth), nameof(Age)], "has no part in the limits of a transient search. Leave it out.");
            var durations = DurationsOf(TransientDuration);
            var (signals, wanted) = OfSearch(input, TransientLimits.StudyOf(transient, Count ?? TransientLimits.UsualCount, seed), nameof(TransientDuration));
            Run<UpperLimitResult>((context, emit) => TransientLimits.Run(transient, durations, signals, wanted, emit, context), Write);
            return;
        }

        var (study, settings) = input is { Result: NarrowBandResult band, Item: null }
            ? OfSearch(input, NarrowBandSearch.StudyOf(band, Count ?? NarrowBandSearch.Injections, seed))
            : UpperLimits.OfBands(this, Given, input, seed, Paths, Context);
        Run<UpperLimitResult>((context, emit) => UpperLimit.Run(study, settings, emit, context), Write);
    }

    private static double[]? DurationsOf(object? given) =>
        Values.Items(given).OfType<object>().Select(value => Values.Duration(value, nameof(TransientDuration))).ToArray() switch
        {
            [] => null,
            [var shortest, var longest] when shortest < longest => TransientLimits.Over(shortest, longest),
            var listed => listed,
        };

    // The search says where its signals lie and, unless a threshold is given, how loud they must be.
    private (StudySettings, UpperLimitSettings) OfSearch(AnalysisInput input, StudySettings study, params string[] alsoAllowed)
    {
        var fixedBySearch = Blocks.Names<IPopulationParameters>().Append(nameof(Mismatch)).Except([nameof(Seed), .. alsoAllowed]);
        Given.Refuse(fixedBySearch, "is set by the search that is piped in. Leave it out, or pipe in the search's Data.");
        var settings = UpperLimits.Read(this, Given, input, null);
        study = study with
        {
            CosIota = CosIota is null ? study.CosIota : PowerShell.Priors.Read(CosIota, nameof(CosIota)),
            Psi = Psi is null ? study.Psi : PowerShell.Priors.Read(Psi, nameof(Psi), Values.Angle),
        };
        return (study, Threshold is null ? settings with { Threshold = [((SearchResult)input.Result!).TwoF] } : settings);
    }
}
