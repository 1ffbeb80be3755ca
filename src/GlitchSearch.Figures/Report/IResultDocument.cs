namespace GlitchSearch.Figures.Report;

/// <summary>A file that gathers the results of a pipeline, and is written at its end.</summary>
internal interface IResultDocument : IDisposable
{
    bool IsEmpty { get; }

    /// <summary>Adds data or a result, with the script that gives it again; false for any other object.</summary>
    bool TryAdd(object source, string? command = null);

    /// <summary>Adds a candidate that has no result.</summary>
    void AddFailure(string name, string cause);

    void Write(Stream stream, RunContext context);
}
