using GlitchSearch.Data;
using GlitchSearch.Formats.Results;
using GlitchSearch.Searches;

namespace GlitchSearch.Batches;

/// <summary>The data of a batch of candidates: whole for those who receive results, and one band for each unit.</summary>
internal sealed class BatchData
{
    private readonly string _path;
    private readonly Lazy<SftData> _whole;
    private readonly Lazy<BandIndex?> _index;

    /// <summary>Reads nothing yet.</summary>
    /// <param name="path">The data file.</param>
    /// <param name="sum">What <see cref="CandidateWork.DataSum"/> gave for the data when the batch was made.</param>
    /// <param name="readIndex">Gives the batch's index, if it has one.</param>
    /// <param name="context">Progress and cancellation of reading the whole.</param>
    public BatchData(string path, string? sum, Func<BandIndex?> readIndex, RunContext context)
    {
        _path = path;
        _index = new(readIndex);
        _whole = new(() => ResultFile.Read(path, context).First() is SftData data && CandidateWork.DataSum(data) == sum
            ? data
            : throw new InputException(
                $"'{path}' is not the data that this batch was made with. Put that file back, or submit the batch to a new folder."));
    }

    /// <summary>All of it, read once.</summary>
    public SftData Whole => _whole.Value;

    /// <summary>Refuses a file that is missing or is other data, at the cost of one strip where there is an index.</summary>
    public void Check(RunContext context) => _ = _index.Value?.Load(_path, 0..1, context with { Progress = null }) ?? Whole;

    /// <summary>The part that a follow-up can use.</summary>
    public SftData BandOf(SearchRequest request, FollowUpSettings settings, RunContext context)
    {
        if (_index.Value is not { } index)
        {
            return Whole;
        }

        var outline = index.Outline;
        var stated = request with { Candidate = request.Candidate ?? outline.DefaultCandidate };
        var band = FollowUp.Band(stated, settings, outline.StartTime, outline.EndTime, outline.SftDuration);
        if (index.Strips(band) is not { } strips)
        {
            throw new InputException(
                Invariant($"The candidate needs the band {band.Low:0.#####} to {band.High:0.#####} Hz, but the data covers ")
                + Invariant($"{index.Frequencies.Low:0.#####} to {index.Frequencies.High:0.#####} Hz. Correct it, or load that band."));
        }

        return index.IsWhole(strips) ? Whole : index.Load(_path, strips, context) ?? Whole;
    }

    /// <summary>What to add to a message that gives the range of a unit's band as that of the data.</summary>
    public string Note(SftData band) =>
        _index.Value is { Frequencies: var all } && (band.MinFrequency > all.Low || band.MaxFrequency < all.High)
        ? Invariant($" The unit had loaded only its own part of the batch's {all.Low:0.#####} to {all.High:0.#####} Hz.")
        : "";
}
