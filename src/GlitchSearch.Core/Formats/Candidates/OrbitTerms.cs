using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>A candidate's orbit, from LALSuite's parameters or those of the BT, DD and ELL1 timing models.</summary>
internal static class OrbitTerms
{
    /// <summary>The orbit, or null for an isolated star. <paramref name="binary"/> is the field that says that there is one.</summary>
    public static Orbit? Build(StatedValues stated, Field? binary)
    {
        // LALSuite and PyFstat write an isolated star as an orbit of no size.
        if (stated[Meaning.OrbitAsini] == 0)
        {
            return null;
        }

        var hasPart = stated.Values.Any(v => v.Key.Meaning is >= Meaning.OrbitAsini and <= Meaning.OrbitEps2 && v.Value != 0);
        if (!hasPart && binary is null)
        {
            return null;
        }

        var period = Period(stated);
        RequireWhole(stated, period, binary);
        var asini = stated[Meaning.OrbitAsini]!.Value;
        var (eccentricity, argp) = Shape(stated);
        var tp = Periapsis(stated, period!.Value, argp);
        return stated.Checked(() => new Orbit(asini, period.Value, tp, eccentricity, argp));
    }

    private static double? Period(StatedValues stated)
    {
        if (stated[Meaning.OrbitPeriod] is > 0 and var period)
        {
            return period;
        }

        if (stated[Meaning.OrbitFrequency] is not (> 0 and var frequency))
        {
            return null;
        }

        stated.Derive(new(Meaning.OrbitPeriod), new(Meaning.OrbitFrequency), 1 / (frequency * frequency));
        return 1 / frequency;
    }

    private static void RequireWhole(StatedValues stated, double? period, Field? binary)
    {
        List<string> missing = [];
        if (stated[Meaning.OrbitAsini] is null)
        {
            missing.Add("OrbitAsini (A1)");
        }

        if (period is null)
        {
            missing.Add("OrbitPeriod (PB)");
        }

        if (stated[Meaning.OrbitTp] is null && stated[Meaning.OrbitTasc] is null)
        {
            missing.Add("OrbitTp (T0) or OrbitTasc (TASC)");
        }

        if (missing.Count > 0)
        {
            var sign = binary is { } flag ? $" ({flag.Key.Text} {TextFile.Quote(flag.Text)})" : "";
            throw stated.Error($"the binary orbit{sign} lacks {string.Join(", and ", missing)}. Give the whole orbit, or none of it.");
        }
    }

    /// <summary>Catalogues can give an orbit both ways; ELL1's then has the digits, and the other is derived from it.</summary>
    private static bool IsEll1(StatedValues stated) =>
        (stated[Meaning.OrbitEps1] ?? stated[Meaning.OrbitEps2]) is not null
        && (stated[Meaning.OrbitTasc] is not null || stated[Meaning.OrbitEccentricity] is null);

    private static (double Eccentricity, double Argp) Shape(StatedValues stated)
    {
        if (!IsEll1(stated))
        {
            return (stated[Meaning.OrbitEccentricity] ?? 0, stated[Meaning.OrbitArgp] ?? 0);
        }

        var sine = stated[Meaning.OrbitEps1] ?? 0;
        var cosine = stated[Meaning.OrbitEps2] ?? 0;
        var argp = Math.Atan2(sine, cosine);

        // An error of the argument would have to move the time of periapsis with it, so only the eccentricity gets one.
        stated.Errors.Remove(new(Meaning.OrbitArgp));
        var error = double.Hypot(
            Math.Sin(argp) * stated.Errors.GetValueOrDefault(new(Meaning.OrbitEps1)),
            Math.Cos(argp) * stated.Errors.GetValueOrDefault(new(Meaning.OrbitEps2)));
        if (error > 0)
        {
            stated.Errors[new(Meaning.OrbitEccentricity)] = error;
        }

        return (double.Hypot(sine, cosine), argp < 0 ? argp + Math.Tau : argp);
    }

    private static double Periapsis(StatedValues stated, double period, double argp)
    {
        if (stated[Meaning.OrbitTasc] is not { } node)
        {
            return stated[Meaning.OrbitTp]!.Value;
        }

        // The node is where the mean anomaly is minus the argument of periapsis (Lange et al. 2001).
        var fromNode = node + period * argp / Math.Tau;
        if (stated[Meaning.OrbitTp] is not { } tp || IsEll1(stated))
        {
            stated.Derive(new(Meaning.OrbitTp), new(Meaning.OrbitTasc), 1);
            return fromNode;
        }

        return Math.Abs(Math.IEEERemainder(tp - fromNode, period)) < 0.01 * period
            ? tp
            : throw stated.Error("OrbitTp (T0) and OrbitTasc (TASC) describe different orbits. Keep one of the two.");
    }
}
