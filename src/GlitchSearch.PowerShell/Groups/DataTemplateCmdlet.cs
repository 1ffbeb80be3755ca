using GlitchSearch.Data;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>A cmdlet that looks at data with single templates: the Template and Noise parameters, and the data.</summary>
public abstract class DataTemplateCmdlet : TemplateCmdlet
{
    private (SftData Data, NoiseLevels? Noise, FStatistic Statistic)? _prepared;
    private NoiseLevels? _noise;

    private protected DataTemplateCmdlet()
    {
    }

    /// <summary>The data, or an earlier result, whose data, best template and noise setting are used.</summary>
    [Parameter(Position = 0), ValidateNotNull]
    public object? Data { get; set; }

    /// <summary>
    /// The data or an earlier result. With -Data given, the templates instead: candidates, results, or objects with properties
    /// such as F0 and F1. One of them that is bad is a non-terminating error.
    /// </summary>
    [Parameter(ValueFromPipeline = true), ValidateNotNull]
    public object? InputObject { get; set; }

    /// <inheritdoc cref="SearchCmdlet.AssumeSqrtSn"/>
    [Parameter, ValidateNotNull]
    public object? AssumeSqrtSn { get; set; }

    private protected sealed override void Begin() => _noise = AssumeSqrtSn is null ? null : Values.Noise(AssumeSqrtSn, nameof(AssumeSqrtSn));

    private protected sealed override void Process()
    {
        var input = ReadInput(Data, InputObject);
        var candidates = GivenCandidates;
        foreach (var candidate in candidates)
        {
            void Look() => Write(Analyse(input, Candidates.Combine(Given, input.Span, input.Data.Signal, input.TemplateSource, candidate, input.Item)));
            if (input.Item is null && candidates.Length == 1)
            {
                Look();
            }
            else
            {
                Attempt(input.Item ?? candidate, Look, Candidates.Prefix(input.Item ?? candidate));
            }
        }
    }

    /// <summary>The result for one template.</summary>
    private protected abstract AnalysisResult Analyse(AnalysisInput input, Candidate candidate);

    private protected NoiseLevels? NoiseFor(AnalysisInput input) => _noise ?? input.AssumeSqrtSn;

    /// <summary>Uses the statistic of the data, which is prepared once however many templates follow.</summary>
    private protected T WithStatistic<T>(AnalysisInput input, Func<FStatistic, T> use)
    {
        var noise = NoiseFor(input);
        if (_prepared is { } prepared && ReferenceEquals(prepared.Data, input.Data) && ReferenceEquals(prepared.Noise, noise))
        {
            return use(prepared.Statistic);
        }

        // The statistic outlives this run, so it keeps the command's context and not the run's.
        var context = Context;
        return Run(_ =>
        {
            _prepared = (input.Data, noise, new(input.Data, noise, context));
            return use(_prepared.Value.Statistic);
        });
    }
}
