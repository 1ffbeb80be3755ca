using GlitchSearch.Data;
using GlitchSearch.Searches;

namespace GlitchSearch.Formats.Results;

/// <summary>The rows of a study, and the settings that a batch keeps to make them.</summary>
internal static class StudyLayout
{
    /// <summary>True where two rows have the same typed columns and the same kind of signal, and so belong in one table.</summary>
    public static bool Alike(InjectionResult first, InjectionResult second) =>
        first.Columns.Select(c => (c.Key, c.Value.GetType())).SequenceEqual(second.Columns.Select(c => (c.Key, c.Value.GetType())))
        && (first.Signal.Orbit is null) == (second.Signal.Orbit is null)
        && (first.Signal.Transient is null) == (second.Signal.Transient is null);

    public static Node Write(IReadOnlyList<InjectionResult> rows)
    {
        var columns = new Node();
        foreach (var (index, (name, _)) in rows[0].Columns.Index())
        {
            columns[name] = Table.Column([.. rows.Select(row => row.Columns[index].Value)]);
        }

        return new()
        {
            ["column_names"] = rows[0].Columns.Select(column => column.Key),
            ["columns"] = columns,
            ["signals"] =
                Table.Of(rows.Select(row => SignalLayout.Write(row.Signal).With(new() { ["index"] = row.Index, ["seed"] = row.Seed }))),
        };
    }

    public static InjectionResult[] ReadRows(Node node)
    {
        var columns = node.Texts("column_names").Select(name => (Name: name, Cells: node.Child("columns").Get<Array>(name))).ToArray();
        return [.. Table.Rows(node.Child("signals")).Select((row, i) => new InjectionResult
        {
            Index = row.Int("index"),
            Seed = row.Long("seed"),
            Signal = SignalLayout.ReadSignal(row),
            Columns = [.. columns.Select(column => KeyValuePair.Create(column.Name, column.Cells.GetValue(i)!))],
        })];
    }

    public static Node Write(StudySettings study, DataWriter data) => new()
    {
        ["signals"] = PriorLayout.Write(study.Signals),
        ["h0"] = PriorLayout.Write(study.H0),
        ["cos_iota"] = PriorLayout.Write(study.CosIota),
        ["psi"] = PriorLayout.Write(study.Psi),
        ["phi0"] = PriorLayout.Write(study.Phi0),
        ["timing_noise"] = study.TimingNoise is null ? null : PriorLayout.Write(study.TimingNoise),
        ["spin_down_noise"] = study.SpinDownNoise is null ? null : PriorLayout.Write(study.SpinDownNoise),
        ["isotropic_sky"] = study.IsotropicSky ? true : null,
        ["glitches_per_year"] = study.GlitchesPerYear,
        ["candidate_errors"] = study.CandidateErrors is null ? null : SignalLayout.Write(study.CandidateErrors),
        ["simulation"] = Write(study.Simulation, data),
        ["request"] = PriorLayout.Write(study.Request),
        ["search"] = StoredNames.Searches[study.Search],
        ["mcmc"] = SettingsLayout.Write(study.Mcmc),
        ["grid"] = SettingsLayout.Write(study.Grid),
        ["bayes_factor"] = SettingsLayout.Write(study.Bayes),
        ["follow_up"] = SettingsLayout.Write(study.FollowUp),
        ["count"] = study.Count,
        ["seed"] = study.Seed,
    };

    public static StudySettings ReadSettings(Node node, DataReader data) => new()
    {
        Signals = PriorLayout.ReadRequest(node.Child("signals")),
        H0 = PriorLayout.ReadPrior(node.Child("h0")),
        CosIota = PriorLayout.ReadPrior(node.Child("cos_iota")),
        Psi = PriorLayout.ReadPrior(node.Child("psi")),
        Phi0 = PriorLayout.ReadPrior(node.Child("phi0")),
        TimingNoise = node.Optional("timing_noise", PriorLayout.ReadPrior),
        SpinDownNoise = node.Optional("spin_down_noise", PriorLayout.ReadPrior),
        IsotropicSky = node["isotropic_sky"] is true,
        GlitchesPerYear = node.OptionalNumber("glitches_per_year"),
        CandidateErrors = node.Optional("candidate_errors", SignalLayout.ReadCandidate),
        Simulation = ReadSimulation(node.Child("simulation"), data),
        Request = PriorLayout.ReadRequest(node.Child("request")),
        Search = StoredNames.Searches.Read(node, "search"),
        Mcmc = SettingsLayout.ReadMcmc(node.Child("mcmc")),
        Grid = SettingsLayout.ReadGrid(node.Child("grid")),
        Bayes = SettingsLayout.ReadBayes(node.Child("bayes_factor")),
        FollowUp = SettingsLayout.ReadFollowUp(node.Child("follow_up")),
        Count = node.Int("count"),
        Seed = node.Long("seed"),
    };

    private static Node Write(SimulationSettings simulation, DataWriter data) => new()
    {
        ["detectors"] = simulation.Detectors,
        ["sqrt_sn"] = SettingsLayout.Write(simulation.SqrtSn),
        ["start_time"] = simulation.StartTime,
        ["duration"] = simulation.Duration,
        ["sft_duration"] = simulation.SftDuration,
        ["timestamps"] = Node.List(simulation.Timestamps.OrderBy(pair => pair.Key, StringComparer.Ordinal)
            .Select(pair => new Node { ["detector"] = pair.Key, ["start_times"] = pair.Value })),
        ["min_frequency"] = simulation.MinFrequency,
        ["max_frequency"] = simulation.MaxFrequency,
        ["ephemeris"] = data.Refer(simulation.Ephemeris),
    };

    private static SimulationSettings ReadSimulation(Node node, DataReader data) => new()
    {
        Detectors = node.Texts("detectors"),
        SqrtSn = SettingsLayout.ReadNoise(node.Child("sqrt_sn")),
        StartTime = node.Number("start_time"),
        Duration = node.Number("duration"),
        SftDuration = node.Number("sft_duration"),
        Timestamps = node.Items("timestamps", item => (item.Text("detector"), item.Numbers("start_times"))).ToDictionary(),
        MinFrequency = node.OptionalNumber("min_frequency"),
        MaxFrequency = node.OptionalNumber("max_frequency"),
        Ephemeris = data.ResolveEphemeris(node.Text("ephemeris")),
    };
}
