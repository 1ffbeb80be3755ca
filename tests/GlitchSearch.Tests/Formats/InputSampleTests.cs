using System.Text.Json;
using GlitchSearch.Formats;
using GlitchSearch.Signals;

namespace GlitchSearch.Tests.Formats;

/// <summary>Small files in the dialects of other programs, each with its right values in inputs/expected.json.</summary>
public sealed class InputSampleTests
{
    private static readonly JsonElement Expected = JsonDocument.Parse(File.ReadAllText(PathOf("expected.json"))).RootElement;

    public static TheoryData<string> Files => [.. Expected.EnumerateObject().Select(file => file.Name).Where(name => name != "df.csv")];

    [Theory]
    [MemberData(nameof(Files))]
    public void Each_file_gives_its_right_values(string name)
    {
        var expected = Expected.GetProperty(name);
        if (expected.TryGetProperty("SftCount", out var count))
        {
            Assert.Equal(count.GetInt32(), Timestamps.Read(PathOf(name), 1800).Length);
            return;
        }

        if (expected.TryGetProperty("Bands", out var edges) || expected.TryGetProperty("Lines", out edges))
        {
            var bands = LineList.Read(PathOf(name)).SelectMany(line => line.Intervals("H1", 0, 2000));
            var numbers = edges.EnumerateArray().SelectMany(item => item.ValueKind == JsonValueKind.Array ? item.EnumerateArray().ToArray() : [item]);
            var read = expected.TryGetProperty("Bands", out _)
                ? bands.SelectMany(band => new[] { band.Low, band.High })
                : bands.Select(band => (band.Low + band.High) / 2);
            Assert.Equal(numbers.Select(number => number.GetDouble()), read.Select(value => Math.Round(value, 9)));
            return;
        }

        if (expected.TryGetProperty("Refused", out var pattern))
        {
            Action read = expected.TryGetProperty("Candidates", out _) ? () => CandidateFile.Read(PathOf(name)) : () => LineList.Read(PathOf(name));
            Assert.Matches(pattern.GetString()!, Assert.Throws<InputException>(read).Message);
            return;
        }

        var candidates = CandidateFile.Read(PathOf(name));
        Assert.Equal(expected.GetProperty("Candidates").GetArrayLength(), candidates.Count);
        if (expected.TryGetProperty("Names", out var names))
        {
            Assert.Equal(names.EnumerateArray().Select(each => each.GetString()), candidates.Select(candidate => candidate.Name));
        }

        foreach (var (candidate, values) in candidates.Zip(expected.GetProperty("Candidates").EnumerateArray()))
        {
            Assert.All(values.EnumerateObject(), value =>
                Assert.Equal(1, Value(candidate, value.Name) / value.Value.GetDouble(), value.Name == "F0" ? 1e-12 : 1e-7));
        }
    }

    [Fact]
    public void A_column_that_could_be_several_things_is_named_and_not_used()
    {
        var candidate = Assert.Single(CandidateFile.Read(PathOf("df.csv")));
        Assert.Equal(0, candidate.F1);
        Assert.Matches("no F1.*'df'", candidate.Warnings[0]);
    }

    private static string PathOf(string name) => TestFiles.Local($"Formats/inputs/{name}");

    private static double Value(Candidate candidate, string name) => name.Split('.') is [_, var key]
        ? candidate.Uncertainties[key]
        : Convert.ToDouble(typeof(Candidate).GetProperty(name)!.GetValue(candidate), System.Globalization.CultureInfo.InvariantCulture);
}
