using GlitchSearch.Signals;

namespace GlitchSearch.Statistics;

/// <summary>
/// Rows of evenly spaced frequencies, whose templates differ only in spins and jumps. Neighbouring rows share the resampling of
/// the data for as long as a chirp leads from one to the other accurately. One instance serves one thread.
/// </summary>
/// <remarks>With <paramref name="joinsParts"/>, the parts share one set of amplitudes, and each has its best phase.</remarks>
internal sealed class FrequencyRows(WhitenedData data, PhaseModel model, int segments, double step, bool joinsParts = false)
{
    // No wave passes the barycentre longer before or after it passes the Earth.
    private const double LongestDelay = 510;

    private readonly SftLayout _layout = data.Layout;
    private readonly TimePartition _partition = new(data.Layout, segments, model.GlitchCount);

    // [row][glitches passed][order]: the spins at mid-span of each row's first frequency.
    private readonly List<double[][]> _spins = [];
    private readonly JoinedSpectra _joined = new();
    private DecayTerm[][] _decays = [];
    private double _delay;
    private int _count;
    private AlignedArray<float> _shared, _twoF;

    /// <summary>Starts again, for rows of so many frequencies.</summary>
    public void Clear(int count)
    {
        _spins.Clear();
        _count = count;
    }

    /// <summary>Adds the row that starts at a template.</summary>
    public void Add(ReadOnlySpan<double> values)
    {
        if (_spins.Count == 0)
        {
            Begin(values);
        }

        var spins = new double[model.GlitchCount + 1][];
        spins[0] = new double[model.Terms];
        Taylor.AddShifted(values[..model.AlphaIndex], _layout.MidTime - model.ReferenceTime, spins[0]);
        for (var glitch = 0; glitch < model.GlitchCount; glitch++)
        {
            spins[glitch + 1] = [.. spins[glitch]];
            Taylor.AddShifted(model.Jumps(values, glitch), _layout.MidTime - values[model.TimeIndex(glitch)], spins[glitch + 1]);
        }

        _spins.Add(spins);
    }

    /// <summary>The rough time of <see cref="Evaluate"/>.</summary>
    public double Nanoseconds()
    {
        double total = 0;
        for (var first = 0; first < _spins.Count;)
        {
            var (end, ranges) = Batch(first);
            foreach (var part in _partition.Parts.Where(part => part.From < part.To))
            {
                var plan = Plan(part, _layout.Times[part.To - 1] - _layout.Times[part.From], ranges[part.Glitches]);
                total += plan.Nanoseconds(part.To - part.From, plan.BandLength > 0 ? end - first : 1);
            }

            total += (end - first) * (300 + (0.4 + (joinsParts ? JoinedSpectra.Nanoseconds(_partition.Parts.Length) : 0)) * _count);
            first = end;
        }

        return total;
    }

