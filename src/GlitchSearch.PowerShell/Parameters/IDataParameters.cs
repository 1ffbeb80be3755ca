namespace GlitchSearch.PowerShell;

/// <summary>What an analysis looks at. <see cref="AnalysisInput.Of"/> sorts the two out.</summary>
internal interface IDataParameters
{
    /// <summary>The data, or an earlier result, whose data, best template and settings fill in what is not given.</summary>
    [Parameter(Position = 0), ValidateNotNull]
    object? Data { get; set; }

    /// <summary>
    /// The data or an earlier result. With -Data given, the candidates or templates instead: those of Import-Candidate, results,
    /// or objects with properties such as F0 and F1. One of them that is bad is a non-terminating error.
    /// </summary>
    [Parameter(ValueFromPipeline = true), ValidateNotNull]
    object? InputObject { get; set; }
}
