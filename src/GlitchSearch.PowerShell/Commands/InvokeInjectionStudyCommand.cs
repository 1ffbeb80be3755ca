using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>Draws signals from distributions, simulates each or adds it to data, searches it, and writes one flat row for each.</summary>
/// <remarks>
/// <para>The parameters of the phase and the amplitudes describe the signals: one value is fixed, a pair is a uniform range,
/// and New-Prior gives any other distribution. F0, Alpha, Delta and H0 are needed. Each signal has -GlitchCount glitches, whose
/// epochs and jumps default to the priors of a search. -TimingNoise and -SpinDownNoise make the signals wander.</para>
/// <para>Each signal gets its own simulated noise or, with data or a catalogue piped in, is added to that. -Isotropic and -GlitchesPerYear
/// make the signals a population.</para>
/// <para>-Search names what runs on each data set. It knows nothing of the glitches, and is centred on the injection unless -CandidateError
/// puts it off; -SearchPrior, -TemplateCount, -Segments, -Coherent and -AssumeSqrtSn change it. Measure-FalseDismissal takes the rows
/// of -Search FollowUp.</para>
/// <para>Injections run in parallel and come out in order. Each depends only on -Seed and its index, so a larger -Count extends
/// a study. The rows suit Export-Csv.</para>
/// </remarks>
/// <example>
/// <code>
/// Invoke-InjectionStudy -F0 30 -Alpha 1.46 -Delta 0.38 -H0 1e-23 -Duration 10d -DeltaF0 (New-Prior -LogUniform 1e-7, 2e-5) `
///     -Search BayesFactor -TemplateCount 100 -SearchPrior @{ DeltaF0 = 0, 2e-5 } -Count 4 -Seed 1 |
///     Export-Csv study.csv
/// </code>
/// <para>Measures the Bayes factor against the size of the glitch.</para>
/// </example>
[Cmdlet(VerbsLifecycle.Invoke, "InjectionStudy")]
[OutputType(typeof(PSObject))]
public sealed partial class InvokeInjectionStudyCommand : SearchCmdlet, IDataParameters, IStudyParameters, ICheckpointParameters
{
    private protected override void Process()
    {
        var input = (Data ?? InputObject) is null ? null : AnalysisInput.OfAny(Data, InputObject);
        var study = new Studies(this, Given).Read(Seed ?? DrawSeed(), Paths, Context, input);
        WriteVerbose(Invariant($"The study's seed is {study.Seed}."));
        Run<InjectionResult>((context, emit) => InjectionStudy.Run(study, emit, context), result => WriteObject(Rows.Injection(result)));
    }
}
