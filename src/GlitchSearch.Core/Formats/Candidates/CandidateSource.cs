using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>What all candidates of one file share: whose frequencies they hold, the style of numbers, and values stated once.</summary>
internal sealed class CandidateSource
{
    private readonly TextFile _file;
    private readonly NumberStyle _style;
    private readonly CandidateOptions _options;
    private readonly List<Field> _shared = [];
    private readonly List<string> _warnings = [];

    /// <summary>Refuses a file whose <paramref name="keys"/> leave open whose frequencies it holds.</summary>
    public CandidateSource(TextFile file, CandidateOptions options, IEnumerable<CandidateKey> keys, NumberStyle style)
    {
        _file = file;
        _style = style;
        _options = options.Convention == FrequencyConvention.Auto ? options with { Convention = Convention(keys) } : options;
    }

    /// <summary>The search that reported the candidates, or null.</summary>
    public FirstStage? Search { get; set; }

    /// <summary>Whether a number without a unit is neither doubled nor in degrees.</summary>
    public bool TakesNumbersAsTheyAre => _options is { Convention: FrequencyConvention.Wave, Degrees: false };

    /// <summary>Adds values for the candidates that have none of their own. A reference time that the user gave comes first.</summary>
    public void Share(IEnumerable<Field> fields)
    {
        foreach (var field in fields)
        {
            if (field.Key.Meaning != Meaning.ReferenceTime || _options.ReferenceTime is not { } given)
            {
                _shared.Add(field);
            }
            else if (Builder(field.Line).Parse(field, text => FieldValues.Read(_style, field.Key, text, false)) != given)
            {
                Warn($"The file's header gives the reference time {TextFile.Quote(field.Text)}, but -ReferenceTime was used.");
            }
        }
    }

    /// <summary>Adds a warning to every candidate.</summary>
    public void Warn(string warning) => _warnings.Add(warning);

    public CandidateBuilder Builder(int line, string item = "")
    {
        var builder = new CandidateBuilder(_file, _style, _options, line, item) { Search = Search };
        builder.AddDefaults(_shared);
        _warnings.ForEach(builder.Warn);
        return builder;
    }

    /// <summary>Reads each record of a file. One with an error ends the reading, unless the options say to skip it.</summary>
    public static List<(TRecord Record, TValue Value)> Build<TRecord, TValue>(
        TextFile file, CandidateOptions options, IReadOnlyList<TRecord> records, Func<TRecord, TValue> build) =>
        [.. Each(file, options, records, record => (record, build(record)))];

    /// <summary>The same, one record at a time.</summary>
    public static IEnumerable<TValue> Each<TRecord, TValue>(
        TextFile file, CandidateOptions options, IEnumerable<TRecord> records, Func<TRecord, TValue> build)
    {
        var isFirst = true;
        foreach (var record in records)
        {
            file.ThrowIfCancelled();
            TValue value;
            try
            {
                value = build(record);
            }
            catch (InputException e) when (options.OnInvalid is not null)
            {
                options.OnInvalid(e.Message);
                continue;
            }
            catch (InputException e) when (!isFirst)
            {
                throw new InputException($"{e.Message} -SkipInvalid reads the other candidates.", e);
            }

            isFirst = false;
            yield return value;
        }
    }

    private FrequencyConvention Convention(IEnumerable<CandidateKey> keys)
    {
        var telling = keys.Where(key => key.Lineage != Lineage.None).DistinctBy(key => key.Lineage).ToDictionary(key => key.Lineage);
        if (telling.ContainsKey(Lineage.Star))
        {
            return FrequencyConvention.Spin;
        }

        if (telling.TryGetValue(Lineage.Timing, out var timing))
        {
            throw _file.Error(0, $"{timing.Text} comes from pulsar timing, so the frequencies may be the star's or the wave's. "
                + "Say which with -Convention Spin (they are doubled) or -Convention Wave.");
        }

        if (telling.TryGetValue(Lineage.Pulsar, out var pulsar) && !telling.ContainsKey(Lineage.Wave))
        {
            Warn($"{pulsar.Text} names a pulsar, but the frequencies were taken as the wave's. "
                + "If they are the star's, use -Convention Spin; -Convention Wave confirms them.");
        }

        return FrequencyConvention.Wave;
    }
}
