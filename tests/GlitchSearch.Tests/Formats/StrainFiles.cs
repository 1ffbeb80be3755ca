using PureHDF;
using static System.FormattableString;

namespace GlitchSearch.Tests.Formats;

/// <summary>Writes files in the layout of the Gravitational Wave Open Science Center.</summary>
internal static class StrainFiles
{
    public static string Write(ScratchFolder folder, long start, int rate, double[] samples, uint[]? mask = null, string detector = "H1")
    {
        var path = folder[Invariant($"{detector}-{start}-{Directory.GetFiles(folder.Path).Length}.hdf5")];
        new H5File
        {
            ["meta"] = new H5Group { ["Detector"] = detector },
            ["strain"] = new H5Group { ["Strain"] = new H5Dataset(samples) { Attributes = { ["Xstart"] = start, ["Xspacing"] = 1.0 / rate } } },
            ["quality"] = new H5Group
            {
                ["simple"] = new H5Group
                {
                    ["DQmask"] = mask ?? [.. Enumerable.Repeat(7u, samples.Length / rate)],
                    ["DQShortnames"] = new[] { "DATA", "CBC_CAT1", "CBC_CAT2" },
                },
                ["injections"] = new H5Group
                {
                    ["Injmask"] = Enumerable.Range(0, samples.Length / rate).Select(second => second == 65 ? 0u : 1u).ToArray(),
                    ["InjShortnames"] = new[] { "NO_CW_HW_INJ" },
                },
            },
        }.Write(path);
        return path;
    }
}
