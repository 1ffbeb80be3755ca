namespace GlitchSearch.Statistics;

/// <summary>A range of real numbers, ends included.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public Interval(double value)
        : this(value, value)
    {
    }

    public double Width => High - Low;

    public double Middle => Low + Width / 2;

    /// <summary>The end that is further from zero.</summary>
    public double Largest => Math.Abs(Low) > Math.Abs(High) ? Low : High;

    public static Interval operator -(Interval x, Interval y) => new(x.Low - y.High, x.High - y.Low);

    public static Interval operator +(Interval x, Interval y) => new(x.Low + y.Low, x.High + y.High);

    public static Interval operator *(Interval x, Interval y)
    {
        double a = x.Low * y.Low, b = x.Low * y.High, c = x.High * y.Low, d = x.High * y.High;
        return new(double.MinNative(double.MinNative(a, b), double.MinNative(c, d)), double.MaxNative(double.MaxNative(a, b), double.MaxNative(c, d)));
    }

    public Interval Union(Interval other) => new(double.MinNative(Low, other.Low), double.MaxNative(High, other.High));
}
