using GlitchSearch.Data;
using GlitchSearch.Searches;

namespace GlitchSearch.Formats.Results;

/// <summary>What is particular to timing residuals.</summary>
internal static class ResidualLayout
{
    public static Node Write(TimingResidualResult result) => ModelLayout.Write(result.Wander).With(new()
    {
        ["two_f"] = result.TwoF,
        ["window"] = result.Window,
        ["points"] = Table.Of(result.Points.Select(point => new Node
        {
            ["detector"] = point.Detector,
            ["time"] = point.Time,
            ["start_time"] = point.StartTime,
            ["end_time"] = point.EndTime,
            ["phase"] = point.Phase,
            ["phase_error"] = point.PhaseError,
            ["frequency"] = point.Frequency,
            ["frequency_error"] = point.FrequencyError,
            ["fitted_phase"] = point.FittedPhase,
            ["fitted_frequency"] = point.FittedFrequency,
        })),
    });

    public static TimingResidualResult Read(Node node, SftData data) => new()
    {
        Data = data,
        Template = SignalLayout.ReadTemplate(node.Child("template")),
        Wander = ModelLayout.ReadWander(node),
        TwoF = node.Number("two_f"),
        Window = node.OptionalNumber("window"),
        Points = node.Rows("points", row => new TimingResidual
        {
            Detector = row.Text("detector"),
            Time = row.Number("time"),
            StartTime = row.Number("start_time"),
            EndTime = row.Number("end_time"),
            Phase = row.Number("phase"),
            PhaseError = row.Number("phase_error"),
            Frequency = row.Number("frequency"),
            FrequencyError = row.Number("frequency_error"),
            FittedPhase = row.Number("fitted_phase"),
            FittedFrequency = row.Number("fitted_frequency"),
        }),
    };
}
