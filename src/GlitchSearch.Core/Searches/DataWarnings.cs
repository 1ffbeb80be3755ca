using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>What every analysis says when the data suits its templates badly.</summary>
internal static class DataWarnings
{
    public static List<string> For(WhitenedData whitened, TemplateBounds bounds, bool noiseIsAssumed)
    {
        var data = whitened.Layout.Data;
        List<string> warnings = [];
        if (whitened.UnusableCount > 0)
        {
            warnings.Add(Invariant(
                $"{whitened.UnusableCount} of {data.SftCount} SFTs are zero or not a number in this band and were left out."));
        }

        if (!noiseIsAssumed && data.SqrtSn.Contains(0))
        {
            warnings.Add("The data has no noise, so the running median measures the signal itself and 2F means little. Give AssumeSqrtSn.");
        }

        var wrong = whitened.AssumedPowerRatios.Zip(data.Series).Where(p => p.First is > 2 or < 0.5 && !data.SqrtSn.Contains(0));
        foreach (var (ratio, series) in wrong)
        {
            warnings.Add(Invariant($"The noise of {series.Detector} measures about {Math.Sqrt(ratio):G2} times AssumeSqrtSn, ")
                + Invariant($"which scales 2F in noise by {ratio:G2}. ")
                + "Correct it (it is an amplitude, in strain per root hertz), or leave it out.");
        }

        if (SftLength.Warning(bounds, data) is { } tooLong)
        {
            warnings.Add(tooLong);
        }

        return warnings;
    }
}
