using GlitchSearch.Data;
using GlitchSearch.Searches;
using static GlitchSearch.PowerShell.Display;

namespace GlitchSearch.PowerShell;

/// <summary>The lines that views give to amplitude posteriors and to heterodyned data.</summary>
internal static class AmplitudeDisplay
{
    private const string Strain = "0.000e0";

    public static IEnumerable<string> Lines(AmplitudePosteriorResult result)
    {
        if (result.Name.Length > 0)
        {
            yield return Line("Name", Numbers(result.Name));
        }

        yield return Line("UpperLimit", $"{Numbers(result.UpperLimit, Strain)} (95 %)");
        var where = result.Space is null ? "" : ", anywhere in the search";
        yield return Line("LnOdds", Invariant($"{result.LnOdds:F2} against noise, for H0 {result.Settings.H0}{where}"));
        if (result.EllipticityLimit is { } ellipticity)
        {
            yield return Line("Ellipticity", Invariant($"{result.Ellipticity:0.00e0}, below {ellipticity:0.00e0} at {result.Settings.Distance:G4} kpc"));
        }

        if (result.SpinDownLimit is { } limit)
        {
            yield return Line("SpinDownRatio", Invariant($"{result.SpinDownRatio:G3} (the spin-down limit is {limit:0.00e0})"));
        }

        yield return "";
        yield return $"{"Summary",-13} {"Median",12} {"Lower90",12} {"Upper90",12} {"StandardDeviation",18}";
        foreach (var row in result.Summary)
        {
            string Cell(double value) => Numbers(value, row.Name == nameof(result.H0) ? Strain : "F4");
            yield return $"{row.Name,-13} {Cell(row.Median),12} {Cell(row.Lower90),12} {Cell(row.Upper90),12} {Cell(row.StandardDeviation),18}";
        }
    }

    public static IEnumerable<string> Heterodyne(SftData data)
    {
        if (data.Heterodyne is { } heterodyne)
        {
            var samples = data.Series.Sum(series => series.Blocks!.Samples.Count);
            yield return Line("Heterodyne", Invariant($"{Numbers(heterodyne.Candidate.ToString())}, searchable to {heterodyne.HalfBand:G3} Hz each side"));
            yield return Line("Samples", Invariant($"{samples} of {heterodyne.SampleInterval} s; {heterodyne.OutlierCount} outliers were left out"));
        }
    }
}
