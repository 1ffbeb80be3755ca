using System.Numerics;

namespace GlitchSearch.Formats;

/// <summary>Cuts unbroken stretches of one detector's strain into SFTs as the samples arrive.</summary>
internal sealed class SftMaker
{
    private readonly double _rate, _duration, _taper;
    private readonly long _length;
    private readonly HighPass _filter;
    private readonly BandTransform _transform;
    private readonly Complex[] _factors, _bins;
    private readonly double[] _opening;

    // The stretch starts at GPS _start. Its first samples wait in _opening until there are enough to start the filter.
    private double _start = double.NaN;
    private long _received, _used, _zeros;

    public SftMaker(double rate, StrainSettings settings, int firstBin, int binCount, double corner)
    {
        (_rate, _duration, _length) = (rate, settings.SftDuration, (long)Math.Round(rate * settings.SftDuration));
        _taper = SftWindow.Beta(SftWindow.Tukey(settings.TukeyBeta))!.Value * _length / 2;
        (_filter, _transform) = (new(corner / rate), new(_length, firstBin, binCount));
        (_opening, _bins) = (new double[Math.Min(_filter.SettlingLength, _length)], new Complex[binCount]);

        // The format wants the integral over time, with a window of unit rms. The taper's mean square is 3/8.
        var scale = 1 / rate / Math.Sqrt(1 - 2 * _taper / _length * 5 / 8);
        _factors = [.. Enumerable.Range(firstBin, binCount).Select(bin => scale / _filter.Response((double)bin / _length))];
    }

    public List<double> Times { get; } = [];

    public List<float[]> Rows { get; } = [];

    /// <summary>The longest unbroken stretch so far, in seconds.</summary>
    public double LongestStretch { get; private set; }

    /// <summary>Takes finite samples that start at a GPS time, and overwrites them. After a gap a new SFT starts.</summary>
    public void Add(double time, Span<double> samples)
    {
        if (!(Math.Abs(time - (_start + _received / _rate)) < 1e-6))
        {
            _transform.Reset();
            (_start, _received, _used, _zeros) = (time, 0, 0, 0);
        }

        var waiting = (int)Math.Clamp(_opening.Length - _received, 0, samples.Length);
        if (waiting > 0)
        {
            samples[..waiting].CopyTo(_opening.AsSpan((int)_received));
            if (_received + waiting == _opening.Length)
            {
                _filter.Start(_opening);
                Use(_opening);
            }
        }

        _received += samples.Length;
        LongestStretch = Math.Max(LongestStretch, _received / _rate);
        Use(samples[waiting..]);
    }

    private void Use(Span<double> samples)
    {
        while (!samples.IsEmpty)
        {
            var at = _used % _length;
            var part = samples[..(int)Math.Min(samples.Length, _length - at)];
            _zeros += part.Count(0.0);
            _filter.Apply(part);
            Taper(part, at);
            _transform.Add(part);
            samples = samples[part.Length..];
            if ((_used += part.Length) % _length == 0)
            {
                Finish();
            }
        }
    }

    /// <summary>The Tukey window, symmetric about the SFT's midpoint.</summary>
    private void Taper(Span<double> part, long at)
    {
        for (var n = at; n < Math.Min(at + part.Length, _taper); n++)
        {
            part[(int)(n - at)] *= (1 - double.CosPi(n / _taper)) / 2;
        }

        for (var n = Math.Max(at, (long)(_length - _taper) + 1); n < at + part.Length; n++)
        {
            part[(int)(n - at)] *= (1 - double.CosPi((_length - n) / _taper)) / 2;
        }
    }

    private void Finish()
    {
        _transform.Finish(_bins);
        var row = new float[2 * _bins.Length];

        // Mostly zeros would pass for very quiet data and take all the weight. As a row of zeros it is left out later.
        for (var i = 0; i < _bins.Length && _zeros <= _length / 2; i++)
        {
            var bin = _bins[i] * _factors[i];
            (row[2 * i], row[2 * i + 1]) = ((float)bin.Real, (float)bin.Imaginary);
        }

        Times.Add(_start + (_used / _length - 1) * _duration);
        Rows.Add(row);
        _zeros = 0;
    }
}