    /// <summary>Hands each row's 2F to <paramref name="receive"/>. The resampler's kernel has the rows' pointing.</summary>
    public void Evaluate(Kernel kernel, Resampler resampler, Action<int, ReadOnlySpan<float>> receive)
    {
        var length = Resampler.Padded(_count);
        if (_twoF.Length < length)
        {
            _shared = new(length);
            _twoF = new(length);
        }

        // Where the whole is degenerate there is nothing to join.
        AntennaMatrix? whole = joinsParts ? CoherentSum.Whole([.. _partition.Parts.SelectMany(part => kernel.ByDetector(part.From, part.To))]) : null;
        if (whole is { IsDegenerate: true })
        {
            _twoF.Span.Fill((float)SegmentSums.NeutralTwoF);
            for (var row = 0; row < _spins.Count; row++)
            {
                receive(row, _twoF.Span[.._count]);
            }

            return;
        }

        // The glitches passed in each part that has been prepared, and what the other parts add to every row.
        List<(int Glitches, SeriesPair? Kept)> prepared = [];
        var shared = _shared.Span[..length];
        for (var first = 0; first < _spins.Count;)
        {
            var (end, ranges) = Batch(first);
            prepared.Clear();
            _joined.Clear();
            shared.Fill((float)SegmentSums.NeutralTwoF * _partition.Parts.Count(part => part.From >= part.To));
            foreach (var part in _partition.Parts.Where(part => part.From < part.To))
            {
                var plan = Plan(part, kernel.Tau[part.To - 1] - kernel.Tau[part.From], ranges[part.Glitches]);
                double[] middle = [.. ranges[part.Glitches].Select(range => range.Middle)];
                var reference = new ResampledPart(part.From, part.To, middle, _decays[part.Glitches])
                {
                    Wander = (model.Wander, _layout.MidTime),
                    Whole = whole,
                };
                var kept = joinsParts ? _joined.Add(length) : null;
                if (plan.BandLength == 0)
                {
                    resampler.AddTwoF(plan, reference, shared, kept);
                    continue;
                }

                resampler.Prepare(prepared.Count, plan, reference);
                prepared.Add((part.Glitches, kept));
            }

            for (; first < end; first++)
            {
                shared.CopyTo(_twoF.Span);
                for (var index = 0; index < prepared.Count; index++)
                {
                    resampler.AddTwoF(index, _spins[first][prepared[index].Glitches], _twoF.Span, prepared[index].Kept);
                }

                if (joinsParts)
                {
                    _joined.Maximise(_twoF.Span[..length]);
                }

                receive(first, _twoF.Span[.._count]);
            }
        }
    }

    // What all rows share: the parts, and the decays that run in each.
    private void Begin(ReadOnlySpan<double> values)
    {
        _partition.Cut(model, values);
        _delay = LongestDelay + 2 * model.OrbitAt(values).Asini;
        _decays = new DecayTerm[model.GlitchCount + 1][];
        _decays[0] = [.. model.OngoingDecays.Select(decay => DecayTerm.Of(decay, _layout.MidTime))];
        var own = new DecayTerm[model.DecayCount];
        for (var glitch = 0; glitch < model.GlitchCount; glitch++)
        {
            var count = model.WriteDecays(values, glitch, _layout.MidTime, own);
            _decays[glitch + 1] = [.. _decays[glitch], .. own.AsSpan(0, count)];
        }
    }

    private ResamplingPlan Plan(TimePart part, double span, Interval[] spins)
    {
        var furthest = Math.Max(_layout.MidTime - _layout.Times[part.From], _layout.Times[part.To - 1] - _layout.MidTime);
        double Drift(double outside) => Reach(spins, 0, furthest + outside);
        return new(data, span, step, _count, Drift(0) > 0 ? Drift : null);
    }

    // The most that a derivative of the frequency differs from the middle of its range, up to a time from mid-span.
    private double Reach(Interval[] spins, int order, double time)
    {
        time += _delay;
        double reach = 0;
        for (var k = spins.Length - 1; k >= order; k--)
        {
            reach = spins[k].Width / 2 + reach * time * Taylor.Reciprocals[k - order];
        }

        return reach;
    }

    // The rows from the first that one reference serves, and the range of their spins after each number of glitches.
    private (int End, Interval[][] Ranges) Batch(int first)
    {
        Interval[][] ranges = [.. _spins[first].Select(spins => spins.Select(spin => new Interval(spin)).ToArray())];
        var half = _layout.Data.Duration / 2;
        var mostDrift = step * Math.Max(_count / 2, 1024);
        var mostSlope = Resampler.MostBend / (_layout.Data.SftDuration * _layout.Data.SftDuration);
        var end = first + 1;
        for (; end < _spins.Count; end++)
        {
            var wider = new Interval[ranges.Length][];
            for (var passed = 0; passed < wider.Length; passed++)
            {
                wider[passed] = [.. ranges[passed]];
                for (var k = 0; k < model.Terms; k++)
                {
                    wider[passed][k] = wider[passed][k].Union(new(_spins[end][passed][k]));
                }

                if (Reach(wider[passed], 0, half) > mostDrift || Reach(wider[passed], 1, half) > mostSlope)
                {
                    return (end, ranges);
                }
            }

            ranges = wider;
        }

        return (end, ranges);
    }
}
