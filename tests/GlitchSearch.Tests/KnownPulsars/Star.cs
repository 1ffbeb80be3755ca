using System.Globalization;
using System.Numerics;
using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Signals;
using GlitchSearch.Tests.Formats;

namespace GlitchSearch.Tests.KnownPulsars;

/// <summary>Heterodyned series written from the textbook formula, and the public ones beside the checkout.</summary>
internal static class Star
{
    public const double Start = 1e9, Sigma = 1e-24;

    public static Candidate Candidate { get; } =
        new() { Name = "J0123+3456", Spins = [200.123, -3e-10], Alpha = 0.4, Delta = 0.6, ReferenceTime = Start - 3e7 };

    public static Template Template => Candidate.ToTemplate(Start, Start + 1e8);

    /// <summary>A sample a minute, in stretches of 1 to 40 samples between gaps that leave the grid.</summary>
    public static double[] BrokenTimes(int count, int seed = 1)
    {
        var random = new Random(seed);
        List<double> times = [];
        for (var time = Start; times.Count < count; time += random.Next(0, 1500))
        {
            for (var left = random.Next(1, 41); left > 0; left--, time += 60)
            {
                times.Add(time);
            }
        }

        return [.. times.Take(count)];
    }

    public static double[] SteadyTimes(int count, double interval = 60) => [.. Enumerable.Range(0, count).Select(i => Start + interval * i)];

    public static Complex Wave(Amplitude amplitude, string detector, double time)
    {
        var (a, b) = new DetectorState(Detector.Named(detector), time, Ephemeris.De405).Antenna(new(Template.Sky));
        var (sin, cos) = Math.SinCos(2 * amplitude.Psi);
        var plus = (a * cos + b * sin) * amplitude.H0 * (1 + amplitude.CosIota * amplitude.CosIota) / 2;
        var cross = (b * cos - a * sin) * amplitude.H0 * amplitude.CosIota;
        return new Complex(plus, -cross) * Complex.FromPolarCoordinates(0.5, amplitude.Phi0);
    }

    /// <summary>Gaussian noise whose real and imaginary parts have the standard deviation <see cref="Sigma"/>.</summary>
    public static Complex[] Noise(int count, int seed = 1)
    {
        var normal = new MathNet.Numerics.Distributions.Normal(0, Sigma, new Random(seed));
        return [.. Enumerable.Range(0, count).Select(_ => new Complex(normal.Sample(), normal.Sample()))];
    }

    public static string Text(double[] times, IEnumerable<Complex> values, double? sigma = null) => string.Concat(
        times.Zip(values, (t, z) => string.Create(CultureInfo.InvariantCulture, $"{t:F6}\t{z.Real:e9}\t{z.Imaginary:e9}\t{sigma}\n")));

    public static SftData Load(double[] times, IEnumerable<Complex> values, double? sigma = null, Candidate? candidate = null)
    {
        using var folder = new ScratchFolder();
        return HeterodynedFile.Read([folder.Write("H1.txt", Text(times, values, sigma))], new() { Candidate = candidate ?? Candidate });
    }

    /// <summary>A signal alone, in a file that states the noise level <see cref="Sigma"/>.</summary>
    public static SftData Clean(double[] times, Amplitude amplitude) => Load(times, times.Select(t => Wave(amplitude, "H1", t)), Sigma);

    private static readonly Lazy<SftData> LazyPulsar08 = new(() => Public("PULSAR08.par", "fine-{0}-PULSAR08.txt.gz"));
    private static readonly Lazy<SftData> LazyCrab = new(() => Public("J0534+2200.par", "O1_Crab_{0}.txt.gz"));

    public static SftData Pulsar08 => LazyPulsar08.Value;

    public static SftData Crab => LazyCrab.Value;

    private static SftData Public(string par, string pattern)
    {
        var folder = TestFiles.Shared("public/heterodyned");
        var paths = new[] { "H1", "L1" }.Select(detector => Path.Combine(folder, pattern.Replace("{0}", detector)));
        return HeterodynedFile.Read(paths, new() { Candidate = CandidateFile.Read(Path.Combine(folder, par))[0] });
    }
}
