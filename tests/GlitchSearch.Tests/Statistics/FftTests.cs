using System.Numerics;
using GlitchSearch.Statistics;
using MathNet.Numerics.IntegralTransforms;

namespace GlitchSearch.Tests.Statistics;

public class FftTests
{
    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void EveryLengthMatchesMathNetInBothDirections(int bits)
    {
        for (var length = 1; length <= 8192; length *= 2)
        {
            var (re, im) = (Noise(length, 1), Noise(length, 2));
            var fft = Fft.Create(length, bits);
            var expected = Transform(re, im, 0, 1);
            fft.Forward(re, im, new float[fft.ScratchLength]);
            AssertClose(expected, re, im, 0, 1);

            fft.Backward(re, im, new float[fft.ScratchLength]);
            AssertClose([.. Noise(length, 1).Zip(Noise(length, 2), (x, y) => length * new Complex(x, y))], re, im, 0, 1);
        }
    }

    [Theory]
    [InlineData(128, 3)]
    [InlineData(256, 24)]
    [InlineData(512, 32)]
    public void ColumnsAreTransformedOneByOne(int bits, int columns)
    {
        for (var length = 1; length <= 128; length *= 2)
        {
            var (re, im) = (Noise(length * columns, 3), Noise(length * columns, 4));
            var expected = Enumerable.Range(0, columns).Select(column => Transform(re, im, column, columns)).ToArray();
            var fft = Fft.Create(length, bits);
            fft.ForwardColumns(re, im, columns, new float[fft.ScratchLength * columns]);
            for (var column = 0; column < columns; column++)
            {
                AssertClose(expected[column], re, im, column, columns);
            }
        }
    }

    [Fact]
    public void WrongLengthsAreRefused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => Fft.Create(48));
        Assert.Throws<ArgumentOutOfRangeException>(() => Fft.Create(256).Forward(new float[256], new float[256], new float[256]));
    }

    private static float[] Noise(int count, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => random.NextSingle() - 0.5f)];
    }

    private static Complex[] Transform(float[] re, float[] im, int first, int stride)
    {
        var places = Enumerable.Range(0, re.Length / stride).Select(n => first + n * stride);
        Complex[] series = [.. places.Select(place => new Complex(re[place], im[place]))];
        Fourier.Forward(series, FourierOptions.NoScaling);
        return series;
    }

    private static void AssertClose(Complex[] expected, float[] re, float[] im, int first, int stride)
    {
        var error = expected.Select((value, k) => (value - new Complex(re[first + k * stride], im[first + k * stride])).Magnitude).Max();
        Assert.InRange(error, 0, 1e-6 * expected.Max(value => value.Magnitude));
    }
}
