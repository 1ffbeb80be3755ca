using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>A cmdlet that takes data and a search space, and gives results for each candidate.</summary>
public abstract class DataSearchCmdlet : SearchCmdlet
{
    private protected DataSearchCmdlet()
    {
    }

    /// <summary>The data, or an earlier result, whose data and settings fill in what is not given.</summary>
    [Parameter(Position = 0), ValidateNotNull]
    public object? Data { get; set; }

    /// <summary>The data or an earlier result. With -Data given, the candidates instead; one that is bad is a non-terminating error.</summary>
    [Parameter(ValueFromPipeline = true), ValidateNotNull]
    public object? InputObject { get; set; }

    private protected sealed override void Process()
    {
        var input = ReadInput(Data, InputObject);
        ForEachRequest(input, request => Analyse(input, request));
    }

    /// <summary>Writes the results of one request.</summary>
    private protected abstract void Analyse(AnalysisInput input, SearchRequest request);
}
