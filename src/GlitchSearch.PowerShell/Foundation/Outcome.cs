namespace GlitchSearch.PowerShell;

/// <summary>A value, or the bad input that stood in its way, kept until its turn comes in a list.</summary>
internal sealed class Outcome<T>(T? value, InputException? failure)
{
    /// <summary>The value; throws the failure where there is one.</summary>
    public T Value => failure is null ? value! : throw new InputException(failure.Message, failure);
}

internal static class Outcome
{
    public static Outcome<T> Of<T>(Func<T> work)
    {
        try
        {
            return new(work(), null);
        }
        catch (InputException failure)
        {
            return new(default, failure);
        }
    }
}
