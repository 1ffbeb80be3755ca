namespace GlitchSearch.Astronomy;

/// <summary>
/// Tables of the Earth and the Sun at equal steps, as LALSuite ships them. An entry is ten numbers: the GPS time, then
/// position, velocity and acceleration in light-seconds and seconds.
/// </summary>
internal sealed class TabulatedEphemeris : Ephemeris
{
    public const int EntryLength = 10;

    /// <summary>Takes over the arrays, which must not change afterwards.</summary>
    public TabulatedEphemeris(string name, double[] earth, double[] sun)
    {
        if ((Fault(earth) ?? Fault(sun)) is { } fault)
        {
            throw new InputException($"The ephemeris {name} is damaged: {fault}. Import the tables again.");
        }

        (Name, Earth, Sun) = (name, earth, sun);
        (StartTime, EndTime) = (Math.Max(earth[0], sun[0]), Math.Min(earth[^EntryLength], sun[^EntryLength]));
        if (StartTime >= EndTime)
        {
            throw new InputException($"The Earth and Sun tables of {name} have no time in common. Give two tables for the same years.");
        }
    }

    public override string Name { get; }

    public override double StartTime { get; }

    public override double EndTime { get; }

    internal double[] Earth { get; }

    internal double[] Sun { get; }

    /// <summary>The files of the two tables, where they are known.</summary>
    internal IReadOnlyList<string> Files { get; init; } = [];

    /// <summary>What is wrong with a table, or null.</summary>
    internal static string? Fault(double[] table)
    {
        if (table.Length < 2 * EntryLength || table.Length % EntryLength != 0 || !table.All(double.IsFinite))
        {
            return "a table needs two or more entries of ten finite numbers";
        }

        var step = table[EntryLength] - table[0];
        if (step is < 1 or > 1e6 || table[0] < -1e10 || table[^EntryLength] > 1e10)
        {
            return Invariant($"its times start at GPS {table[0]} with a step of {step} s");
        }

        for (var at = EntryLength; at < table.Length; at += EntryLength)
        {
            if (Math.Abs(table[at] - table[0] - at / EntryLength * step) > 1e-3)
            {
                return Invariant($"the entry at GPS {table[at]} is not {step} s after the one before");
            }

            // Neighbours extrapolate to the same point, up to the term in the Earth's jerk of about 5e-18 light-seconds/s^3.
            var gap = Extrapolate(table, at, -step / 2).Position - Extrapolate(table, at - EntryLength, step / 2).Position;
            if (!(gap.Length < 1e-5 + 1e-18 * step * step * step))
            {
                return Invariant($"the position jumps by {gap.Length:G2} light-seconds before GPS {table[at]}");
            }
        }

        return null;
    }

    // The tables are indexed by GPS time, so the Einstein delay is already in them.
    internal override (Motion Earth, Motion Sun) At(double gps, double einsteinDelay) => (Nearest(Earth, gps), Nearest(Sun, gps));

    private static Motion Nearest(double[] table, double gps)
    {
        var at = EntryLength * (int)Math.Clamp(Math.Round((gps - table[0]) / (table[EntryLength] - table[0])), 0, table.Length / EntryLength - 1);
        return Extrapolate(table, at, gps - table[at]);
    }

    private static Motion Extrapolate(double[] table, int at, double dt)
    {
        Vector3D Triple(int first) => new(table[at + first], table[at + first + 1], table[at + first + 2]);
        return new(Triple(1) + dt * Triple(4) + dt * dt / 2 * Triple(7), Triple(4) + dt * Triple(7));
    }
}
