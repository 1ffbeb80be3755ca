using System.Numerics;
using System.Runtime.CompilerServices;
using GlitchSearch.Searches;
using GlitchSearch.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>
/// Searches some nodes for another stretch of a known signal: by FFT over frequency for each spin-down. Sky position and
/// polarisation are those of the fit, so the cost of a glitch is added to the search and not multiplied into it.
/// </summary>
internal sealed class StretchSearch
{
    // One demodulation serves offsets up to this many bins of an SFT, which loses 3 %.
    private const double MostBins = 0.1;

    // The series is sampled so finely that the largest offset turns by this many cycles a sample, which loses 7 %.
    private const double MostCycles = 0.15;

    // The step in spin-down times the squared length. Half of it has the mismatch (pi 1.35)^2 / 180 = 0.1.
    private const double SlopeStep = 2.7;

    private const int MostPeaks = 4;

    // Points of all transforms together: some ten minutes.
    private const double MostWork = 2e11;

    private readonly Fitter _fitter;
    private readonly TrackFit _fit;
    private readonly int _from;
    private readonly int _to;
    private readonly double _length;
    private readonly double _middle;
    private readonly double _halfBand;
    private readonly double _sampling;
    private readonly Fft _fft;
    private readonly int _samples;
    private readonly AlignedArray<float> _re;
    private readonly AlignedArray<float> _im;
    private readonly AlignedArray<float> _scratch;

    private StretchSearch(Fitter fitter, TrackFit fit, int from, int to, double halfBand)
    {
        _fitter = fitter;
        _fit = fit;
        _from = from;
        _to = to;
        var times = fitter.Data.Layout.Times;
        var first = times[fitter.Nodes.Slots[from]];
        var last = times[fitter.Nodes.Slots[to] - 1];
        _length = last - first + fitter.Data.Data.SftDuration;
        _middle = (first + last) / 2;
        _halfBand = halfBand;
        _sampling = MostCycles / halfBand;
        _samples = ((int)(_length / _sampling) + 2 + Vector<float>.Count) / Vector<float>.Count * Vector<float>.Count;
        _fft = Fft.Create(Math.Max(64, Fft.LengthFor(_samples * 3 / 2)));
        _re = new(_fft.Length);
        _im = new(_fft.Length);
        _scratch = new(_fft.ScratchLength);
    }

    /// <summary>
    /// The likeliest distinct peaks among jumps of up to so many Hz at an epoch, which lies before the nodes or after them.
    /// </summary>
    public static StretchPeak[] Run(Fitter fitter, TrackFit fit, int from, int to, bool isLater, double epoch, double mostOffset)
    {
        var mostSlope = fitter.Prior.Glitches.SpinDownRange.High;
        var search = new StretchSearch(fitter, fit, from, to, Math.Min(MostBins / fitter.Data.Data.SftDuration, 1.1 * mostOffset));
        var length = search._length;
        var step = SlopeStep / (length * length);
        if (mostSlope / step * search._fft.Length * mostOffset / search._halfBand > MostWork)
        {
            throw new InputException(Invariant(
                $"Jumps of up to {mostOffset:G2} Hz and {mostSlope:G2} Hz/s are too many to search. Narrow DeltaF0 or DeltaF1."));
        }

        var slopes = (int)Math.Ceiling(mostSlope / step) + 1;

        // Within one cell of spin-downs the frequency drifts by a fifth of the band at most, here and back at the epoch.
        var distance = search._middle - epoch;
        var cell = (int)Math.Clamp(0.4 * search._halfBand / (step * Math.Max(length / 2, Math.Abs(distance))), 1, 2 * slopes + 1);
        var reach = mostOffset + cell * step * Math.Abs(distance) / 2;
        var bands = (int)Math.Ceiling(reach / search._halfBand - 0.1);
        List<Chirp> found = [];
        for (var first = -slopes; first <= slopes; first += cell)
        {
            var count = Math.Min(cell, slopes - first + 1);
            var slope = (first + (count - 1) / 2.0) * step;
            for (var band = 0; band < bands; band++)
            {
                search.SearchCell(slope * distance + (2 * band + 1 - bands) * search._halfBand, slope, step, count, found);
            }
        }

        // A peak stands for the jumps within about a quarter of a bin, and half a step of the spin-down.
        Func<double, double> Prior(int order) => fitter.Prior.Glitches.AxisOf(Parameter.Of(ParameterKind.Jump, order), 1, 0).Cumulative!;
        double LnMass(Func<double, double> prior, double offset, double half) =>
            Math.Log(Math.Max(1e-300, prior((isLater ? offset : -offset) + half) - prior((isLater ? offset : -offset) - half)));

        var (ofOffset, ofSlope) = (Prior(0), Prior(1));
        Chirp Weighed(Chirp chirp) => chirp with
        {
            F = chirp.F + LnMass(ofOffset, chirp.Frequency - chirp.Slope * distance, 0.25 / length)
                + LnMass(ofSlope, chirp.Slope, step / 2),
        };

        StretchPeak AtEpoch(Chirp chirp) => new(chirp.Frequency - chirp.Slope * distance, chirp.Slope, from, to, chirp.F);

        return [.. search.LoudestDistinct(found.ConvertAll(Weighed)).Select(AtEpoch)];
    }

