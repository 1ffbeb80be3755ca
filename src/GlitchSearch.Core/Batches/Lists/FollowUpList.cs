using GlitchSearch.Data;
using GlitchSearch.Formats.Results;
using GlitchSearch.Searches;
using GlitchSearch.Statistics;
using GlitchSearch.Vetting;

namespace GlitchSearch.Batches;

/// <summary>
/// Follows up a list of candidates in one set of data: side by side, each band loaded once, and without repeating what a checkpoint
/// holds. One thread adds candidates and takes their outcomes, which come in the order of the list.
/// </summary>
internal sealed class FollowUpList : IDisposable
{
    /// <summary>Where bands must be loaded, so many candidates at a time are put in order of frequency.</summary>
    public const int Window = 1024;

    // How far each thread may run ahead of a slow candidate, whose outcome those after it must wait for.
    private const int Lookahead = 64;

    // What one follow-up may take for each SFT: 400 MB for a year of two detectors. It bounds how many run side by side.
    private const double BytesPerSft = 18e3;

    private readonly BandSource _source;
    private readonly DeferredBands _deferred;
    private readonly KnownSources _sources;
    private readonly RunContext _context;
    private readonly Lazy<string> _dataSum;
    private readonly WorkQueue<ListOutcome> _queue;
    private readonly List<ListedCandidate> _unplanned = [];
    private readonly int _mostPending;
    private long _taken;

    public FollowUpList(BandSource source, RunContext context)
    {
        (_source, _context) = (source, context);
        _deferred = new(source);
        _sources = new(source.Outline);
        _dataSum = new(() => StoredFollowUp.Sum(source));
        var atOnce = MostAtOnce(source, context.ThreadCount);
        _mostPending = !source.IsWhole ? 2 * Window : atOnce > 1 ? Lookahead * atOnce : 1;
        _queue = new(context, atOnce);
    }

    /// <summary>The length of the list so far.</summary>
    public long Added { get; private set; }

    /// <summary>The candidates whose outcomes have not been taken.</summary>
    public int Pending => (int)(Added - _taken);

    /// <summary>How many candidates have their outcome, in any order.</summary>
    public long Finished => _queue.Finished;

    /// <summary>True while outcomes should be taken before more is added, so that memory does not grow with the list.</summary>
    public bool IsFull => Pending >= _mostPending;

    /// <summary>The memory that one follow-up of some data may take.</summary>
    public static double BytesEach(BandSource source) => BytesPerSft * source.Outline.SftCount;

    /// <summary>How many follow-ups of some data the threads and the memory allow at a time.</summary>
    public static int MostAtOnce(BandSource source, int threads) =>
        (int)Math.Clamp(MemoryBudget.Bytes / BytesEach(source), 1, threads);

    /// <summary>Adds a candidate. Work on it begins with <see cref="Start"/>, or else once the list is full or a window is.</summary>
    public void Add(SearchRequest request, FollowUpSettings settings)
    {
        _unplanned.Add(new(Added++, request, settings));
        if (_unplanned.Count == Window || IsFull)
        {
            Start();
        }
    }

    /// <summary>Gives a place in the list to a candidate that could not be read.</summary>
    public void Add(InputException failure)
    {
        _queue.Put(Added++, new(null, failure));
        if (IsFull)
        {
            Start();
        }
    }

    /// <summary>Begins work on all that has been added.</summary>
    public void Start()
    {
        ListedCandidate[] candidates = [.. _unplanned];
        _unplanned.Clear();
        _queue.Enqueue(Plan(candidates).Select(each => (each.Place, WorkOf(each))));

        Func<RunContext, ListOutcome> WorkOf(ListedCandidate candidate) => context => Attempt(candidate, context);
    }

