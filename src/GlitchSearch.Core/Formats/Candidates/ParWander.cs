using System.Globalization;
using System.Numerics;
using GlitchSearch.Astronomy;
using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>
/// The timing noise of a timing solution: TEMPO2's harmonics (WAVE; Hobbs, Edwards and Manchester 2006) and its table (IFUNC; Deng et
/// al. 2012). Both are in seconds by which the star runs ahead, and F0 turns them into phase.
/// </summary>
/// <param name="entries">The star's entries.</param>
/// <param name="builder">Names an entry that cannot be read, and takes the warnings.</param>
/// <param name="style">How the file writes numbers.</param>
/// <param name="epoch">Reads an MJD of the file as a GPS time.</param>
internal sealed class ParWander(List<ParEntry> entries, CandidateBuilder builder, NumberStyle style, Func<string, double> epoch)
{
    /// <summary>TEMPO2's limits.</summary>
    public const int MostHarmonics = 300, MostPoints = 1000;

    private const int MostSteps = 1 << 16;

    // The cycles by which the line between two points of a table may miss a smooth term.
    private const double Tolerance = 1e-3;

    private readonly List<string> _warnings = [];

    /// <summary>The candidate with those terms as its wander, and the warnings about them.</summary>
    public Candidate AddTo(Candidate candidate)
    {
        var wander = PhaseTable.Sum(Harmonics(candidate), Points(candidate.F0));
        return wander is null && _warnings.Count == 0
            ? candidate
            : candidate with { Wander = wander, Warnings = [.. candidate.Warnings, .. _warnings] };
    }

    private PhaseTable? Harmonics(Candidate candidate)
    {
        var terms = Numbered("WAVE", MostHarmonics);
        var sizes = new Complex[terms.Keys.DefaultIfEmpty().Max()];
        foreach (var (number, entry) in terms)
        {
            // The real part of this times exp(i angle) is the first number times the sine, plus the second times the cosine.
            sizes[number - 1] = candidate.F0 * new Complex(Second(entry), -Number(entry));
        }

        if (sizes.All(size => size == 0))
        {
            return null;
        }

        var perDay =
            Find("WAVE_OM") is { } omega ? Number(omega) : Find("WAVE_FREQ") is { } yearly ? Number(yearly) * Math.Tau / 365.25 : 0;
        var origin = (Find("WAVEEPOCH") ?? Find("WAVE_EPOCH")) is { } own ? Read(own, epoch) : candidate.ReferenceTime;
        if (perDay == 0 || origin is null)
        {
            _warnings.Add($"The timing-noise terms (WAVE) have no {(perDay == 0 ? "WAVE_OM" : "WAVEEPOCH")} and were left out. Add it.");
            return null;
        }

        if (Find("WAVE_SCALE") is { } scale && Number(scale) == 1)
        {
            // The harmonics then describe the dispersion of radio waves.
            return null;
        }

        var rate = perDay / Durations.Day;
        var curvature = sizes.Select((size, k) => size.Magnitude * Math.Pow((k + 1) * rate, 2)).Sum();
        return Tabulate("WAVE", curvature, time =>
        {
            var turn = Complex.FromPolarCoordinates(1, rate * (time - origin.Value));
            Complex sum = 0;
            for (var k = sizes.Length - 1; k >= 0; k--)
            {
                sum = (sum + sizes[k]) * turn;
            }

            return sum.Real;
        });
    }

