using GlitchSearch.Data;
using GlitchSearch.Formats.Results;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Tests.Formats.Results;

/// <summary>
/// format-N.h5 was written by the release that introduced version N, and is never rewritten. Together they hold results of
/// every type for two days of a simulated signal; the chains of a follow-up are cut to their last steps to keep them small.
/// </summary>
public sealed class StoredFormatTests
{
    public static TheoryData<int> Versions => [.. Enumerable.Range(1, ArchiveKind.Version)];

    [Fact]
    public void The_files_hold_every_type() => Assert.Equal(
        Specimens.StoredTypes.Select(type => type.Name).Order(),
        Enumerable.Range(1, ArchiveKind.Version).SelectMany(version => ResultFile.Read(Stored(version)))
            .Select(item => item.GetType().Name).Distinct().Order());

    [Theory, MemberData(nameof(Versions))]
    public void Every_stored_member_is_read_and_written_again_under_its_name(int version)
    {
        using var folder = new ScratchFolder();
        ResultFile.Write(folder["again.h5"], overwrite: false, [.. ResultFile.Read(Stored(version))]);
        Assert.Equal(version, VersionOf(folder["again.h5"]));
        using var old = new ArchiveReader(Stored(version), ArchiveKind.Results, RunContext.Default);
        using var again = new ArchiveReader(folder["again.h5"], ArchiveKind.Results, RunContext.Default);
        foreach (var section in new[] { "results", "data", "sfts", "ephemerides" })
        {
            for (var i = 0; (version == 1 || section != "ephemerides") && i < old.Count(section); i++)
            {
                Assert.Empty(Leaves(old.Read(section, i, node => node), section).Except(Leaves(again.Read(section, i, node => node), section)));
            }
        }
    }

    [Fact]
    public void Version_1_still_means_what_it_meant()
    {
        object[] items = [.. ResultFile.Read(Stored(1))];
        var (data, statistic, followUp) = ((SftData)items[0], items.OfType<FStatisticResult>().Single(), items.OfType<FollowUpResult>().Single());

        Assert.Equal(["H1", "L1"], data.Detectors);
        Assert.Equal([30, -1e-10, 1.46, 0.38, 1_000_086_400, 3e-5], [.. data.Signal!.Spins, data.Signal.Alpha, data.Signal.Delta, data.Signal.GlitchTime[0], data.Signal.DeltaF0[0]]);
        Assert.Equal(new Amplitude(2e-23, 0.3, 0.2, 1), data.Signal.Amplitude);
        Assert.Equal(statistic.TwoF, new FStatistic(data, statistic.AssumeSqrtSn).Compute(statistic.Template).TwoF, 0.005 * statistic.TwoF + 0.2);
        Assert.Equal(("Crab-like é", Verdict.Glitch, 5L), (followUp.Name, followUp.Verdict, followUp.Settings.Seed));
        Assert.Equal(followUp.LnBayesFactor, items.OfType<BayesFactorResult>().Single().LnBayesFactor, 1.0);
        Assert.Equal(["GlitchTime", "DeltaF0"], items.OfType<McmcResult>().Single().Parameters.Where(p => p.Kind != ParameterKind.Spin).Select(p => p.Name));
    }

    [Fact]
    public void Version_2_still_means_what_it_meant()
    {
        object[] items = [.. ResultFile.Read(Stored(2))];
        var data = (SftData)items[0];
        var statistic = items.OfType<FStatisticResult>().Single();
        var transient = items.OfType<TransientSearchResult>().Single();
        var followUp = items.OfType<FollowUpResult>().Single();

        Assert.Equal(new Orbit(0.01, 129600, 1000010000, 0.2, 1), data.Signal!.Orbit);
        Assert.Equal(new Transient(TransientWindow.Exponential, 1000007200, 259200), data.Signal.Transient);
        Assert.Equal((new Decay(4e-6, 43200), 0.5), (data.Signal.Glitches[0].Decays.Single(), data.Signal.Glitches[0].PhaseJump));
        Assert.NotNull(((SftData)items[1]).Heterodyne);
        Assert.Equal(statistic.TwoF, new FStatistic(data, statistic.AssumeSqrtSn).Compute(statistic.Template, 3).TwoF, 0.005 * statistic.TwoF + 0.2);
        Assert.Equal(transient.LnBtSG, TransientSearch.Run(data, transient.Space.Candidate!, transient.Settings).LnBtSG, 0.0025 * transient.TwoF + 0.1);
        Assert.NotNull(items.OfType<GridResult>().Single().Space.PriorOf(ParameterKind.DecayTime));
        Assert.Equal((Verdict.Glitch, 30.01), (followUp.Verdict, followUp.Settings.KnownLines.Single().Frequency));
        Assert.NotEmpty(followUp.Stages);
        Assert.NotEmpty(followUp.Checks);
    }

    [Fact]
    public void Version_3_still_means_what_it_meant()
    {
        var followUp = ResultFile.Read(Stored(3)).OfType<FollowUpResult>().First();
        var (candidate, search) = (followUp.Candidate, followUp.Candidate.Search!);

        Assert.Equal(("Weave", 43200, 4, 0.9, 1e7), (search.Program, search.CoherenceTime, search.Segments, search.Mismatch, search.Trials));
        Assert.Equal((new SearchedRange(-2e-10, 0, 1e-12), 12, -0.5), (search.Ranges["F1"], candidate.ClusterSize, candidate.Correlations["F0,F1"]));
        Assert.Equal((Verdict.Wandering, "first", 2e-10, 0.25), (followUp.Verdict, followUp.SameAs, followUp.TimingNoise, followUp.Wander!.Cycles[1]));
        Assert.Equal((2, 300, 1e8), (followUp.Settings.Priors.GlitchRate, followUp.Settings.WeakestTwoF, followUp.Settings.Trials));

        var timing = ResultFile.Read(Stored(3)).OfType<TimingResidualResult>().Single();
        var again = TimingResiduals.Compute(timing.Data, timing.Template, timing.Wander, timing.Window, timing.AssumeSqrtSn);
        Assert.Equal(timing.Points.Select(point => point.Phase), again.Points.Select(point => point.Phase), (a, b) => Math.Abs(a - b) < 0.01);
    }

    public static long VersionOf(string path)
    {
        using var file = PureHDF.H5File.OpenRead(path);
        return file.Attribute("format_version").Read<long>();
    }

    private static string Stored(int version) => TestFiles.Local($"Formats/Results/format-{version}.h5");

    private static IEnumerable<string> Leaves(Node node, string path) => node.Members.Where(member => member.Key != Checksum.Attribute).SelectMany(member =>
        member.Value is Node child ? Leaves(child, $"{path}/{member.Key}") : [$"{path}/{member.Key} {Checksum.Of(new() { ["value"] = member.Value })}"]);
}
