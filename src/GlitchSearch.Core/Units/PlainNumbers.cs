namespace GlitchSearch;

/// <summary>Reads numbers that have no unit to convert. <see cref="Quantity"/> says how errors are worded.</summary>
internal static class PlainNumbers
{
    /// <summary>A number, times the factor that its column states, as in h0 (1e-25). The rest of the column's unit is ignored.</summary>
    public static double Number(this NumberStyle style, string text, string unit) =>
        Quantity.Finite(style.Parse(Quantity.Tidy(text)) * Quantity.Of("1", unit).Factor);
}
