using System.Runtime.CompilerServices;

namespace GlitchSearch.Astronomy;

/// <summary>A Cartesian vector in double precision.</summary>
internal readonly record struct Vector3D(double X, double Y, double Z)
{
    public double Length => Math.Sqrt(Dot(this));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D operator +(Vector3D a, Vector3D b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D operator -(Vector3D a, Vector3D b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D operator *(double s, Vector3D a) => new(s * a.X, s * a.Y, s * a.Z);

    public double Dot(Vector3D other) => X * other.X + Y * other.Y + Z * other.Z;
}

/// <summary>A symmetric 3 by 3 tensor.</summary>
internal readonly record struct SymmetricTensor(double XX, double XY, double XZ, double YY, double YZ, double ZZ)
{
    /// <summary>(u v + v u) / 2.</summary>
    public static SymmetricTensor Outer(Vector3D u, Vector3D v) => new(
        u.X * v.X, (u.X * v.Y + u.Y * v.X) / 2, (u.X * v.Z + u.Z * v.X) / 2, u.Y * v.Y, (u.Y * v.Z + u.Z * v.Y) / 2, u.Z * v.Z);

    public static SymmetricTensor operator -(SymmetricTensor a, SymmetricTensor b) =>
        new(a.XX - b.XX, a.XY - b.XY, a.XZ - b.XZ, a.YY - b.YY, a.YZ - b.YZ, a.ZZ - b.ZZ);

    /// <summary>The sum over all nine products of components.</summary>
    public double Contract(in SymmetricTensor o) => XX * o.XX + YY * o.YY + ZZ * o.ZZ + 2 * (XY * o.XY + XZ * o.XZ + YZ * o.YZ);

    /// <summary>The tensor turned about z by the angle with this sine and cosine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SymmetricTensor TurnAboutZ(double sin, double cos) => new(
        cos * cos * XX - 2 * sin * cos * XY + sin * sin * YY,
        sin * cos * (XX - YY) + (cos * cos - sin * sin) * XY,
        cos * XZ - sin * YZ,
        sin * sin * XX + 2 * sin * cos * XY + cos * cos * YY,
        sin * XZ + cos * YZ,
        ZZ);
}
