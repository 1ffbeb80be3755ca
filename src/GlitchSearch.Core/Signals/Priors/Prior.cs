using MathNet.Numerics;

namespace GlitchSearch.Sampling;

/// <summary>The families of <see cref="Prior"/>.</summary>
public enum PriorKind
{
    /// <summary>One value.</summary>
    Fixed,

    /// <summary>Uniform between two bounds.</summary>
    Uniform,

    /// <summary>Uniform in the logarithm between two bounds of one sign.</summary>
    LogUniform,

    /// <summary>Normal, cut at six standard deviations.</summary>
    Normal,

    /// <summary>One side of a normal, cut likewise.</summary>
    HalfNormal,

    /// <summary>The frequency jumps of radio pulsars, doubled for the wave, between two bounds.</summary>
    GlitchPopulation,
}

/// <summary>A normalised distribution of one parameter on a finite range, ends included.</summary>
public sealed record Prior
{
    // A search must know every frequency it may reach, so normal tails end here; 2e-9 of the mass is lost.
    private const double Cut = 6;

    private readonly double _below, _inside;

    /// <summary>Creates a prior from its family and the two numbers that the family's factory method takes.</summary>
    internal Prior(PriorKind kind, double first, double second)
    {
        InputException.RequireFinite(first, $"The first value of the {kind} prior");
        InputException.RequireFinite(second, $"The second value of the {kind} prior");
        Kind = kind;
        First = first;
        Second = second;
        (Minimum, Maximum) = kind switch
        {
            PriorKind.Fixed => (first, first),
            PriorKind.Normal => (first - Cut * second, first + Cut * second),
            PriorKind.HalfNormal => (first + Cut * Math.Min(second, 0), first + Cut * Math.Max(second, 0)),
            _ => (first, second),
        };
        var fault = kind switch
        {
            PriorKind.Fixed => null,
            _ when !Enum.IsDefined(kind) => "is of no known kind. Give one of the families of PriorKind",
            PriorKind.Normal or PriorKind.HalfNormal when !(Maximum > Minimum) =>
                "has no positive width. Give a standard deviation above zero",
            _ when !(Maximum > Minimum) => "is reversed or empty. Give the lower bound first",
            PriorKind.LogUniform when Math.Sign(first) * Math.Sign(second) <= 0 => "includes zero. Give two bounds of the same sign",
            PriorKind.GlitchPopulation when first <= 0 => "includes zero. Give two positive bounds",
            _ => null,
        };
        if (fault is null && kind != PriorKind.Fixed)
        {
            _below = Shape(Minimum);
            _inside = Shape(Maximum) - _below;
            fault = Math.Abs(_inside) > 0 && double.IsFinite(_inside) ? null : "holds no probability. Give other bounds";
        }

        if (fault is not null)
        {
            throw new InputException($"The prior {this} {fault}.");
        }
    }

    private Prior(Prior whole, double minimum, double maximum)
    {
        Kind = whole.Kind;
        First = whole.First;
        Second = whole.Second;
        Minimum = minimum;
        Maximum = maximum;
        _below = Shape(minimum);
        _inside = Shape(maximum) - _below;
        if (!(maximum > minimum && Math.Abs(_inside) > 0))
        {
            throw new InputException(Invariant(
                $"The prior {whole} holds no probability between {minimum} and {maximum}. Give other values."));
        }
    }

    /// <summary>The family.</summary>
    public PriorKind Kind { get; }

    /// <summary>The value, the lower bound, or the centre.</summary>
    public double First { get; }

    /// <summary>The value again, the upper bound, or the standard deviation.</summary>
    public double Second { get; }

    /// <summary>The least possible value.</summary>
    public double Minimum { get; }

    /// <summary>The greatest possible value.</summary>
    public double Maximum { get; }

    /// <summary>True for a single value.</summary>
    public bool IsFixed => Kind == PriorKind.Fixed;

    internal double Width => Maximum - Minimum;

    internal double Middle => Minimum + Width / 2;

