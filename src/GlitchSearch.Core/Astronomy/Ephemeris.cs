namespace GlitchSearch.Astronomy;

/// <summary>The motion of the Earth and the Sun about the solar-system barycentre.</summary>
public abstract class Ephemeris
{
    private protected Ephemeris()
    {
    }

    /// <summary>The embedded JPL DE405 ephemeris, late 1999 to early 2050.</summary>
    public static Ephemeris De405 => De405Ephemeris.Instance;

    /// <summary>The name shown in messages.</summary>
    public abstract string Name { get; }

    /// <summary>The first GPS time covered, included.</summary>
    public abstract double StartTime { get; }

    /// <summary>The last GPS time covered, included.</summary>
    public abstract double EndTime { get; }

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>Both bodies at a covered GPS time; <paramref name="einsteinDelay"/> is TDB - TT then.</summary>
    internal abstract (Motion Earth, Motion Sun) At(double gps, double einsteinDelay);

    /// <summary>Refuses a time that the ephemeris does not cover.</summary>
    internal void Require(double gps, string name)
    {
        if (gps >= StartTime && gps <= EndTime)
        {
            return;
        }

        var fix = gps is > 4e4 and < 1e5 ? "It looks like an MJD; give GPS seconds or a date." : "Give a time in that span, or other ephemeris tables.";
        throw new InputException(Invariant(
            $"{name} is GPS {gps}, outside the ephemeris {Name}, which covers GPS {StartTime:F0} to {EndTime:F0} ({GpsTime.ToUtc(StartTime):yyyy-MM-dd} to {GpsTime.ToUtc(EndTime):yyyy-MM-dd}). {fix}"));
    }
}

/// <summary>A position in light-seconds and a velocity in units of c, in equatorial J2000 axes.</summary>
internal readonly record struct Motion(Vector3D Position, Vector3D Velocity);
