using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>A cmdlet that takes data and a search space, and gives results for each candidate.</summary>
public abstract partial class DataSearchCmdlet : SearchCmdlet, IDataParameters
{
    private protected DataSearchCmdlet()
    {
    }

    private protected sealed override void Process()
    {
        var input = AnalysisInput.Of(Data, InputObject);
        ForEachRequest(input, request => Analyse(input, request));
    }

    /// <summary>Writes the results of one request.</summary>
    private protected abstract void Analyse(AnalysisInput input, SearchRequest request);
}
