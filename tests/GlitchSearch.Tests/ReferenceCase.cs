using System.Text.Json;
using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Signals;

namespace GlitchSearch.Tests;

/// <summary>A folder of SFTs with the values that LALSuite and a dense quadrature give for them.</summary>
internal sealed class ReferenceCase
{
    public ReferenceCase(string name)
    {
        var folder = TestFiles.Reference(name);
        Data = SftFile.Read(Directory.GetFiles(folder, "*.sft"));
        Json = JsonElement.Parse(File.ReadAllText(Path.Combine(folder, "case.json")));
        var signal = Json.GetProperty(nameof(Signal));
        Signal = new(ToTemplate(signal), new(Number(signal, "H0"), Number(signal, "CosIota"), Number(signal, "Psi"), Number(signal, "Phi0")));
    }

    public SftData Data { get; }

    public JsonElement Json { get; }

    public Signal Signal { get; }

    public static double Number(JsonElement element, string name) => element.TryGetProperty(name, out var value) ? value.GetDouble() : 0;

    public static Template ToTemplate(JsonElement t) => new(
        [Number(t, "F0"), Number(t, "F1"), Number(t, "F2")],
        new SkyPosition(Number(t, "Alpha"), Number(t, "Delta")),
        Number(t, "ReferenceTime"),
        t.TryGetProperty("Glitches", out var glitches) ? glitches.EnumerateArray().Select(ToGlitch) : [])
    {
        Orbit = Number(t, "OrbitPeriod") == 0 ? null
            : new(Number(t, "OrbitAsini"), Number(t, "OrbitPeriod"), Number(t, "OrbitTp"), Number(t, "OrbitEccentricity"), Number(t, "OrbitArgp")),
        Transient = ToWindow(t),
    };

    public static Glitch ToGlitch(JsonElement g) => new(Number(g, "Time"), Number(g, "DeltaF0"), Number(g, "DeltaF1"));

    public static Transient? ToWindow(JsonElement t) => t.TryGetProperty("TransientWindow", out var shape)
        ? new(Enum.Parse<TransientWindow>(shape.GetString()!), Number(t, "TransientStart"), Number(t, "TransientDuration"))
        : null;

    public static NoiseLevels? Noise(JsonElement levels) =>
        levels.ValueKind == JsonValueKind.Null ? null : NoiseLevels.Of([.. levels.EnumerateArray().Select(v => v.GetDouble())]);
}
