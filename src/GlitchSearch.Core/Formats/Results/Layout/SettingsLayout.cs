using GlitchSearch.Data;
using GlitchSearch.Searches;

namespace GlitchSearch.Formats.Results;

/// <summary>The settings of each analysis.</summary>
internal static class SettingsLayout
{
    public static Node? Write(NoiseLevels? levels) =>
        levels is null ? null : new() { ["values"] = levels.Values, ["detectors"] = levels.Detectors };

    public static NoiseLevels ReadNoise(Node node) => new() { Values = node.Numbers("values"), Detectors = node.Texts("detectors") };

    public static Node Write(McmcSettings settings) => new()
    {
        ["walkers"] = settings.Walkers,
        ["temperatures"] = settings.Temperatures,
        ["min_beta"] = settings.MinBeta,
        ["burn_in"] = settings.BurnIn,
        ["steps"] = settings.Steps,
        ["start"] = StoredNames.Starts[settings.Start],
        ["seed"] = settings.Seed,
    };

    public static McmcSettings ReadMcmc(Node node) => new()
    {
        Walkers = node.Int("walkers"),
        Temperatures = node.Int("temperatures"),
        MinBeta = node.Number("min_beta"),
        BurnIn = node.Int("burn_in"),
        Steps = node.Int("steps"),
        Start = StoredNames.Starts.Read(node, "start"),
        Seed = node.OptionalLong("seed"),
    };

    public static Node Write(GridSettings settings) =>
        new() { ["steps"] = settings.Steps, ["mismatch"] = settings.Mismatch, ["top"] = settings.Top };

    public static GridSettings ReadGrid(Node node) =>
        new() { Steps = node.Ints("steps"), Mismatch = node.OptionalNumber("mismatch"), Top = node.Int("top") };

    public static Node Write(BayesSettings settings) =>
        new() { ["method"] = StoredNames.Methods[settings.Method], ["glitch_counts"] = settings.GlitchCounts, ["seed"] = settings.Seed };

    public static BayesSettings ReadBayes(Node node) =>
        new()
        {
            Method = StoredNames.Methods.Read(node, "method"),
            GlitchCounts = node.Ints("glitch_counts"),
            Seed = node.OptionalLong("seed"),
        };

    public static Node Write(SlidingWindowSettings settings) => new()
    {
        ["window"] = settings.Window,
        ["step"] = settings.Step,
        ["parameter"] = settings.Parameter,
        ["range"] = settings.Range,
        ["points"] = settings.Points,
    };

    public static SlidingWindowSettings ReadSlidingWindow(Node node) => new()
    {
        Window = node.Number("window"),
        Step = node.Number("step"),
        Parameter = node.Text("parameter"),
        Range = node.Numbers("range"),
        Points = node.OptionalInt("points"),
    };

    /// <summary>Default priors are left out unless asked for, so that what an earlier release wrote keeps its checksum.</summary>
    public static Node Write(FollowUpSettings settings, bool withPriors = false) => new()
    {
        ["max_glitch_count"] = settings.MaxGlitchCount,
        ["off_source_count"] = settings.OffSourceCount,
        ["false_alarm_threshold"] = settings.FalseAlarmThreshold,
        ["known_lines"] = FollowUpLayout.Write(settings.KnownLines),
        ["science_priors"] = withPriors || settings.Priors != new FollowUpPriors() ? Write(settings.Priors) : null,
        ["weakest_two_f"] = settings.WeakestTwoF,
        ["trials"] = settings.Trials,
        ["seed"] = settings.Seed,
    };

    public static FollowUpSettings ReadFollowUp(Node node) => new()
    {
        MaxGlitchCount = node.Int("max_glitch_count"),
        OffSourceCount = node.Int("off_source_count"),
        FalseAlarmThreshold = node.Number("false_alarm_threshold"),
        KnownLines = FollowUpLayout.OptionalRows(node, "known_lines", FollowUpLayout.ReadLine),
        Priors = node.Optional("science_priors", ReadPriors) ?? new(),
        WeakestTwoF = node.OptionalNumber("weakest_two_f"),
        Trials = node.OptionalNumber("trials"),
        Seed = node.OptionalLong("seed"),
    };

    private static Node Write(FollowUpPriors priors) => new()
    {
        ["glitch_rate"] = priors.GlitchRate,
        ["largest_jump"] = priors.LargestJump,
        ["largest_spin_down_jump"] = priors.LargestSpinDownJump,
        ["spin_up_probability"] = priors.SpinUpProbability,
        ["recovery_probability"] = priors.RecoveryProbability,
        ["transient_odds"] = priors.TransientOdds,
        ["fault_odds"] = priors.FaultOdds,
        ["model_error"] = priors.ModelError,
        ["timing_noise"] = priors.TimingNoise,
        ["spin_down_noise"] = priors.SpinDownNoise,
    };

    private static FollowUpPriors ReadPriors(Node node) => new()
    {
        GlitchRate = node.Number("glitch_rate"),
        LargestJump = node.Number("largest_jump"),
        LargestSpinDownJump = node.Number("largest_spin_down_jump"),
        SpinUpProbability = node.Number("spin_up_probability"),
        RecoveryProbability = node.Number("recovery_probability"),
        TransientOdds = node.Number("transient_odds"),
        FaultOdds = node.Number("fault_odds"),
        ModelError = node.Number("model_error"),
        TimingNoise = node.Numbers("timing_noise"),
        SpinDownNoise = node.Numbers("spin_down_noise"),
    };
}
