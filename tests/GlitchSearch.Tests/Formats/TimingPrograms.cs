using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using GlitchSearch.Astronomy;
using GlitchSearch.Signals;

namespace GlitchSearch.Tests.Formats;

/// <summary>Runs TEMPO2 and LALSuite from the PATH, and compares phases. A test skips where its program is absent.</summary>
internal static class TimingPrograms
{
    public static string Run(string program, string folder, params string[] arguments)
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(each => Path.Combine(each, program)).FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"{program} is not on the PATH.");
        ProcessStartInfo start =
            new(path, arguments) { WorkingDirectory = folder, RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment.TryAdd("TEMPO2", Path.GetFullPath(Path.Combine(path, "..", "..", "share", "tempo2")));
        using var process = Process.Start(start)!;
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, output + errors.Result);
        return output;
    }

    /// <summary>So many whole GPS seconds between two, at no regular interval.</summary>
    public static double[] Instants(double start, double end, int count = 150) =>
        [.. Enumerable.Range(1, count).Select(k => Math.Round(start + (end - start) * (k * 0.6180339887498949 % 1))).Order()];

    /// <summary>The wave's cycles as it reaches Hanford.</summary>
    public static double Cycles(Template template, double time) =>
        template.Phase(time, new DetectorState(Detector.Named("H1"), time, Ephemeris.De405).Timing(new(template.Sky)).Delay).Cycles % 1;

    /// <summary>The most radians by which two phases, in cycles, differ from their mean difference.</summary>
    public static double Stray(IEnumerable<double> first, IEnumerable<double> second)
    {
        Complex[] turns = [.. first.Zip(second, (a, b) => Complex.FromPolarCoordinates(1, Math.Tau * (a - b)))];
        var mean = turns.Aggregate(Complex.Add);
        return turns.Max(turn => Math.Abs((turn / mean).Phase));
    }

    /// <summary>How far a template's phase strays from twice the star's, as TEMPO2 works that out from a par file.</summary>
    public static double StrayFromTempo2(ScratchFolder folder, string parFile, Template template, double start, double end)
    {
        var times = Instants(start, end);
        decimal Mjd(double gps) => 44244 + (decimal)(gps - GpsTime.LeapSeconds(gps)) / 86400;
        folder.Write("star.tim", "FORMAT 1\n"
            + string.Concat(times.Select(time => FormattableString.Invariant($" toa 1e7 {Mjd(time):F15} 1 lho\n"))));
        var output = Run("tempo2", folder.Path, "-output", "general2", "-s", @"PHASE {pre_phase}\n", "-f", parFile, "star.tim", "-nofit",
            "-nobs", "200", "-npsr", "1");
        double[] turns = [.. output.Split('\n').Where(line => line.StartsWith("PHASE ", StringComparison.Ordinal))
            .Select(line => double.Parse(line[6..], CultureInfo.InvariantCulture))];
        Assert.Equal(times.Length, turns.Length);
        return Stray(times.Select(time => Cycles(template, time)), turns.Select(turn => 2 * turn));
    }
}
