using CsCheck;
using GlitchSearch.Data;

namespace GlitchSearch.Tests.Data;

public class RunningMedianTests
{
    [Fact]
    public void It_equals_the_median_found_by_sorting_even_with_ties() =>
        Gen.Select(Gen.Int[101, 400], Gen.Int[0, 1000], Gen.Int[1, 400], Gen.Int, Gen.Bool).Check(
            30,
            drawn =>
            {
                var (bins, from, length, seed, ties) = drawn;
                var random = new Random(seed);
                var (first, lanes) = (from % bins, Math.Min(3, RunningMedian.Lanes));
                var count = Math.Min(length, bins - first);
                var values = Enumerable.Range(0, 2 * bins * lanes).Select(_ => 1e-21f * (ties ? random.Next(3) : random.NextSingle())).ToArray();
                var series = new SftSeries("H1", [.. Enumerable.Range(0, lanes).Select(i => 1e9 + i)], values);
                var power = new double[lanes * count];
                new RunningMedian().Estimate([.. Enumerable.Range(0, lanes).Select(i => (series, i))], first, count, power);
                var bias = Enumerable.Range(51, 51).Sum(j => 1.0 / j);
                for (var i = 0; i < power.Length; i++)
                {
                    var window = Enumerable.Range(Math.Clamp(first + i % count - 50, 0, bins - 101), 101);
                    var expected = window.Select(k => Math.Pow(series.GetBin(i / count, k).Magnitude, 2)).Order().ElementAt(50) / bias;
                    Assert.Equal(expected, power[i], 1.3e-4 * expected);
                }
            });
}