    private PhaseTable? Points(double frequency)
    {
        var terms = Numbered("IFUNC", 100 * MostPoints).OrderBy(term => term.Key).Select(term => term.Value).ToArray();
        var times = Array.ConvertAll(terms, entry => Read(entry, epoch));
        var cycles = Array.ConvertAll(terms, entry => frequency * Second(entry));
        if (terms.Length < 2 || cycles.All(value => value == 0))
        {
            return null;
        }

        if (terms.Where((_, k) => k > 0 && times[k] <= times[k - 1]).FirstOrDefault() is { } early)
        {
            throw builder.Stated.Error($"{early.Name} is no later than the point before it. Number the points in time order.", early.Line);
        }

        var table = builder.Stated.Checked(() => new PhaseTable(times, cycles));
        switch (Find("SIFUNC") is { } kind ? Number(kind) : double.NaN)
        {
            case 2:
                return table;
            case 1 when terms.Length <= MostPoints:
                var spacing = times[1] - times[0];
                double Sincs(double time) =>
                    cycles.Select((value, k) => value * MathNet.Numerics.Trig.Sinc((time - times[k]) / spacing)).Sum();

                // Bernstein's inequality bounds the curvature of a sum of sincs by its size, which is largest near the points.
                var size = times.Max(time => Math.Max(Math.Abs(Sincs(time)), Math.Abs(Sincs(time + spacing / 2))));
                return Tabulate("IFUNC", size * Math.Pow(Math.PI / spacing, 2), Sincs);
            default:
                _warnings.Add("The timing-noise terms (IFUNC) were left out, since the file does not say how they are joined. "
                    + Invariant($"Give SIFUNC 2 for straight lines, or SIFUNC 1 for sincs through at most {MostPoints} points."));
                return null;
        }
    }

    // Over all the time that the ephemeris covers, since the data is not yet known.
    private PhaseTable Tabulate(string name, double curvature, Func<double, double> cycles)
    {
        var (first, last) = (Ephemeris.De405.StartTime, Ephemeris.De405.EndTime);
        var needed = Math.Ceiling((last - first) * Math.Sqrt(curvature / (8 * Tolerance)));
        var steps = needed <= MostSteps ? Math.Max(1, (int)needed) : MostSteps;
        var times = MathNet.Numerics.Generate.LinearSpaced(steps + 1, first, last);
        var table = builder.Stated.Checked(() => new PhaseTable(times, Array.ConvertAll(times, time => cycles(time))));
        var error = Math.Tau * curvature * Math.Pow((last - first) / steps, 2) / 8;
        if (error > 0.1)
        {
            _warnings.Add(
                Invariant($"The timing-noise terms ({name}) change so fast that the wave's phase may be off by up to {error:G2} rad. ")
                + "Give them as IFUNC points with SIFUNC 2.");
        }

        return table;
    }

    private Dictionary<int, ParEntry> Numbered(string stem, int most)
    {
        Dictionary<int, ParEntry> found = [];
        foreach (var entry in entries.Where(entry => IsNumbered(entry.Name, stem)))
        {
            if (!int.TryParse(entry.Name.AsSpan(stem.Length), CultureInfo.InvariantCulture, out var number) || number < 1 || number > most)
            {
                throw builder.Stated.Error(
                    Invariant($"{TextFile.Quote(entry.Name)} has a number outside 1 to {most}. Correct it."), entry.Line);
            }

            if (!found.TryAdd(number, entry) && (found[number].Value, found[number].Next) != (entry.Value, entry.Next))
            {
                throw builder.Stated.Error($"{entry.Name} already has other values. Keep one of the two lines.", entry.Line);
            }
        }

        return found;
    }

    private static bool IsNumbered(string name, string stem) =>
        name.Length > stem.Length && name.StartsWith(stem, StringComparison.Ordinal)
        && !name.AsSpan(stem.Length).ContainsAnyExceptInRange('0', '9');

    private double Second(ParEntry entry) => entry.Next is { } next
        ? Number(entry with { Value = next })
        : throw builder.Stated.Error($"{entry.Name} has one number, and needs two. Add the second.", entry.Line);

    private double Number(ParEntry entry) => Read(entry, style.Parse);

    private double Read(ParEntry entry, Func<string, double> parse) =>
        builder.Parse(new(new(entry.Name, Meaning.Unknown), entry.Value, entry.Line), parse);

    private ParEntry? Find(string name) => entries.Find(entry => entry.Name == name);
}