    // Two chirps that cross within the nodes share power; only the louder one counts.
    private List<Chirp> LoudestDistinct(List<Chirp> found)
    {
        bool AreApart(Chirp x, Chirp y) => Math.Abs(x.Frequency - y.Frequency) > 2 / _length + Math.Abs(x.Slope - y.Slope) * _length / 2;

        List<Chirp> distinct = [];
        foreach (var chirp in found.OrderByDescending(each => each.F))
        {
            if (distinct.Count == MostPeaks)
            {
                break;
            }

            if (distinct.All(other => AreApart(other, chirp)))
            {
                distinct.Add(chirp);
            }
        }

        return distinct;
    }

    // Adds the loudest frequency, at the middle of the nodes, of each of so many spin-downs about one.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SearchCell(double frequency, double slope, double step, int count, List<Chirp> found)
    {
        var (re, im, norm) = Series(frequency, slope);
        if (!(norm > 0))
        {
            return;
        }

        var stepRe = new float[_samples];
        var stepIm = new float[_samples];
        for (var sample = 0; sample < _samples; sample++)
        {
            var time = sample * _sampling - _length / 2;
            var angle = -Math.PI * step * time * time;
            var start = new Complex(re[sample], im[sample]) * Complex.FromPolarCoordinates(1, -angle * (count - 1) / 2);
            (re[sample], im[sample]) = ((float)start.Real, (float)start.Imaginary);
            (stepIm[sample], stepRe[sample]) = MathF.SinCos((float)Math.IEEERemainder(angle, Math.Tau));
        }

        var resolution = 1 / (_fft.Length * _sampling);
        var bins = (int)(_halfBand / resolution) + 1;
        for (var k = 0; k < count; k++)
        {
            _re.Span[_samples..].Clear();
            _im.Span[_samples..].Clear();
            re.CopyTo(_re.Span);
            im.CopyTo(_im.Span);
            _fft.Forward(_re.Span, _im.Span, _scratch.Span);
            var above = Loudest(0, bins);
            var below = Loudest(_fft.Length - bins, _fft.Length);
            var (bin, power) = above.Power > below.Power ? above : (below.Bin - _fft.Length, below.Power);
            found.Add(new(frequency + bin * resolution, slope + (k - (count - 1) / 2.0) * step, power / norm));

            for (var sample = 0; sample < _samples; sample += Vector<float>.Count)
            {
                var x = new Vector<float>(re, sample);
                var y = new Vector<float>(im, sample);
                var cos = new Vector<float>(stepRe, sample);
                var sin = new Vector<float>(stepIm, sample);
                (x * cos - y * sin).CopyTo(re, sample);
                (x * sin + y * cos).CopyTo(im, sample);
            }
        }
    }

    // The matched filter of each SFT, gathered on an even grid of times, and the variance of their sum in noise.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (float[] Re, float[] Im, double Norm) Series(double frequency, double slope)
    {
        var demodulator = _fitter.Demodulator;
        var kernel = demodulator.Kernel;
        var times = _fitter.Data.Layout.Times;
        demodulator.Demodulate(_fit.Template.Shifted([frequency, slope], _middle));
        var re = new float[_samples];
        var im = new float[_samples];
        var (ofA, ofB) = _fit.Amplitudes;
        double norm = 0;
        for (var slot = _fitter.Nodes.Slots[_from]; slot < _fitter.Nodes.Slots[_to]; slot++)
        {
            var signal = kernel.A[slot] * ofA + kernel.B[slot] * ofB;
            var filter = demodulator.WeightsInUse[slot] * Complex.Conjugate(signal) * new Complex(kernel.Re[slot], kernel.Im[slot]);
            var sample = (int)((times[slot] - _middle + _length / 2) / _sampling + 0.5);
            re[sample] += (float)filter.Real;
            im[sample] += (float)filter.Imaginary;
            norm += demodulator.WeightsInUse[slot] * (signal.Real * signal.Real + signal.Imaginary * signal.Imaginary);
        }

        return (re, im, norm);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Bin, double Power) Loudest(int from, int to)
    {
        ReadOnlySpan<float> re = _re.Span, im = _im.Span;
        var best = from;
        float most = 0;
        for (var first = from; first < to; first += Vector<float>.Count)
        {
            var end = Math.Min(to, first + Vector<float>.Count);
            if (end - first == Vector<float>.Count)
            {
                Vector<float> x = new(re[first..]), y = new(im[first..]);
                if (!Vector.GreaterThanAny(x * x + y * y, new(most)))
                {
                    continue;
                }
            }

            for (var bin = first; bin < end; bin++)
            {
                var power = re[bin] * re[bin] + im[bin] * im[bin];
                if (power > most)
                {
                    most = power;
                    best = bin;
                }
            }
        }

        return (best, most);
    }

    /// <summary>An offset in frequency, at the middle of the nodes, and in spin-down, with its statistic.</summary>
    private readonly record struct Chirp(double Frequency, double Slope, double F);
}
