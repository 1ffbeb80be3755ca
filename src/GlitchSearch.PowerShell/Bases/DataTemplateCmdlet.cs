using GlitchSearch.Data;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>A cmdlet that looks at data with single templates: the Template and Noise parameters, and the data.</summary>
public abstract partial class DataTemplateCmdlet : TemplateCmdlet, IDataParameters, INoiseParameters
{
    private (SftData Data, NoiseLevels? Noise, FStatistic Statistic)? _prepared;
    private NoiseLevels? _noise;

    private protected DataTemplateCmdlet()
    {
    }

    private protected sealed override void Begin() => _noise = AssumeSqrtSn is null ? null : Values.Noise(AssumeSqrtSn, nameof(AssumeSqrtSn));

    private protected sealed override void Process()
    {
        var input = AnalysisInput.Of(Data, InputObject);
        var candidates = GivenCandidates;
        ForEach(candidates, candidate =>
        {
            void Look() => Write(Analyse(input, Candidates.Combine(Given, input.Span, input.Data.DefaultCandidate, input.TemplateSource, candidate, input.Item)));
            if (input.Item is null && candidates.Length == 1)
            {
                Look();
            }
            else
            {
                Attempt(input.Item ?? candidate, Look, Candidates.Prefix(input.Item ?? candidate));
            }
        });
    }

    /// <summary>The result for one template.</summary>
    private protected abstract AnalysisResult Analyse(AnalysisInput input, Candidate candidate);

    private protected NoiseLevels? NoiseFor(AnalysisInput input) => _noise ?? input.AssumeSqrtSn;

    /// <summary>The template and its statistic. What is not given follows the earlier result.</summary>
    private protected (Template Template, int Segments, bool Coherent) ChooseStatistic(AnalysisInput input, Candidate candidate)
    {
        var given = (IStatisticParameters)this;
        var template = TemplateOf(given.Segments is null || Given.HasGlitch ? candidate : candidate with { Glitches = [] }, input.Span);
        var (segments, coherent) = input.Result switch
        {
            FStatisticResult earlier => (earlier.Template.Glitches.Count == 0 ? earlier.SegmentTwoF.Length : 1, earlier.Coherent),
            _ => (input.Space?.Segments ?? 1, input.Space?.Coherent ?? false),
        };
        coherent = IsGiven(nameof(given.Coherent)) ? given.Coherent : coherent && given.Segments is null;
        return (template, given.Segments ?? (template.Glitches.Count > 0 || coherent ? 1 : segments), coherent);
    }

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
