using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;

namespace GlitchSearch.Startup;

/// <summary>
/// Rehearses a search, so that the first real one finds its code loaded and compiled, which takes several times as long as a
/// short search. A host runs this on a spare core.
/// </summary>
internal static class Warmup
{
    // Enough data for the kernels that a usual search takes, and as few steps as the diagnostics accept.
    private const int SftCount = 480, BinCount = 128, Walkers = 8, Steps = 4;
    private const double StartTime = 1e9, SftDuration = 1800, Frequency = 30;

    public static McmcResult Run()
    {
        var data = Noise();
        var request = new SearchRequest { Spins = [Prior.Uniform(Frequency, Frequency + 1e-6)], Alpha = Prior.Fixed(1), Delta = Prior.Fixed(1) };
        var settings = new McmcSettings { Start = McmcStart.Prior, Walkers = Walkers, BurnIn = 0, Steps = Steps, Seed = 0 };
        return McmcSearch.Run(data, SearchSpace.Resolve(new RequestEdit().ApplyTo(request), data), settings, new() { ThreadCount = 1 });
    }

    private static SftData Noise()
    {
        var times = new double[SftCount];
        for (var i = 0; i < times.Length; i++)
        {
            times[i] = StartTime + i * SftDuration;
        }

        var bins = new float[2 * SftCount * BinCount];
        var random = new RandomStream(0);
        foreach (ref var part in bins.AsSpan())
        {
            part = (float)(random.NextDouble() - 0.5);
        }

        return new([new("H1", times, bins, SftWindow.Unknown)], SftDuration, (int)(Frequency * SftDuration) - BinCount / 2);
    }
}
