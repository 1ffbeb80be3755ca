namespace GlitchSearch.Formats;

/// <summary>The warnings for a candidate without spin-down, sky or reference time, which a column of unknown name may hold.</summary>
internal static class MissingValues
{
    private const int MostNames = 12;

    public static IEnumerable<string> Warnings(StatedValues stated, bool hasReferenceTime, List<string> unused)
    {
        if (stated[Meaning.Spin, 1] is null)
        {
            yield return $"The file gives no F1, so the spin-down is taken to be zero.{Hint(unused, "F1")}";
        }

        if (stated[Meaning.Alpha] is null || stated[Meaning.Delta] is null)
        {
            yield return $"The file gives no sky position, so a search needs -Alpha and -Delta.{Hint(unused, "Alpha or Delta")}";
        }

        if (!hasReferenceTime)
        {
            yield return "The file gives no reference time, so the spins are taken to hold at the middle of the data. "
                + $"Give -ReferenceTime if they do not.{Hint(unused, "ReferenceTime")}";
        }
    }

    /// <summary>The first few of many names, for a message.</summary>
    public static string List(IEnumerable<string> names)
    {
        var distinct = names.Distinct().Take(MostNames + 1).ToArray();
        return string.Join(", ", distinct.Take(MostNames)) + (distinct.Length > MostNames ? ", ..." : "");
    }

    private static string Hint(List<string> unused, string name) =>
        unused.Count == 0 ? "" : $" Not used: {List(unused.Select(TextFile.Quote))}. If one of these holds it, rename it to {name}.";
}
