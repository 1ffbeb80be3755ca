namespace GlitchSearch.Signals;

/// <summary>A part of the wave's phase that is tabulated against time, such as timing noise. It is linear between its points.</summary>
public sealed record PhaseTable
{
    /// <summary>Makes a table from GPS times at the barycentre, in rising order, and the wave's cycles at each.</summary>
    public PhaseTable(IReadOnlyList<double> times, IReadOnlyList<double> cycles)
    {
        if (times.Count < 2 || times.Count != cycles.Count || times.Zip(times.Skip(1)).Any(pair => !(pair.First < pair.Second)))
        {
            throw new InputException("A table of phases needs at least two times in rising order, and one phase for each.");
        }

        (Times, Cycles) = (times.Freeze(), cycles.Freeze());
    }

    /// <summary>The GPS times at the barycentre.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The wave's phase in cycles at each time.</summary>
    public IReadOnlyList<double> Cycles { get; }

    /// <summary>The phase in cycles and its rate in Hz at a GPS time. Beyond the table the phase is that of its nearer end.</summary>
    public (double Cycles, double Frequency) At(double time)
    {
        if (time <= Times[0] || time >= Times[^1])
        {
            return (time <= Times[0] ? Cycles[0] : Cycles[^1], 0);
        }

        var (low, high) = (0, Times.Count - 1);
        while (high - low > 1)
        {
            var middle = (low + high) / 2;
            (low, high) = Times[middle] <= time ? (middle, high) : (low, middle);
        }

        var frequency = (Cycles[high] - Cycles[low]) / (Times[high] - Times[low]);
        return (Cycles[low] + frequency * (time - Times[low]), frequency);
    }
}
