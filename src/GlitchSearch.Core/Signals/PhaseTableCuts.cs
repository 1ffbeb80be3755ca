namespace GlitchSearch.Signals;

/// <summary>Makes a table of phases shorter.</summary>
internal static class PhaseTableCuts
{
    /// <summary>The points that give the phase between two GPS times; the table itself where those are all.</summary>
    public static PhaseTable Within(this PhaseTable table, double from, double to)
    {
        var first = Math.Clamp(table.Times.Count(time => time <= from) - 1, 0, table.Times.Count - 2);
        var last = Math.Clamp(table.Times.Count(time => time < to), first + 1, table.Times.Count - 1);
        return last - first + 1 == table.Times.Count
            ? table
            : new([.. table.Times.Span()[first..(last + 1)]], [.. table.Cycles.Span()[first..(last + 1)]]);
    }

    /// <summary>
    /// Some of the points, and the most cycles by which the line through them is off (Douglas and Peucker 1973). Points are added,
    /// the furthest off first, until there are so many or none is off by more than the tolerance.
    /// </summary>
    public static (PhaseTable Table, double Error) Thinned(this PhaseTable table, int mostPoints, double tolerance = 0)
    {
        if (tolerance == 0 && table.Times.Count <= mostPoints)
        {
            return (table, 0);
        }

        List<int> kept = [0, table.Times.Count - 1];
        PriorityQueue<(int From, int Worst, int To), double> chords = new();
        void AddChord(int from, int to)
        {
            var (worst, error) = Furthest(table, from, to);
            chords.Enqueue((from, worst, to), -error);
        }

        AddChord(0, table.Times.Count - 1);
        double least;
        while (chords.TryDequeue(out var chord, out least) && -least > tolerance && kept.Count < mostPoints)
        {
            kept.Add(chord.Worst);
            AddChord(chord.From, chord.Worst);
            AddChord(chord.Worst, chord.To);
        }

        kept.Sort();
        return (new(kept.ConvertAll(i => table.Times[i]), kept.ConvertAll(i => table.Cycles[i])), -least);
    }

    private static (int Index, double Error) Furthest(PhaseTable table, int from, int to)
    {
        ReadOnlySpan<double> times = table.Times.Span(), cycles = table.Cycles.Span();
        var slope = (cycles[to] - cycles[from]) / (times[to] - times[from]);
        (int Index, double Error) worst = (from, 0);
        for (var i = from + 1; i < to; i++)
        {
            var error = Math.Abs(cycles[i] - cycles[from] - slope * (times[i] - times[from]));
            worst = error > worst.Error ? (i, error) : worst;
        }

        return worst;
    }
}
