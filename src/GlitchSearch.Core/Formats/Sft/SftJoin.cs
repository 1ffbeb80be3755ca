using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GlitchSearch.Formats;

/// <summary>Lays the files of one detector out as rows of time and columns of frequency, then fills them.</summary>
internal sealed class SftJoin
{
    // In order of their first bin, so that each row fills from its low end without holes.
    private readonly SftIndex[] _files;

    /// <summary>
    /// Finds the rows and the bins from <paramref name="first"/> to before <paramref name="end"/> that all of them have.
    /// </summary>
    public SftJoin(IEnumerable<SftIndex> files, long first, long end)
    {
        _files = [.. files.OrderBy(f => f.Header.FirstBin)];
        Times = _files.Length == 1 ? [.. _files[0].Times] : [.. _files.SelectMany(f => f.Times).Distinct().Order()];
        SftRows.RequireWithinLimits(Detector, Times.Length, 1);
        var last = new SftIndex?[Times.Length];
        (LowEdge, HighEdge) = (_files[0], _files.MaxBy(f => f.Header.EndBin)!);
        foreach (var file in _files)
        {
            var row = -1;
            foreach (var time in CollectionsMarshal.AsSpan(file.Times))
            {
                row = RowOf(time, row + 1);
                if (last[row] is not { } below)
                {
                    (LowEdge, last[row]) = (file, file);
                }
                else if (file.Header.FirstBin > below.Header.EndBin)
                {
                    throw Hole(below, file, time);
                }
                else if (file.Header.EndBin > below.Header.EndBin)
                {
                    last[row] = file;
                }
            }
        }

        foreach (var file in last)
        {
            HighEdge = file!.Header.EndBin < HighEdge.Header.EndBin ? file : HighEdge;
        }

        (First, End) = (Math.Max(first, LowEdge.Header.FirstBin), Math.Min(end, HighEdge.Header.EndBin));
    }

    public string Detector => _files[0].Detector;

    public double[] Times { get; }

    /// <summary>The first bin that every row has.</summary>
    public long First { get; }

    /// <summary>The bin after the last that every row has.</summary>
    public long End { get; }

    /// <summary>The file that sets <see cref="First"/>.</summary>
    public SftIndex LowEdge { get; }

    /// <summary>The file that sets <see cref="End"/>.</summary>
    public SftIndex HighEdge { get; }

    /// <summary>Reads <paramref name="count"/> bins of every row; <paramref name="advance"/> hears of the bytes read.</summary>
    public float[] Read(long first, int count, List<string> warnings, Action<long> advance)
    {
        var bins = GC.AllocateUninitializedArray<float>(Times.Length * 2 * count);
        var filled = new int[Times.Length];
        float[] copy = [];
        var (repeats, unreported) = (0, 0L);
        foreach (var file in _files)
        {
            var (from, to) =
                ((int)(Math.Max(first, file.Header.FirstBin) - first), (int)(Math.Min(first + count, file.Header.EndBin) - first));
            if (from >= to)
            {
                continue;
            }

            using var reader = new SftBlockReader(file.Path) { ReadAhead = !file.IsTrusted };
            for (int i = 0, row = -1; i < file.Times.Count; i++)
            {
                row = RowOf(file.Times[i], row + 1);
                var target = bins.AsSpan(2 * (row * count + from), 2 * (to - from));
                var known = 2 * (Math.Min(filled[row], to) - from);
                if (known > 0)
                {
                    copy = copy.Length < known ? new float[2 * count] : copy;
                    target[..known].CopyTo(copy);
                }

                reader.Read(file.Offsets[i], first + from, target, file.IsTrusted);
                if (known > 0 && !Agree(copy.AsSpan(0, known), target[..known]))
                {
                    throw Conflict(file, file.Times[i]);
                }

                repeats += filled[row] >= to ? 1 : 0;
                filled[row] = Math.Max(filled[row], to);
                if ((unreported += file.Header.BlockLength) > 1 << 22)
                {
                    advance(unreported);
                    unreported = 0;
                }
            }
        }

        advance(unreported);
        if (repeats > 0)
        {
            warnings.Add(Invariant($"{repeats} SFTs of {Detector} are duplicates of others; each was counted once."));
        }

        return bins;
    }

    /// <summary>Whether two sets of bins are the same but for rounding.</summary>
    private static bool Agree(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        if (a.SequenceEqual(b))
        {
            return true;
        }

        double difference = 0, power = 0;
        for (var i = 0; i < a.Length; i++)
        {
            difference += ((double)a[i] - b[i]) * ((double)a[i] - b[i]);
            power += (double)a[i] * a[i];
        }

        return difference <= 1e-10 * power;
    }

    private static InputException Hole(SftIndex below, SftIndex above, double time) => new(
        Invariant($"At GPS {time} there is a gap in frequency from {below.Header.EndBin / below.Header.Duration:0.######} to ")
            + Invariant($"{above.Header.FirstBin / above.Header.Duration:0.######} Hz, between '{below.Path}' and '{above.Path}'. ")
            + "Add the missing file, or select one band with MinFrequency and MaxFrequency.");

    private InputException Conflict(SftIndex file, double time)
    {
        var other = _files.First(f => f != file && f.Header.EndBin > file.Header.FirstBin && f.Times.BinarySearch(time) >= 0);
        return new(Invariant($"'{other.Path}' and '{file.Path}' both hold the SFT of {Detector} at GPS {time}, with different data. ")
            + "Give only one of them.");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int RowOf(double time, int guess) => Times[guess] == time ? guess : Array.BinarySearch(Times, time);
}
