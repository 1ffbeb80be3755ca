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

    private protected sealed override void Begin() =>
        _noise = AssumeSqrtSn is null ? null : Values.Noise(AssumeSqrtSn, nameof(AssumeSqrtSn));

    private protected sealed override void Process()
    {
        var input = AnalysisInput.Of(Data, InputObject);
        var candidates = GivenCandidates;
        ForEach(candidates, candidate =>
        {
            void Look() => Write(Analyse(
                input, Candidates.Combine(Given, input.Span, input.Data.KnownCandidate, input.TemplateSource, candidate, input.Item)));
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
        var given = (ITemplateStatisticParameters)this;
        var (segments, coherent) = input.Result switch
        {
            FStatisticResult earlier => (earlier.Segments, earlier.Coherent),
            PredictedFStatisticResult earlier => (earlier.Segments, earlier.Coherent),
            _ => (input.Space?.Segments ?? 1, input.Space?.Coherent ?? false),
        };

        // Segments stand in for glitches, unless the user or the earlier result asks for both.
        var earlierTemplate = (input.Result as SearchResult)?.Best ?? (input.Result as TemplateResult)?.Template;
        var hadBoth = segments > 1 && earlierTemplate?.Glitches.Count > 0;
        var keepsGlitches = given.Segments is null || given.KeepGlitches || Given.HasGlitch || hadBoth;
        var history = candidate.Glitches.Where(glitch => glitch.Time <= input.Span.Start);
        var template = TemplateOf(keepsGlitches ? candidate : candidate with { Glitches = [.. history] }, input.Span);
        coherent = IsGiven(nameof(given.Coherent)) ? given.Coherent : coherent && given.Segments is null;
        var keepsSegments = !coherent && (template.Glitches.Count == 0 || hadBoth);
        return (template, given.Segments ?? (keepsSegments ? segments : 1), coherent);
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
