using System.Globalization;
using GlitchSearch.Signals;
using MathNet.Numerics.Distributions;

namespace GlitchSearch.Searches;

/// <summary>The statistics of the rows of one search, and what noise alone would give.</summary>
internal sealed class RowStatistics
{
    private const double UsualTrials = 1e9;

    // Statistics that have mean 0 and deviation 1 in noise, and others by which lists without a 2F are ranked.
    private static readonly string[] Normalised = ["rho", "significance", "CR"];
    private static readonly string[] Others = ["log10BSGL", "log10BSGLtL", "log10BtSGLtL", "sum2F", "SNR", "statistic", "stat"];

    /// <param name="rows">The rows.</param>
    /// <param name="statistic">The column by which the user ranks them, or null.</param>
    /// <param name="segments">The number of segments over which a 2F is the mean.</param>
    /// <param name="trials">The number of templates, or null.</param>
    public RowStatistics(IReadOnlyList<Candidate> rows, string? statistic, int segments, double? trials)
    {
        var name = statistic ?? NameOf(rows[0]);
        var isTwoF = name is "" || name.Equals(nameof(Candidate.TwoF), StringComparison.OrdinalIgnoreCase) || name is "2F" or "mean2F";
        Ranks = [.. rows.Select(row => (isTwoF ? row.TwoF : Column(row, name)) ?? double.NegativeInfinity)];
        Unranked = Ranks.Count(double.IsNegativeInfinity);
        if (statistic is not null && Unranked == rows.Count)
        {
            throw new InputException($"Statistic is '{statistic}', but no candidate has a number of that name. "
                + $"Give one of {string.Join(", ", rows[0].Extra.Keys.Take(20).Prepend(nameof(Candidate.TwoF)))}.");
        }

        var hasTwoF = rows.All(row => row.TwoF is not null) || (isTwoF && Unranked < rows.Count);
        Powers = hasTwoF && !isTwoF ? [.. rows.Select(row => row.TwoF!.Value)] : Ranks;
        var weakest = Powers.Where(double.IsFinite).DefaultIfEmpty().Min();
        var deviations = -Normal.InvCDF(0, 1, 1 / Math.Max(2, trials ?? UsualTrials));
        if (hasTwoF)
        {
            // The cube root of a chi-squared variable is nearly normal (Wilson and Hilferty 1931).
            var variance = 2 / (9 * 4.0 * segments);
            (Mean, Deviation, Ceiling) = (4, Math.Sqrt(8.0 / segments), 4 * Math.Pow(1 - variance + deviations * Math.Sqrt(variance), 3));
        }
        else
        {
            var isNormalised = Normalised.Contains(name, StringComparer.OrdinalIgnoreCase);
            (Mean, Deviation, Ceiling) = isNormalised ? (0, 1, deviations) : (weakest, (double?)null, weakest);
        }

        Floor = Math.Min(weakest, Ceiling);
        KnowsNoise = Deviation is not null && trials is not null;
    }

    /// <summary>The statistic by which the rows are ranked; minus infinity for a row without it.</summary>
    public double[] Ranks { get; }

    /// <summary>The number of rows without it.</summary>
    public int Unranked { get; }

    /// <summary>A statistic that grows with a signal's power: 2F if the rows have it. The properties below are in its units.</summary>
    public double[] Powers { get; }

    /// <summary>The mean in noise; where that is not known, the weakest row.</summary>
    public double Mean { get; }

    /// <summary>The standard deviation in noise, or null.</summary>
    public double? Deviation { get; }

    /// <summary>What noise reaches once among all the templates of the search.</summary>
    public double Ceiling { get; }

    /// <summary>What a row needs of its own to belong in the list.</summary>
    public double Floor { get; }

    /// <summary>Whether <see cref="Ceiling"/> rests on a known statistic and a known number of templates.</summary>
    public bool KnowsNoise { get; }

    /// <summary>The rows' numbers, the loudest first. Equal ranks go by power, and then by their place in the list.</summary>
    public int[] Order()
    {
        int[] order = [.. Enumerable.Range(0, Ranks.Length)];
        Array.Sort(order, (a, b) => (Ranks[b], Powers[b], a).CompareTo((Ranks[a], Powers[a], b)));
        return order;
    }

    private static string NameOf(Candidate first) =>
        first.Search?.Statistic is { Length: > 0 } stated && first.Extra.ContainsKey(stated) ? stated
        : first.TwoF is not null ? ""
        : Normalised.Concat(Others).FirstOrDefault(first.Extra.ContainsKey) ?? "";

    private static double? Column(Candidate row, string name) =>
        double.TryParse(row.Extra.GetValueOrDefault(name), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value)
            ? value
            : null;
}
