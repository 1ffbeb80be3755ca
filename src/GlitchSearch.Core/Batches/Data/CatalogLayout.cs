using GlitchSearch.Formats;
using GlitchSearch.Formats.Results;

namespace GlitchSearch.Batches;

/// <summary>A catalogue as a batch stores it: its files and its times, and no bins.</summary>
internal static class CatalogLayout
{
    public static Node Write(CatalogBands catalog, DataWriter data) => data.Refer(catalog.Outline).With(new()
    {
        ["files"] = Table.Of(catalog.Files.Select(file => new Node
        {
            ["path"] = file.Path,
            ["detector"] = file.Detector,
            ["first_bin"] = file.Bins.First,
            ["last_bin"] = file.Bins.Last,
            ["length"] = file.Length,
            ["digest"] = file.Digest,
            ["verified"] = file.Verified,
        })),
        ["min_frequency"] = catalog.Selection.MinFrequency,
        ["max_frequency"] = catalog.Selection.MaxFrequency,
        ["start_time"] = catalog.Selection.StartTime,
        ["end_time"] = catalog.Selection.EndTime,
        ["verifies"] = catalog.Verifies,
    });

    public static CatalogBands Read(Node node, DataReader data)
    {
        var selection = new SftSelection
        {
            MinFrequency = node.OptionalNumber("min_frequency"),
            MaxFrequency = node.OptionalNumber("max_frequency"),
            StartTime = node.OptionalNumber("start_time"),
            EndTime = node.OptionalNumber("end_time"),
        };
        return new(node.Rows("files", ReadFile), data.Resolve(node), selection, node.Flag("verifies"));
    }

    private static CatalogFile ReadFile(Node row) =>
        new(row.Text("path"), row.Text("detector"), new(row.Int("first_bin"), row.Int("last_bin")), row.Long("length"), row.Long("digest"))
        {
            Verified = row.Long("verified"),
        };
}
