namespace GlitchSearch.Statistics;

/// <summary>
/// One SIMD register of floats or doubles. The kernels are written once against this and compiled for 512, 256 and 128
/// bits; .NET's own Vector&lt;T&gt; stops at 256.
/// </summary>
internal interface IVector<TSelf, T>
    where TSelf : struct, IVector<TSelf, T>
{
    static abstract int Count { get; }

    /// <summary>0, 1, 2, ...</summary>
    static abstract TSelf Indices { get; }

    static abstract TSelf Of(T value);

    static abstract TSelf Load(ref T source, int offset);

    static abstract void Store(TSelf value, ref T target, int offset);

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator /(TSelf a, TSelf b);

    /// <summary>True if a &lt;= b in every lane.</summary>
    static abstract bool AllAtMost(TSelf a, TSelf b);

    /// <summary>a * b + c, fused where the processor can.</summary>
    static abstract TSelf MultiplyAdd(TSelf a, TSelf b, TSelf c);

    static abstract TSelf Min(TSelf a, TSelf b);

    static abstract TSelf Max(TSelf a, TSelf b);

    static abstract TSelf Abs(TSelf a);

    static abstract TSelf Floor(TSelf a);

    static abstract TSelf Round(TSelf a);

    /// <summary><paramref name="value"/> in the lanes where a &lt; b, else zero.</summary>
    static abstract TSelf WhereLess(TSelf a, TSelf b, TSelf value);

    /// <summary><paramref name="less"/> in the lanes where a &lt; b, else <paramref name="otherwise"/>.</summary>
    static abstract TSelf Select(TSelf a, TSelf b, TSelf less, TSelf otherwise);

    static abstract T Sum(TSelf a);

    /// <summary>The bits of each float, read as a whole number.</summary>
    static abstract TSelf Bits(TSelf a);

    /// <summary>The lower 16 bits of each float, read as the upper bits of another.</summary>
    static abstract TSelf LowerHalves(TSelf a);

    /// <summary>1 / a for floats, to 6e-5 or better.</summary>
    static abstract TSelf Reciprocal(TSelf a);

    /// <summary>Two registers of doubles as one of floats.</summary>
    static abstract TSelf Narrow<TWide>(TWide lower, TWide upper)
        where TWide : struct;

    /// <summary>One register of floats as two of doubles.</summary>
    static abstract (TSelf Lower, TSelf Upper) Widen<TNarrow>(TNarrow value)
        where TNarrow : struct;
}