    /// <summary>A parameter that does not vary.</summary>
    public static Prior Fixed(double value) => new(PriorKind.Fixed, value, value);

    /// <summary>Uniform between two bounds.</summary>
    public static Prior Uniform(double minimum, double maximum) => new(PriorKind.Uniform, minimum, maximum);

    /// <summary>Uniform in the logarithm of the size, between two bounds of one sign.</summary>
    public static Prior LogUniform(double minimum, double maximum) => new(PriorKind.LogUniform, minimum, maximum);

    /// <summary>Normal about a mean.</summary>
    public static Prior Normal(double mean, double standardDeviation) => new(PriorKind.Normal, mean, standardDeviation);

    /// <summary>The side of a normal above its centre, or below it for a negative <paramref name="scale"/>.</summary>
    public static Prior HalfNormal(double centre, double scale) => new(PriorKind.HalfNormal, centre, scale);

    /// <summary>Jumps in the wave's frequency, in Hz, as the radio pulsars show them.</summary>
    public static Prior GlitchPopulation(double minimum = 1e-14, double maximum = 1e-3) =>
        new(PriorKind.GlitchPopulation, minimum, maximum);

    /// <summary>The probability density; for a fixed value, infinite there and zero elsewhere.</summary>
    public double Density(double x) => x < Minimum || x > Maximum ? 0 : Kind switch
    {
        PriorKind.Fixed => double.PositiveInfinity,
        PriorKind.Uniform => 1 / _inside,
        PriorKind.LogUniform => 1 / (x * _inside),
        PriorKind.GlitchPopulation => PulsarGlitchSizes.Density(x) / _inside,
        _ => MathNet.Numerics.Distributions.Normal.PDF(First, Math.Abs(Second), x) / _inside,
    };

    /// <summary>The probability of a value up to and including <paramref name="x"/>.</summary>
    public double Cumulative(double x) => x >= Maximum ? 1 : x <= Minimum ? 0 : Math.Clamp((Shape(x) - _below) / _inside, 0, 1);

    /// <summary>The value below which lies the fraction <paramref name="probability"/> of the prior.</summary>
    public double Quantile(double probability)
    {
        var shape = _below + probability * _inside;
        var x = Kind switch
        {
            PriorKind.Fixed => First,
            PriorKind.Uniform => Minimum + shape,
            PriorKind.LogUniform => First * Math.Exp(shape),
            PriorKind.GlitchPopulation => PulsarGlitchSizes.Quantile(shape),
            _ => First - Math.Abs(Second) * Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * shape),
        };
        return Math.Clamp(x, Minimum, Maximum);
    }

    /// <summary>Draws values reproducibly.</summary>
    public double[] Sample(int count, long seed)
    {
        InputException.RequireBetween(count, 0, Limits.StoredSamples, "Count");
        var random = new RandomStream(seed);
        return [.. Enumerable.Range(0, count).Select(_ => Quantile(random.NextDouble()))];
    }

    /// <inheritdoc/>
    public override string ToString() => IsFixed ? Invariant($"{First}") : Invariant($"{Kind}({First}, {Second})");

    /// <summary>The same prior moved along its axis. A logarithmic family keeps its kind between the moved bounds.</summary>
    internal Prior Shift(double offset) =>
        new(Kind, First + offset, Kind is PriorKind.Normal or PriorKind.HalfNormal ? Second : Second + offset);

    /// <summary>The same shape cut to part of its range, and normalised again.</summary>
    internal Prior Within(double minimum, double maximum) =>
        minimum <= Minimum && maximum >= Maximum ? this : new(this, Math.Max(minimum, Minimum), Math.Min(maximum, Maximum));

    // The cumulative distribution before it is cut to the range and normalised.
    private double Shape(double x) => Kind switch
    {
        PriorKind.Uniform => x - Minimum,
        PriorKind.LogUniform => Math.Log(x / First),
        PriorKind.GlitchPopulation => PulsarGlitchSizes.Cumulative(x),
        _ => MathNet.Numerics.Distributions.Normal.CDF(First, Math.Abs(Second), x),
    };
}
