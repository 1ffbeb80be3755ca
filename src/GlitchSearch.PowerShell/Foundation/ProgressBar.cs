namespace GlitchSearch.PowerShell;

/// <summary>Takes progress from any thread, however often, and shows it a few times a second once work has lasted a while.</summary>
internal sealed class ProgressBar(Cmdlet cmdlet, string activity)
{
    private const int DelayMilliseconds = 350, IntervalMilliseconds = 150;

    // Apart from the small numbers that scripts give to Write-Progress.
    private const int Id = 0x6C17;

    private volatile string _stage = "Working";
    private volatile int _percent = -1;
    private long _due = Environment.TickCount64 + DelayMilliseconds;
    private bool _shown;

    public void Report(string stage, double fraction) => (_stage, _percent) = (stage, (int)(100 * fraction));

    public void Show()
    {
        if (Environment.TickCount64 >= _due)
        {
            (_due, _shown) = (Environment.TickCount64 + IntervalMilliseconds, true);
            cmdlet.WriteProgress(new(Id, activity, _stage) { PercentComplete = _percent });
        }
    }

    public void Close()
    {
        if (_shown && !cmdlet.Stopping)
        {
            cmdlet.WriteProgress(new(Id, activity, _stage) { RecordType = ProgressRecordType.Completed });
        }
    }
}
