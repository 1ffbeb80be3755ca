using System.Runtime.CompilerServices;

namespace GlitchSearch.Sampling;

/// <summary>
/// A parallel-tempered ensemble sampler (Foreman-Mackey et al. 2013; Vousden, Farr and Mandel 2016). In each half step, one
/// half of the walkers moves against the other, and then each walker offers to swap with its namesake one temperature up.
/// Every walker has its own random stream, so the chain does not depend on how walkers are shared between threads.
/// </summary>
internal sealed class TemperedEnsemble
{
    // Less work than this between two meetings of the threads does not pay for the meeting.
    private const double LeastNanosecondsPerPart = 8000;

    private readonly ITarget _target;
    private readonly StudentMixture? _guide;
    private readonly double[] _betas;
    private readonly int _walkers, _dimension;
    private readonly Population _current;
    private readonly RandomStream[] _streams;

    // Per walker: accepted moves of the coldest chain, then accepted swaps above each temperature.
    private readonly int[] _accepted;
    private readonly int[] _done = [0];

    /// <summary>Starts from <paramref name="start"/>, which holds the walkers of each temperature in turn, coldest first.</summary>
    public TemperedEnsemble(ITarget target, Population start, double[] betas, int steps, StudentMixture? guide, long seed)
    {
        _target = target;
        _current = start;
        _betas = betas;
        _guide = guide;
        _walkers = start.Count / betas.Length;
        _dimension = start.Dimension;
        Steps = steps;
        _streams = [.. Enumerable.Range(0, _walkers).Select(w => new RandomStream(seed, w))];
        _accepted = new int[_walkers * betas.Length];
    }

    public int Steps { get; }

    /// <summary>
    /// For each coordinate, then for the log-likelihood: the coldest walkers after each step, at [step * walkers + walker].
    /// </summary>
    public double[][] Chain { get; private set; } = [];

    /// <summary>The acceptance of the coldest chain, then that of swaps between each pair of temperatures.</summary>
    public double[] Acceptance =>
        [.. _betas.Select((_, t) => Enumerable.Range(0, _walkers).Sum(w => (double)_accepted[w * _betas.Length + t]) / Steps / _walkers)];

    /// <summary>Runs every step, from the checkpoint under <paramref name="key"/> if there is one.</summary>
    public void Run(RunContext context, Func<string> key)
    {
        Chain = new double[_dimension + 1][];
        context.For(Chain.Length, k => Chain[k] = new double[Steps * _walkers]);
        if (context.Checkpoints?.Load(key()) is { } saved)
        {
            StateBytes.Unpack(saved, State());
        }

        var halfStep = _target.Nanoseconds * _betas.Length * _walkers / 2;
        var threads = Math.Min(context.ThreadCount, Environment.ProcessorCount);
        var parts = (int)Math.Clamp(halfStep / LeastNanosecondsPerPart, 1, Math.Min(threads, _walkers / 2));
        var workers = new Worker?[parts];
        var stepsPerRound = (int)Math.Clamp(2e7 / halfStep, 1, 250);
        while (_done[0] < Steps)
        {
            context.Report("Sampling", (double)_done[0] / Steps);
            var first = _done[0];
            var count = Math.Min(stepsPerRound, Steps - _done[0]);
            Lockstep.Run(context, 2 * count, parts, (phase, part, thread) =>
            {
                // A thread makes its own scratch, which so lies apart from that of the others.
                var worker = workers[thread] ??= new(_target, _guide, _walkers);
                Advance(worker, first + phase / 2, phase % 2, part, parts);
            });
            _done[0] += count;
            if (context.Checkpoints is { IsDue: true } store)
            {
                store.Save(key(), StateBytes.Pack(State()));
            }
        }
    }

    private Array[] State() => [_done, _current.Points, _current.LnLikelihoods, _streams, _accepted, .. Chain];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(Worker worker, int step, int side, int part, int parts)
    {
        var half = _walkers / 2;
        var (first, count, otherFirst) = side == 0 ? (0, half, half) : (half, _walkers - half, 0);
        var from = first + count * part / parts;
        var to = first + count * (part + 1) / parts;
        var others = worker.Others.AsSpan(0, (_walkers - count) * _dimension);
        for (var t = _betas.Length - 1; t >= 0; t--)
        {
            // One sweep fetches what other threads wrote far sooner than scattered reads would.
            _current.Points.AsSpan((t * _walkers + otherFirst) * _dimension, others.Length).CopyTo(others);
            Move(worker, others, t, from, to);
            if (t + 1 < _betas.Length)
            {
                OfferSwaps(t, from, to);
            }
        }

        _current.LnLikelihoods.AsSpan(from..to).CopyTo(Chain[_dimension].AsSpan(step * _walkers + from));
        for (var k = 0; k < _dimension; k++)
        {
            var column = Chain[k].AsSpan(step * _walkers, _walkers);
            for (var w = from; w < to; w++)
            {
                column[w] = _current.Points[w * _dimension + k];
            }
        }
    }

    // One Metropolis step of each walker. All propose before any is judged, as likelihoods cost less together than one by one.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(Worker worker, ReadOnlySpan<double> others, int t, int from, int to)
    {
        var beta = _betas[t];
        var proposals = worker.Proposals;
        var count = 0;
        for (var w = from; w < to; w++)
        {
            if (worker.Metropolis.Propose(_current[t * _walkers + w], others, beta, proposals[count], ref _streams[w], out var needed))
            {
                worker.Pending[count++] = (w, needed);
            }
        }

        worker.Likelihood.Evaluate(proposals, count);
        for (var i = 0; i < count; i++)
        {
            var (w, needed) = worker.Pending[i];
            var proposed = proposals.LnLikelihoods[i];
            if (proposed > double.NegativeInfinity && beta * (proposed - _current.LnLikelihoods[t * _walkers + w]) >= needed)
            {
                _current.Set(t * _walkers + w, proposals, i);
                _accepted[w * _betas.Length] += t == 0 ? 1 : 0;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void OfferSwaps(int t, int from, int to)
    {
        var lnL = _current.LnLikelihoods;
        for (var w = from; w < to; w++)
        {
            var own = t * _walkers + w;
            var hotter = own + _walkers;
            if (AcceptsSwap((_betas[t] - _betas[t + 1]) * (lnL[hotter] - lnL[own]), ref _streams[w]))
            {
                Swap(_current[own], _current[hotter]);
                (lnL[own], lnL[hotter]) = (lnL[hotter], lnL[own]);
                _accepted[w * _betas.Length + t + 1]++;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AcceptsSwap(double lnRatio, ref RandomStream random) => lnRatio >= 0 || random.NextDouble() < Math.Exp(lnRatio);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Swap(Span<double> x, Span<double> y)
    {
        for (var i = 0; i < x.Length; i++)
        {
            (x[i], y[i]) = (y[i], x[i]);
        }
    }

    /// <summary>One thread's likelihood, and its scratch for half of the walkers of one temperature.</summary>
    private sealed class Worker
    {
        public Worker(ITarget target, StudentMixture? guide, int walkers)
        {
            var half = (walkers + 1) / 2;
            Likelihood = target.CreateLikelihood();
            Metropolis = new(Likelihood, target.Dimension, guide);
            Others = new double[half * target.Dimension];
            Proposals = new(half, target.Dimension);
            Pending = new (int, double)[half];
        }

        public ILikelihood Likelihood { get; }

        public Metropolis Metropolis { get; }

        public double[] Others { get; }

        public Population Proposals { get; }

        /// <summary>For each proposal: whose it is, and the gain that it needs.</summary>
        public (int Walker, double Needed)[] Pending { get; }
    }
}