    /// <summary>The outcome of the next candidate of the list; null where it is not there within the time.</summary>
    public ListOutcome? Take(TimeSpan patience)
    {
        _context.Checkpoints?.WriteIfDue();
        if (_queue.Take(_taken, patience) is not { } outcome)
        {
            return null;
        }

        // A follow-up may have ended early for a source that it knew of. Whether it did makes no difference here.
        _taken++;
        var source = outcome.Lock is null ? null : _sources.Explaining(outcome.Lock);
        return source is not null ? new(KnownSources.Repeat(source, outcome.Request!))
            : outcome.Result is null ? outcome : new(_sources.Add(outcome.Result));
    }

    /// <summary>Follows up a whole list, and gives each outcome in turn.</summary>
    public IEnumerable<ListOutcome> Run(IEnumerable<SearchRequest> requests, FollowUpSettings settings)
    {
        var patience = TimeSpan.FromSeconds(1);
        using var rest = requests.GetEnumerator();
        for (var hasMore = true; hasMore || Pending > 0;)
        {
            while (hasMore && !IsFull && (hasMore = rest.MoveNext()))
            {
                Add(rest.Current, settings);
            }

            if (!hasMore)
            {
                Start();
            }

            if (Pending > 0 && Take(patience) is { } outcome)
            {
                yield return outcome;
            }
        }
    }

    /// <summary>Stops the work that is left.</summary>
    public void Dispose() => _queue.Dispose();

    private ListOutcome Attempt(ListedCandidate candidate, RunContext context)
    {
        SftData? band = null;
        FollowUpResult? result;
        Sighting? locked = null;
        try
        {
            band = candidate.Band!.Get(context);

            // A checkpoint keeps whole results, and nothing of the stages on the way to one.
            result = FollowUp.Run(band, candidate.Request, candidate.Settings, context with { Checkpoints = null }, each =>
                _sources.Explaining(locked = each) is not null);
        }
        catch (InputException e)
        {
            return new(null, candidate.Note.Length == 0 ? e : new(e.Message + candidate.Note, e), DataFailed: band is null);
        }

        if (result is not null)
        {
            _context.Checkpoints?.Save(candidate.Key!, NodeBytes.Pack(StoredFollowUp.Write(result, _source)));
        }

        return new(result?.With(_deferred.For(band))) { Lock = locked, Request = candidate.Request };
    }

    // The candidates that are left to follow up, in order of their bands.
    private List<ListedCandidate> Plan(ListedCandidate[] candidates)
    {
        List<(ListedCandidate, BinRange)> needs = [];
        foreach (var listed in candidates)
        {
            _context.Cancellation.ThrowIfCancellationRequested();
            var candidate = listed with { Key = _context.Checkpoints is null ? null : KeyOf(listed) };
            if (_context.Checkpoints?.Load(candidate.Key!) is { } saved)
            {
                _queue.Put(candidate.Place, new(StoredFollowUp.Read(NodeBytes.Unpack(saved), Recall)));
                continue;
            }

            try
            {
                needs.Add(_source.IsWhole ? (candidate, default) : WithBins(candidate));
            }
            catch (InputException e)
            {
                _queue.Put(candidate.Place, new(null, e));
            }
        }

        return [.. BandPlan.Share(_source, needs).SelectMany(shared =>
        {
            var band = new SharedBand(context => _source.Load(shared.Bins, context));
            return shared.Items.Select(candidate => candidate with { Band = band });
        })];
    }

    private (ListedCandidate, BinRange) WithBins(ListedCandidate candidate)
    {
        var wanted = BandPlan.Wanted(_source, candidate.Request, candidate.Settings);
        var bins = _source.Cover(wanted);
        var isCut = _source.InHertz(bins) is var had && (had.Low > wanted.Low || had.High < wanted.High);
        var note = isCut ? $" It lies at an edge of the data, which covers {_source.Coverage(wanted)}." : "";
        return (candidate with { Note = note }, bins);
    }

    private SftData Recall(BandNote? note) => note is null ? _source.Outline : _deferred.For(note);

    private string KeyOf(ListedCandidate candidate) => "follow-up " + Checksum.Of(new()
    {
        ["data"] = _dataSum.Value,
        ["request"] = PriorLayout.Write(candidate.Request),
        ["settings"] = SettingsLayout.Write(candidate.Settings, withPriors: true),
    });
}
