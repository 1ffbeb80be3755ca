using System.Numerics;
using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Tests.Formats;
using PureHDF;

namespace GlitchSearch.Tests.KnownPulsars;

/// <summary>What a file of heterodyned data says of itself: its command line, the names of its columns and cwinpy's attributes.</summary>
public sealed class HeterodynedHeaderTests : IDisposable
{
    private const string Par = "PSRJ J1000-2000\nRAJ 10:00:00\nDECJ -20:00:00\nF0 30\nPEPOCH 55818\n";
    private const double TcbRate = 1 / (1 - 1.550519768e-8);

    private static readonly string Plain = Star.Text(Star.SteadyTimes(40), Star.Noise(40));

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("%% lalpulsar_heterodyne -z 0", true)]
    [InlineData("%% /usr/bin/lalapps_heterodyne_pulsar -Avz0 -i H1", true)]
    [InlineData("%% condor_exec.exe --heterodyne-flag=00", true)]
    [InlineData("%% lalpulsar_heterodyne -z 1 --het coarse", true)]
    [InlineData("%% ./renamed -z 0 \n%% GPS time\tReal\tImag", true)]
    [InlineData("# File created on 2016LALPulsar: 7.1 (CLEAN)renamed -i H1 -z 0GPS time\tReal\tImag", true)]
    [InlineData("%% lalpulsar_heterodyne -z 0 --heterodyne-flag 3", false)]
    [InlineData("%% lalpulsar_heterodyne -z 1 -o -z -d 0", false)]
    [InlineData("%% lalpulsar_heterodyne -z 1 -dz0 -Z 0 --h 0 -- -z 0", false)]
    [InlineData("# thinned with my_script -z 0 -m 5", false)]
    public void Options_are_read_as_the_program_reads_them(string header, bool isCoarse)
    {
        var failure = Record.Exception(() => Assert.Empty(Read($"{header}\n{Plain}").Warnings));
        Assert.True(isCoarse ? failure?.Message.Contains("coarse first stage", StringComparison.Ordinal) == true : failure is null, failure?.Message);
    }

    [Theory]
    [InlineData("-iL1", "L1")]
    [InlineData("--ifo LLO_4k", "L1")]
    [InlineData("-i V1:Hrec_hoft", "V1")]
    public void The_detector_is_that_of_the_command_line(string option, string detector) =>
        Assert.Equal([detector], Read($"%% lalpulsar_heterodyne {option}\n{Plain}").Detectors);

    [Theory]
    [InlineData("Fine heterodyne, second attempt\nSeptember 2011 data of the Crab\n", "0 1 2")]
    [InlineData("%% GPS time\tImag\tReal\n", "0 2 1")]
    [InlineData("# GPS time  Imaginary part  Real part\n# a note\n", "0 2 1")]
    [InlineData("Results\ntime (s),Im(B),Re(B)\n", "0,2,1")]
    [InlineData("h_im;h_re;gps\n", "2;1;0")]
    [InlineData(",t,imag,real,notes\n", "7,0,2,1,fine")]
    [InlineData("t,imag,real,notes\n", "0,2,1,")]
    [InlineData("| t | imag | real |\n|---|---|---|\n", "| 0 | 2 | 1 |")]
    [InlineData("# Re and Im\n", "0 1 2")]
    [InlineData("a b c\n", "0\t\t1  2")]
    public void Columns_are_read_by_their_names(string header, string row) =>
        Assert.Equal(Read(Plain).Fingerprint, Read(header + Rows(row)).Fingerprint);

    [Theory]
    [InlineData("time amplitude phase\n", "0 1 2", "'amplitude' is not a real or an imaginary part")]
    [InlineData("time real imag variance\n", "0 1 2 1", "'variance' is not one that can be read")]
    [InlineData("time,real (1e-24),imag (1e-24)\n", "0,1,2", "in units of '1e-24'")]
    [InlineData("# column 2: imaginary\n# column 3: real\n", "0 2 1", "imaginary part before the real one")]
    [InlineData("~999999940 1e-24 1e-24\n", "0 1 2", "line 1: '~999999940 1e-24 1e-24' cannot be read as a row")]
    [InlineData("999999940 was lost in the copy\n", "0 1 2", "line 1")]
    [InlineData("%% lalpulsar_heterodyne -m 4/0\n", "0 1 2", "frequency factor '4/0'")]
    public void What_may_be_misread_is_refused(string header, string row, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(header + Rows(row))).Message);

    [Theory]
    [InlineData("{'includessb': False, 'usetempo2': True}", false)]
    [InlineData("[{'usetempo2': True}, {'usetempo2': True}]", false)]
    [InlineData("{'includessb': False, 'usetempo2': False}", true)]
    [InlineData("[{'usetempo2': True}, {'usetempo2': False}]", true)]
    public void The_flags_of_cwinpy_are_false_for_a_whole_heterodyne_by_TEMPO2(string arguments, bool isCoarse)
    {
        var path = Cwinpy(Par + "UNITS TDB", arguments: arguments);
        if (isCoarse)
        {
            Assert.Contains("coarse", Assert.Throws<InputException>(() => HeterodynedFile.Read([path])).Message);
        }
        else
        {
            Assert.True(HeterodynedFile.Read([path]).Heterodyne is { GlitchesRemoved: true, OrbitRemoved: true, WanderRemoved: true });
        }
    }

    [Theory]
    [InlineData("", null, 2, 60 * TcbRate)]
    [InlineData("", "", 2, 60 * TcbRate)]
    [InlineData("UNITS TDB", "", 2, 60)]
    [InlineData("UNITS TDB", null, 4.0 / 3, 40)]
    [InlineData("UNITS TDB", "UNITS TDB", 1, 30)]
    public void A_par_file_is_read_as_cwinpy_reads_it(string held, string? given, double factor, double frequency)
    {
        var candidate = given is null ? null : CandidateFile.Read(_folder.Write("star.par", Par + given))[0];
        var data = HeterodynedFile.Read([Cwinpy(Par + held, factor)], new() { Candidate = candidate });
        Assert.Equal(frequency, data.Heterodyne!.Candidate.F0, 1e-12);
        Assert.Equal(held.Length == 0, data.Warnings.Any(warning => warning.Contains("was read as TCB", StringComparison.Ordinal)));
        Assert.DoesNotContain(data.Warnings, warning => warning.Contains("differs", StringComparison.Ordinal));
    }

    // Each digit up to 2 stands for that column of the plain file.
    private static string Rows(string pattern) => string.Concat(Plain.Split('\n', StringSplitOptions.RemoveEmptyEntries)
        .Select(row => string.Concat(pattern.Select(c => c is >= '0' and <= '2' ? row.Split('\t')[c - '0'] : $"{c}")) + "\n"));

    private SftData Read(string text) => HeterodynedFile.Read([_folder.Write("H1.txt", text)], new() { Candidate = Star.Candidate });

    private string Cwinpy(string par, double factor = 2, string? arguments = null)
    {
        Dictionary<string, object> attributes = new() { ["dt"] = 60.0, ["detector"] = "H1", ["par"] = par, ["freqfactor"] = factor };
        Array.ForEach(["ssb", "bsb", "glitch", "fitwaves"], flag => attributes[$"include_{flag}"] = (byte)0);
        var file = new H5File
        {
            ["HeterodynedData"] = new H5Dataset(Array.ConvertAll(Star.Noise(40), z => new Pair(z))) { Attributes = attributes },
            ["HeterodynedDataTimeSegments"] = new[] { Star.Start, Star.Start + 39 * 60 },
        };
        if (arguments is not null)
        {
            file["HeterodynedDataHeterodyneArguments"] = new[] { arguments };
        }

        file.Write(_folder["data.hdf5"]);
        return _folder["data.hdf5"];
    }

    private readonly struct Pair(Complex z)
    {
        public readonly double R = z.Real, I = z.Imaginary;
    }
}
