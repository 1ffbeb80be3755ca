namespace GlitchSearch;

/// <summary>A value or file that cannot be used. The message names the parameter or file, the cause and the fix.</summary>
public sealed class InputException : Exception
{
    /// <summary>Creates the error with its full message.</summary>
    public InputException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }

    internal static void RequireFinite(double value, string name)
    {
        if (!double.IsFinite(value))
        {
            throw new InputException(Invariant($"{name} is {value}. Give a finite number."));
        }
    }

    /// <summary>The values are named by a prefix and their index, as F0, F1, ... are.</summary>
    internal static void RequireFinite(ReadOnlySpan<double> values, string prefix)
    {
        for (var k = 0; k < values.Length; k++)
        {
            if (!double.IsFinite(values[k]))
            {
                RequireFinite(values[k], Invariant($"{prefix}{k}"));
            }
        }
    }

    internal static void RequirePositive(double value, string name)
    {
        if (!(value > 0) || !double.IsFinite(value))
        {
            throw new InputException(Invariant($"{name} is {value}. Give a finite number above zero."));
        }
    }

    internal static void RequireBetween(double value, double least, double most, string name)
    {
        if (!(value >= least && value <= most))
        {
            throw new InputException(Invariant($"{name} is {value}. Give a value from {least} to {most}."));
        }
    }
}
