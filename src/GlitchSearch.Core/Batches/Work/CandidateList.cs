using GlitchSearch.Data;
using GlitchSearch.Formats.Results;
using GlitchSearch.Searches;

namespace GlitchSearch.Batches;

/// <summary>
/// The candidates of a new batch, as they arrive. A long list waits in a temporary file, and memory holds only two numbers for each.
/// </summary>
internal sealed class CandidateList(SftData outline) : IDisposable
{
    public const int MostCandidates = 10_000_000;

    private const int MostInMemory = 1 << 24;

    // The checksums of a longer list are folded into one at intervals. Releases that took no longer list summed them all at once.
    private const int MostSums = 100_000;

    private readonly List<long> _offsets = [];
    private readonly List<double> _frequencies = [];
    private List<string> _sums = [];
    private BinaryWriter _spool = new(new MemoryStream());
    private long _length;

    public int Count => _offsets.Count;

    /// <summary>The frequency of each in the middle of the data, in Hz: near enough to put them in order.</summary>
    public IReadOnlyList<double> Frequencies => _frequencies;

    /// <summary>The checksum of the list. One that has been moved or renamed is still the same list.</summary>
    public string Sum => Checksum.Of(new() { ["requests"] = _sums });

    /// <summary>The request of one candidate, as a batch stores it. No candidate can be added afterwards.</summary>
    public Node this[int place]
    {
        get
        {
            var bytes = new byte[(place + 1 < Count ? _offsets[place + 1] : _length) - _offsets[place]];
            _spool.BaseStream.Position = _offsets[place];
            _spool.BaseStream.ReadExactly(bytes);
            using var reader = new BinaryReader(new MemoryStream(bytes));
            return NodeBytes.Read(reader);
        }
    }

    public void Add(SearchRequest request)
    {
        if (_spool.BaseStream is MemoryStream { Length: > MostInMemory } memory)
        {
            _spool = new(OpenTemporary());
            memory.WriteTo(_spool.BaseStream);
        }

        var node = PriorLayout.Write(request);
        _offsets.Add(_length);
        _frequencies.Add(FrequencyOf(request));
        NodeBytes.Write(_spool, node);
        _length = _spool.BaseStream.Position;
        if (node["candidate"] is Node candidate)
        {
            candidate["source"] = "";
            candidate["warnings"] = Array.Empty<string>();
        }

        _sums = _sums.Count == MostSums ? [Sum] : _sums;
        _sums.Add(Checksum.Of(node));
    }

    public void Dispose() => _spool.Dispose();

    // Elsewhere than on Windows the name goes at once, so that not even a kill leaves the file behind.
    private static FileStream OpenTemporary()
    {
        var path = Path.GetTempFileName();
        var options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, 4096, options);
        if (!OperatingSystem.IsWindows())
        {
            File.Delete(path);
        }

        return file;
    }

    private double FrequencyOf(SearchRequest request)
    {
        if (request.Spins.ElementAtOrDefault(0) is { } prior)
        {
            return prior.First;
        }

        var candidate = request.Candidate ?? outline.DefaultCandidate ?? new();
        return candidate.F0 + candidate.F1 * (outline.MidTime - (candidate.ReferenceTime ?? outline.MidTime));
    }
}
