namespace GlitchSearch.Searches;

/// <summary>Scans the units from <paramref name="from"/> up to, and without, <paramref name="to"/>. It serves one thread.</summary>
internal delegate void GridWorker(long from, long to);

/// <summary>One way to evaluate every point of a grid, cut into numbered units whose results do not depend on one another.</summary>
internal abstract class GridScan
{
    /// <summary>Tells this scan's checkpoints from those of scans that count other units.</summary>
    public abstract string Key { get; }

    public abstract long UnitCount { get; }

    /// <summary>The rough time of one unit.</summary>
    public abstract double UnitNanoseconds { get; }

    /// <summary>The fastest scan that suits a grid.</summary>
    public static GridScan Fastest(SearchModel model, GridShape shape)
    {
        GridScan?[] scans = [new PointScan(model, shape), EpochScan.For(model, shape), FrequencyScan.For(model, shape)];
        return scans.OfType<GridScan>().MinBy(scan => scan.UnitCount * scan.UnitNanoseconds)!;
    }

    public abstract GridWorker CreateWorker(GridMaxima maxima);

    /// <summary>The maxima of the whole grid, from the checkpoint if there is one.</summary>
    public GridMaxima Run(SearchModel model, GridShape shape, RunContext context)
    {
        var total = new GridMaxima(shape);
        var done = new long[1];
        string CheckpointKey() => Invariant($"{Key} {model.Key} {string.Join(' ', shape.Counts)}");
        if (context.Checkpoints?.Load(CheckpointKey()) is { } saved)
        {
            StateBytes.Unpack(saved, [done, .. total.State]);
        }

        // The first thread adds straight to the total.
        var workers = new (GridWorker Scan, GridMaxima Maxima)?[context.ThreadCount];
        (GridWorker, GridMaxima) Create(GridMaxima maxima) => (CreateWorker(maxima), maxima);

        var perTask = (int)Math.Clamp(3e6 / UnitNanoseconds, 1, 16384);

        // A checkpoint can be saved between rounds, which take each thread 0.3 s or an eighth of its work.
        var roundNanoseconds = Math.Min(3e8, UnitCount * UnitNanoseconds / context.ThreadCount / 8);
        var tasksPerRound = (long)Math.Clamp(roundNanoseconds / (perTask * UnitNanoseconds), 4, 100) * context.ThreadCount;
        while (done[0] < UnitCount)
        {
            var first = done[0];
            var count = Math.Min(UnitCount - first, tasksPerRound * perTask);
            var threads = 0;
            GridWorker NextWorker()
            {
                var thread = Interlocked.Increment(ref threads) - 1;
                return (workers[thread] ??= Create(thread == 0 ? total : new(shape))).Scan;
            }

            context.For((int)((count + perTask - 1) / perTask), NextWorker, (task, scan) =>
            {
                var from = first + (long)task * perTask;
                context.Report("Searching the grid", (double)from / UnitCount);
                scan(from, Math.Min(first + count, from + perTask));
            });
            done[0] += count;
            var isDue = context.Checkpoints is { IsDue: true };
            for (var thread = 1; thread < workers.Length && (isDue || done[0] == UnitCount); thread++)
            {
                if (workers[thread] is { } worker)
                {
                    total.Merge(worker.Maxima);
                }
            }

            if (isDue)
            {
                context.Checkpoints!.Save(CheckpointKey(), StateBytes.Pack([done, .. total.State]));
            }
        }

        return total;
    }
}
