using GlitchSearch.Data;
using GlitchSearch.Searches;

namespace GlitchSearch.Formats.Results;

/// <summary>Upper limits, false-dismissal rates, and what is particular to a narrow-band search.</summary>
internal static class LimitLayout
{
    public static Node Write(UpperLimitResult limit) => new()
    {
        ["name"] = limit.Name,
        ["min_frequency"] = limit.MinFrequency,
        ["max_frequency"] = limit.MaxFrequency,
        ["duration"] = limit.Duration,
        ["h0"] = limit.H0,
        ["h0_error"] = limit.H0Error,
        ["confidence"] = limit.Confidence,
        ["threshold"] = limit.Threshold,
        ["sqrt_sn"] = limit.SqrtSn,
        ["distance"] = limit.Distance,
        ["ellipticity"] = limit.Ellipticity,
        ["spin_down_limit"] = limit.SpinDownLimit,
        ["age_limit"] = limit.AgeLimit,
        ["energy_limit"] = limit.EnergyLimit,
        ["injection_count"] = limit.InjectionCount,
        ["seed"] = limit.Seed,
        ["efficiency"] = Table.Of(limit.Efficiency.Select(point => new Node { ["h0"] = point.H0, ["efficiency"] = point.Efficiency })),
        ["injections"] = Table.Of(limit.Injections.Select(each => new Node { ["h0"] = each.H0, ["snr"] = each.Snr, ["kept"] = each.Kept })),
        ["fit"] = limit.Fit is { } fit ? new Node { ["half_snr"] = fit.HalfSnr, ["softness"] = fit.Softness, ["always_lost"] = fit.AlwaysLost } : null,
        ["warnings"] = limit.Warnings,
    };

    public static UpperLimitResult ReadLimit(Node node) => new()
    {
        Name = node.Text("name"),
        MinFrequency = node.Number("min_frequency"),
        MaxFrequency = node.Number("max_frequency"),
        Duration = node.OptionalNumber("duration"),
        H0 = node.Number("h0"),
        H0Error = node.Number("h0_error"),
        Confidence = node.Number("confidence"),
        Threshold = node.OptionalNumber("threshold"),
        SqrtSn = node.Number("sqrt_sn"),
        Distance = node.OptionalNumber("distance"),
        Ellipticity = node.OptionalNumber("ellipticity"),
        SpinDownLimit = node.OptionalNumber("spin_down_limit"),
        AgeLimit = node.OptionalNumber("age_limit"),
        EnergyLimit = node.OptionalNumber("energy_limit"),
        InjectionCount = node.Int("injection_count"),
        Seed = node.Long("seed"),
        Efficiency = node.Rows("efficiency", row => new EfficiencyPoint(row.Number("h0"), row.Number("efficiency"))),
        Injections = node.Rows("injections", row => new LimitInjection(row.Number("h0"), row.Number("snr"), row.Flag("kept"))),
        Fit = node.Optional("fit", fit => new KeepCurve(fit.Number("half_snr"), fit.Number("softness"), fit.Number("always_lost"))),
        Warnings = node.Texts("warnings"),
    };

    public static Node Write(UpperLimitSettings settings) => new()
    {
        ["confidence"] = settings.Confidence,
        ["band_width"] = settings.BandWidth,
        ["threshold"] = settings.Threshold,
        ["mismatch"] = settings.Mismatch,
        ["distance"] = settings.Distance,
        ["age"] = settings.Age,
        ["moment_of_inertia"] = settings.MomentOfInertia,
    };

    public static UpperLimitSettings ReadSettings(Node node) => new()
    {
        Confidence = node.Number("confidence"),
        BandWidth = node.OptionalNumber("band_width"),
        Threshold = node.Numbers("threshold"),
        Mismatch = node.Number("mismatch"),
        Distance = node.OptionalNumber("distance"),
        Age = node.OptionalNumber("age"),
        MomentOfInertia = node.Number("moment_of_inertia"),
    };

    public static Node Write(FalseDismissalResult result) => new()
    {
        ["name"] = result.Name,
        ["count"] = result.Count,
        ["lost"] = result.Lost,
        ["verdicts"] = Table.Of(result.Verdicts.Select(each => new Node { ["verdict"] = each.Key, ["count"] = each.Value })),
        ["warnings"] = result.Warnings,
    };

    public static FalseDismissalResult ReadFalseDismissal(Node node) => new()
    {
        Name = node.Text("name"),
        Count = node.Int("count"),
        Lost = node.Int("lost"),
        Verdicts = node.Lookup("verdicts", row => (row.Text("verdict"), row.Int("count"))),
        Warnings = node.Texts("warnings"),
    };

    public static Node Write(NarrowBandResult result) => new()
    {
        ["settings"] = new Node
        {
            ["width"] = result.Width,
            ["mismatch"] = result.Settings.Mismatch,
            ["assume_sqrt_sn"] = SettingsLayout.Write(result.Settings.AssumeSqrtSn),
            ["limit"] = result.Settings.Limit is { } settings ? Write(settings) : null,
            ["seed"] = result.Settings.Seed,
        },
        ["template_count"] = result.TemplateCount,
        ["false_alarm_probability"] = result.FalseAlarmProbability,
        ["top"] = Node.List(result.Top.Select(peak => SignalLayout.Write(peak))),
        ["detector_two_f"] = Table.Of(result.DetectorTwoF.Select(each => new Node { ["detector"] = each.Key, ["two_f"] = each.Value })),
        ["frequencies"] = result.Frequencies,
        ["loudest_two_f"] = result.LoudestTwoF,
        ["one_percent_two_f"] = result.OnePercentTwoF,
        ["limit"] = result.Limit is null ? null : Write(result.Limit),
    };

    public static NarrowBandResult ReadNarrowBand(Node node, SftData data)
    {
        var settings = node.Child("settings");
        return new()
        {
            Data = data,
            Space = PriorLayout.ReadSpace(node.Child("space")),
            Best = SignalLayout.ReadTemplate(node.Child("best")),
            TwoF = node.Number("two_f"),
            Settings = new()
            {
                Width = settings.Number("width"),
                Mismatch = settings.Number("mismatch"),
                AssumeSqrtSn = settings.Optional("assume_sqrt_sn", SettingsLayout.ReadNoise),
                Limit = settings.Optional("limit", ReadSettings),
                Seed = settings.OptionalLong("seed"),
            },
            TemplateCount = node.Long("template_count"),
            FalseAlarmProbability = node.Number("false_alarm_probability"),
            Top = node.Items("top", SignalLayout.ReadPeak),
            DetectorTwoF = new SortedList<string, double>(
                node.Lookup("detector_two_f", row => (row.Text("detector"), row.Number("two_f"))), StringComparer.OrdinalIgnoreCase),
            Frequencies = node.Numbers("frequencies"),
            LoudestTwoF = node.Numbers("loudest_two_f"),
            OnePercentTwoF = node.Number("one_percent_two_f"),
            Limit = node.Optional("limit", ReadLimit),
        };
    }
}
