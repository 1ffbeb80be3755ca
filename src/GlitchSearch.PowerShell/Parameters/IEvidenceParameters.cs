using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>The settings of a Bayes factor.</summary>
internal interface IEvidenceParameters
{
    /// <summary>
    /// How the evidence of a Bayes factor is integrated. Quadrature is deterministic, Nested suits any model, and Thermodynamic is
    /// the paper's way. Auto takes the most accurate that applies.
    /// </summary>
    [Parameter, ValidateSet("Auto", "Thermodynamic", "Nested", "Quadrature")]
    EvidenceMethod Method { get; set; }
}
