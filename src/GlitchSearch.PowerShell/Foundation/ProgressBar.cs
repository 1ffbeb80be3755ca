namespace GlitchSearch.PowerShell;

/// <summary>
/// Takes progress from any thread, however often, and shows it a few times a second once work has lasted a while. In a list it
/// shows the place and the time left for the whole list.
/// </summary>
internal sealed class ProgressBar(Cmdlet cmdlet)
{
    private const int DelayMilliseconds = 350;
    private const int IntervalMilliseconds = 150;

    // Apart from the small numbers that scripts give to Write-Progress.
    private const int Id = 0x6C17;

    private readonly long _opened = Environment.TickCount64;
    private volatile Stage _stage = Stage.Begin("Working", -1);
    private long _due = Environment.TickCount64 + DelayMilliseconds;
    private bool _shown;

    public string Activity { get; set; } = "";

    /// <summary>How many items of a list are done; null outside a list.</summary>
    public int? Done { get; private set; }

    /// <summary>The length of the list; null where its items are piped in, and nobody knows how many follow.</summary>
    public int? Count { get; init; }

    /// <summary>Starts the next item of a list.</summary>
    public void Next()
    {
        Done = Done + 1 ?? 0;
        _stage = Stage.Begin("Working", -1);
    }

    /// <summary>A fraction that falls begins a new stage, and so does a new name, unless only its count has changed.</summary>
    public void Report(string name, double fraction)
    {
        var stage = _stage;
        var goesOn = fraction >= stage.Fraction && Stem(name).SequenceEqual(Stem(stage.Name));
        _stage = goesOn ? stage with { Name = name, Fraction = fraction } : Stage.Begin(name, fraction);
    }

    public void Show()
    {
        if (Environment.TickCount64 < _due)
        {
            return;
        }

        _due = Environment.TickCount64 + IntervalMilliseconds;
        _shown = true;
        var stage = _stage;
        var status = stage.Name;
        var fraction = stage.Fraction;
        var left = SecondsLeft(stage.Began, fraction - stage.FirstFraction, 1 - fraction);
        if (Done is { } done && Count is { } count)
        {
            status = Invariant($"{done + 1} of {count}: {status}");
            fraction = (double)done / count;
            left = SecondsLeft(_opened, fraction, 1 - fraction);
        }
        else if (Done is > 0)
        {
            status = Invariant($"Number {Done + 1}: {status}");
        }

        status = left is null ? status : $"{status}, {InWords(left.Value)} left";
        cmdlet.WriteProgress(new(Id, SafeText.Line(Activity), SafeText.Line(status))
        {
            PercentComplete = fraction < 0 ? -1 : (int)(100 * fraction),
            SecondsRemaining = left is { } seconds ? (int)Math.Min(Math.Ceiling(seconds), int.MaxValue) : -1,
        });
    }

    public void Close()
    {
        if (_shown && !cmdlet.Stopping)
        {
            cmdlet.WriteProgress(new(Id, SafeText.Line(Activity), "Done") { RecordType = ProgressRecordType.Completed });
        }
    }

    private static ReadOnlySpan<char> Stem(string name) => name.AsSpan().IndexOfAnyInRange('0', '9') is >= 0 and var digit
        ? name.AsSpan(0, digit)
        : name;

    // At the pace so far, once there is a pace to go by.
    private static double? SecondsLeft(long began, double done, double remaining)
    {
        var elapsed = Environment.TickCount64 - began;
        return done > 0 && elapsed >= DelayMilliseconds ? elapsed / 1000.0 * remaining / done : null;
    }

    private static string InWords(double seconds) => seconds switch
    {
        < 90 => Invariant($"{Math.Ceiling(seconds)} s"),
        < 5400 => Invariant($"{seconds / 60:0} min"),
        _ => Invariant($"{seconds / 3600:0.#} h"),
    };

    private sealed record Stage(string Name, double Fraction, double FirstFraction, long Began)
    {
        public static Stage Begin(string name, double fraction) => new(name, fraction, fraction, Environment.TickCount64);
    }
}
