namespace GlitchSearch.Vetting;

/// <summary>One question that a candidate must answer as a signal would. <see cref="VerdictRule"/> lists them all.</summary>
internal interface ICheck
{
    /// <summary>The name in results and reports.</summary>
    string Name { get; }

    Finding Run(Investigation investigation);
}
