using GlitchSearch.Formats;
using GlitchSearch.Signals;

namespace GlitchSearch.Tests.Formats;

/// <summary>
/// The files in written/ come from PyFstat 2.4.0 and LALPulsar 7.1.2, less their later rows and the lines that name a user, host
/// or date. All are of a signal near 30 Hz with F1 = -1e-10 at (1.2, 0.3), and the expected values are what the programs were given.
/// </summary>
public sealed class WrittenFileTests
{
    private const double Start = 1e9;
    private const double Middle = 1000086400;

    // 55819 MJD.
    private const double Midnight = 1000079948.816;

    [Theory]
    [InlineData("binary_max2F.par", Middle)]
    [InlineData("one_max2F.par", Middle)]
    [InlineData("transient_max2F.par", Middle)]
    [InlineData("tgrid_NA_TransientGridSearch.txt", Middle)]
    [InlineData("gridglitch_NA_GridGlitchSearch.txt", Middle)]
    [InlineData("glitch.cff", Middle)]
    [InlineData("cfs-default.dat", Start)]
    [InlineData("cfs-orbit.dat", Midnight)]
    [InlineData("cfs-orbit.loudest", Midnight)]
    [InlineData("cfs-transient.dat", Middle)]
    public void What_was_fixed_comes_back_without_a_warning(string name, double referenceTime)
    {
        var candidate = Read(name);
        Assert.Equal(30, candidate.F0, 1.1e-5);
        Assert.Equal(-1e-10, candidate.F1, 1e-24);
        Assert.Equal(1.2, candidate.Alpha!.Value, 1e-15);
        Assert.Equal(0.3, candidate.Delta!.Value, 1e-15);
        Assert.Equal(referenceTime, candidate.ReferenceTime);
        Assert.Empty(candidate.Warnings);
    }

    [Theory]
    [InlineData("orbit.cff")]
    [InlineData("cfs-orbit.dat")]
    [InlineData("cfs-orbit.loudest")]
    public void The_orbit_is_that_of_the_search_and_not_of_an_injection(string name) =>
        Assert.Equal(new(0.01, 86400, Start, 0.1, 0.5), Read(name).Orbit);

    [Fact]
    public void An_orbit_may_be_partly_searched()
    {
        Assert.Equal(new(0.01036949605124835, 86400, Start, 0.1, 0.5), Read("binary_max2F.par").Orbit);
        Assert.Equal([0.01, 0.011], CandidateFile.Read(PathOf("cfs-band.dat")).Select(row => row.OrbitAsini!.Value).Distinct().Order());
    }

    [Theory]
    [InlineData("window.cff", TransientWindow.Exponential, 1000, 20000)]
    [InlineData("cfs-transient.dat", TransientWindow.Exponential, 3600, 43200)]
    [InlineData("tgrid_NA_TransientGridSearch.txt", TransientWindow.Exponential, 0, 43600)]
    [InlineData("transient_max2F.par", TransientWindow.Rectangular, 9211.9076428, 50000)]
    public void A_window_has_the_shape_in_the_header(string name, TransientWindow window, double start, double duration) =>
        Assert.Equal(new(window, Start + start, duration), Read(name).Transient);

    [Fact]
    public void A_start_in_days_counts_from_the_earliest_that_was_tried()
    {
        using var folder = new ScratchFolder();
        var days = File.ReadAllText(PathOf("cfs-transient.dat")).Replace("_ML[s]", "_ML[d]").Replace("1000003600      43200", "0.25 0.5");
        var path = folder.Write("days.dat", days[..days.TrimEnd().LastIndexOf('\n')]);
        Assert.Equal(new(TransientWindow.Exponential, Start + 3600 + 21600, 43200), CandidateFile.Read(path)[0].Transient);
    }

    [Theory]
    [InlineData("two_max2F.par", "F0 = ")]
    [InlineData("two_samples.dat", "")]
    public void Spins_after_the_first_of_two_glitches_are_carried_back(string name, string lead)
    {
        var stated = File.ReadLines(PathOf(name))
            .First(line => line.StartsWith(lead, StringComparison.Ordinal) && line[0] != '#')[lead.Length..];
        var candidate = Read(name);
        var after = candidate.ToTemplate(Start, Start + 172800).SpinsAfter(1, Middle);
        Assert.Equal([-1e-12, -1e-12], candidate.DeltaF1);
        Assert.Equal(double.Parse(stated.Split(' ')[0], System.Globalization.CultureInfo.InvariantCulture), after[0], 1e-13);
        Assert.Equal(-1e-10, after[1], 1e-24);
    }

    [Fact]
    public void A_chain_of_windows_gives_the_jumps_that_made_it()
    {
        var signal = Read("glitch.cff");
        Assert.Equal([Start + 60000, Start + 120000], signal.GlitchTime);
        Assert.Equal([1e-5, 2e-5], signal.DeltaF0, (a, b) => Math.Abs(a - b) < 1e-14);
        Assert.Equal([0, 1], signal.Glitches.Select(glitch => glitch.PhaseJump), (a, b) => Math.Abs(a - b) < 1e-8);
        Assert.Equal([Start + 60000], Read("one_max2F.par").GlitchTime);
    }

    [Fact]
    public void What_PyFstat_injected_is_not_taken_for_what_it_searched()
    {
        using var folder = new ScratchFolder();
        var text = File.ReadAllText(PathOf("one_max2F.par"))
            .Replace("'injectSources': None", "'injectSources': {'Alpha': 2.0, 'fkdot': array([30., 0.]), 'tref': 990000000}")
            .Replace("'detectors': None", "'detectors': \"{'tref': 1}\"")
            .Replace("\ntref = 1000086400", "");
        var candidate = CandidateFile.Read(folder.Write("injected.par", text))[0];
        Assert.Equal((1.2, Middle), (candidate.Alpha, candidate.ReferenceTime));
    }

    [Fact]
    public void Each_of_several_joined_lists_keeps_its_own_header()
    {
        using var folder = new ScratchFolder();
        string Joined(params string[] names) =>
            folder.Write("all.dat", string.Concat(names.Select(name => File.ReadAllText(PathOf(name)))));
        var rows = CandidateFile.Read(Joined("cfs-orbit.dat", "cfs-default.dat", "cfs-orbit.dat"));
        Assert.Equal([Midnight, Midnight, Start, Start, Midnight, Midnight], rows.Select(row => row.ReferenceTime!.Value));
        Assert.Equal([0.01, 0.01, null, null, 0.01, 0.01], rows.Select(row => row.OrbitAsini));

        var mixed = Joined("gridglitch_NA_GridGlitchSearch.txt", "tgrid_NA_TransientGridSearch.txt");
        Assert.Contains("other columns", Assert.Throws<InputException>(() => CandidateFile.Read(mixed)).Message);
    }

    private static string PathOf(string name) => TestFiles.Local($"Formats/written/{name}");

    private static Candidate Read(string name) => CandidateFile.Read(PathOf(name))[0];
}
