namespace GlitchSearch.Formats;

/// <summary>The numbers that a file states for one candidate, in the units of its properties but before the doubling of spins.</summary>
/// <param name="file">The file.</param>
/// <param name="line">Where the candidate is in it, or 0.</param>
/// <param name="item">What names the candidate after that place in a message, or empty.</param>
internal sealed class StatedValues(TextFile file, int line, string item)
{
    public Dictionary<Slot, double> Values { get; } = [];

    public Dictionary<Slot, double> Errors { get; } = [];

    /// <summary>What a timing solution marks as fitted.</summary>
    public List<Slot> Fitted { get; } = [];

    public List<string> Warnings { get; } = [];

    public double? this[Meaning meaning, int order = 0, int glitch = Slot.NoGlitch] =>
        Values.TryGetValue(new(meaning, order, glitch), out var value) ? value : null;

    /// <summary>Passes the error and the fit flag of a stated parameter on to the one that is derived from it.</summary>
    public void Derive(Slot derived, Slot stated, double slope)
    {
        if (Errors.TryGetValue(stated, out var error))
        {
            Errors[derived] = Math.Abs(slope * error);
        }

        if (Fitted.Contains(stated))
        {
            Fitted.Add(derived);
        }
    }

    /// <summary>The Taylor terms of the spins or of one glitch's jumps.</summary>
    public double[] Terms(Meaning meaning, int glitch, int scale)
    {
        // LALSuite writes every order, and zeros at the end would only slow the search down.
        var count = Values
            .Where(v => v.Key.Meaning == meaning && v.Key.Glitch == glitch && (v.Value != 0 || v.Key.Order < 2))
            .Select(v => v.Key.Order + 1)
            .DefaultIfEmpty(0)
            .Max();
        return [.. Enumerable.Range(0, count).Select(order => scale * (this[meaning, order, glitch] ?? 0))];
    }

    /// <summary>Runs a constructor that checks its values, and adds the place in the file to its error.</summary>
    public T Checked<T>(Func<T> create)
    {
        try
        {
            return create();
        }
        catch (InputException e)
        {
            throw Error(e.Message);
        }
    }

    public InputException Error(string message, int? at = null) => new($"{file.Place(at ?? line)}{item}: {message}");
}
