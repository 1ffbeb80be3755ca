using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Formats.Results;
using GlitchSearch.Searches;

namespace GlitchSearch.Batches;

/// <summary>A follow-up as checkpoints and packed units keep it: the layout of a result file, with a note in place of the data.</summary>
internal static class StoredFollowUp
{
    public static Node Write(FollowUpResult result, BandSource source) => new()
    {
        ["result"] = ResultLayout.Write(result, DataWriter.Detached),
        ["band"] = source.IsWhole ? null : Write(BandNote.Of(result.Data, source.Outline)),
    };

    /// <summary>The result; <paramref name="data"/> gives its data from the note of its band, if it has one.</summary>
    public static FollowUpResult Read(Node node, Func<BandNote?, SftData> data)
    {
        var band = data(node.Optional("band", ReadNote));
        return (FollowUpResult)ResultLayout.Read(node.Child("result"), new(null, () => band))[0];
    }

    /// <summary>The same result with other data that has the same SFTs.</summary>
    public static FollowUpResult With(this FollowUpResult result, SftData data) => ReferenceEquals(result.Data, data) ? result : result with
    {
        Data = data,
        Searches = [.. result.Searches.Select(search => search with { Data = data })],
        BayesFactors = [.. result.BayesFactors.Select(factor => factor with { Data = data })],
    };

    /// <summary>A checksum of all in some data that decides a result. Batches store it.</summary>
    public static string Sum(BandSource source) => Checksum.Of(new()
    {
        ["fingerprint"] = source.Identity,
        ["signal"] = source.Outline.Signal is { } signal ? SignalLayout.Write(signal) : null,
        ["ephemeris"] = Sum(source.Outline.Ephemeris),
    });

    public static string Sum(Ephemeris ephemeris) =>
        ephemeris == Ephemeris.De405 ? DataWriter.Embedded : Checksum.Of(EphemerisLayout.Write(ephemeris));

    private static Node Write(BandNote note) => new()
    {
        ["first_bin"] = note.Bins.First,
        ["last_bin"] = note.Bins.Last,
        ["fingerprint"] = note.Fingerprint,
        ["warnings"] = note.Warnings,
        ["rows"] = note.Rows is null ? null : Node.List(note.Rows.Select(Write)),
    };

    private static Node Write(BandRows rows) => new() { ["detector"] = rows.Detector, ["times"] = rows.Times, ["window"] = rows.Window };

    private static BandRows ReadRows(Node node) => new(node.Text("detector"), node.Numbers("times"), node.Int("window"));

    private static BandNote ReadNote(Node node) => new(
        new(node.Int("first_bin"), node.Int("last_bin")),
        node.Text("fingerprint"),
        node.Texts("warnings"),
        node["rows"] is null ? null : node.Items("rows", ReadRows));
}
