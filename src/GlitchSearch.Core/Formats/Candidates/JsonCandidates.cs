using System.Text.Json;
using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>JSON: one object, a list of them, one a line, a list inside an object, or the columns that pandas writes.</summary>
internal sealed class JsonCandidates(TextFile file)
{
    private readonly List<List<Field>> _records = [];
    private readonly Dictionary<string, CandidateKey> _keys = [];

    public static bool Recognises(TextFile file) =>
        file.Lines.FirstOrDefault(l => !l.IsComment).Text is ['{' or '[', ..] and var first && !AssignmentFile.Opens(first);

    public static List<Candidate> Read(TextFile file, CandidateOptions options)
    {
        var json = new JsonCandidates(file);
        JsonText.Values(file).ForEach(value => json.Collect(value, []));
        var style = new NumberStyle(json._records.SelectMany(r => r).Where(f => f.Key.Meaning != Meaning.Name).Select(f => f.Text));
        var source = new CandidateSource(file, options, json._keys.Values, style);
        var records = json._records.Index().ToArray();
        var built = CandidateSource.Build(file, options, records, record =>
        {
            var builder = source.Builder(0, Invariant($", candidate {record.Index + 1}"));
            record.Item.ForEach(builder.Add);
            return builder.Build();
        });
        return built.ConvertAll(pair => pair.Value);
    }

    private static string Text(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String =>
            value.GetString()!.Replace('\u00a0', ' ').Replace('\u2212', '-').Replace('\ufffe', '\ufffd').Trim().Trim('\0'),
        JsonValueKind.Null => "",
        JsonValueKind.Array when value.GetArrayLength() == 0 => "",
        JsonValueKind.Object when value.GetPropertyCount() == 0 => "",
        _ => value.GetRawText(),
    };

    private static JsonElement[] Items(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Array => [.. value.EnumerateArray()],
        JsonValueKind.Object => [.. value.EnumerateObject().Select(p => p.Value)],
        _ => [],
    };

    /// <summary>Finds the candidates in a value; <paramref name="shared"/> is what the objects around it state for all.</summary>
    private void Collect(JsonElement value, List<Field> shared)
    {
        if (value.ValueKind == JsonValueKind.Array)
        {
            Array.ForEach(Items(value), item => Collect(item, shared));
            return;
        }

        if (value.ValueKind != JsonValueKind.Object)
        {
            throw file.Error(0, $"{TextFile.Quote(value.GetRawText())} stands where a candidate should. "
                + $"Write each as an object such as {{\"F0\": 30, \"Alpha\": 1.4, \"Delta\": 0.4}}.");
        }

        JsonProperty[] properties = [.. value.EnumerateObject()];
        var frequency = properties.Where(p => Key(p.Name).IsFrequency).Select(p => p.Value).FirstOrDefault();
        var inner = frequency.ValueKind != JsonValueKind.Undefined || properties.Any(IsGroup)
            ? []
            : Array.FindAll(properties, p => HoldsCandidates(p.Value));
        if (inner.Length > 0)
        {
            var parameters = properties.Where(p => Key(p.Name).Meaning is not (Meaning.Unknown or Meaning.Name));
            List<Field> common = [.. shared, .. Fields(parameters.Select(p => (p.Name, p.Value)))];
            foreach (var property in inner)
            {
                var named = property.Value.ValueKind == JsonValueKind.Object;
                Field name = new(new("key", Meaning.Name, Order: 3), property.Name.Replace('\ufffe', '\ufffd'), 0);
                Collect(property.Value, named ? [name, .. common] : common);
            }
        }
        else if (frequency.ValueKind is JsonValueKind.Array or JsonValueKind.Object)
        {
            var (count, columns) = (Items(frequency).Length, Array.ConvertAll(properties, p => Items(p.Value)));
            for (var row = 0; row < count; row++)
            {
                Add(Fields(properties.Select((p, i) => (p.Name, columns[i].Length == count ? columns[i][row] : p.Value))), shared);
            }
        }
        else
        {
            Add(Fields(properties.Select(p => (p.Name, p.Value))), shared);
        }
    }

    private bool HoldsCandidates(JsonElement value) =>
        (value.ValueKind == JsonValueKind.Object && value.EnumerateObject().Any(p => Key(p.Name).IsFrequency || IsGroup(p)))
            || Items(value).Any(HoldsCandidates);

    private static bool IsGroup(JsonProperty property) => IsGroup(property.Name, property.Value);

    /// <summary>Whether a value holds several parameters of one candidate.</summary>
    private static bool IsGroup(string name, JsonElement value) => name.ToLowerInvariant() switch
    {
        "sky" or "position" or "doppler" or "amplitude" or "params" or "parameters" or "orbit" => value.ValueKind == JsonValueKind.Object,
        "spins" or "fkdot" => value.ValueKind == JsonValueKind.Array,
        _ => false,
    };

    private static IEnumerable<(string Name, JsonElement Value)> Members(JsonElement value, string prefix = "") =>
        value.EnumerateObject().Select(property => (prefix + property.Name, property.Value));

    private static IEnumerable<(string Name, JsonElement Value)> Terms(JsonElement list, string prefix) =>
        Items(list).Select((term, order) => (Invariant($"{prefix}{Math.Min(order, 99)}"), term));

    private static Field OfGlitch(Field field, int index) =>
        field.Key.IsOfGlitch ? field with { Key = field.Key with { Glitch = Slot.FirstListed + index } } : field;

    private void Add(List<Field> fields, List<Field> shared)
    {
        file.ThrowIfCancelled();
        CandidateFile.RequireRoom(file, _records.Count);

        // Where a glitch lists its decays, DecayF0 and DecayTime only sum them up.
        var listed = fields.Where(f => f.Key is { Meaning: Meaning.DecayF0, Order: > 0 }).Select(f => f.Key.Glitch).ToHashSet();
        bool IsSum(CandidateKey key) => key is { Meaning: Meaning.DecayF0 or Meaning.DecayTime, Order: 0, IsError: false };
        fields.RemoveAll(f => IsSum(f.Key) && f.Key.Glitch >= Slot.FirstListed && listed.Contains(f.Key.Glitch));
        _records.Add([.. fields, .. shared.Where(s => !fields.Exists(f => f.Key.Meaning == s.Key.Meaning && f.Key.Order == s.Key.Order))]);
    }

    private List<Field> Fields(IEnumerable<(string Name, JsonElement Value)> properties) =>
        [.. properties.SelectMany(property => Fields(property.Name, property.Value))];

    private IEnumerable<Field> Fields(string name, JsonElement value)
    {
        var key = Key(name);
        return (name.ToLowerInvariant(), value.ValueKind) switch
        {
            (_, JsonValueKind.Object) when IsGroup(name, value) => Fields(Members(value)),
            (_, JsonValueKind.Array) when IsGroup(name, value) => Fields(Terms(value, "F")),
            ("transient", JsonValueKind.Object) => Fields(Members(value, "Transient").Where(member => member.Name != "TransientEnd")),
            ("wander" or "propermotion", JsonValueKind.Object) => Fields(Members(value, name)),
            ("search", JsonValueKind.Object) when value.TryGetProperty(nameof(FirstStage.CoherenceTime), out _) =>
                Fields(Members(value, nameof(FirstStage)).Where(member => member.Value.ValueKind == JsonValueKind.Number)),
            ("correlations", JsonValueKind.Object) when Members(value).All(pair => pair.Name.Contains(',')) =>
                [new(Key("ErrorCorrelations"), string.Join(' ', Members(value).Select(pair => $"{pair.Name}={Text(pair.Value)}")), 0)],
            ("glitches", JsonValueKind.Array) => Items(value).SelectMany((glitch, i) => GlitchFields(glitch).Select(f => OfGlitch(f, i))),
            ("uncertainties", JsonValueKind.Object) => Fields(Members(value).Select(member => (member.Name + "_err", member.Value)))
                .Select(f => f.Key.Glitch > 0 ? OfGlitch(f, f.Key.Glitch - 1) : f),
            (_, JsonValueKind.Array) when key is { IsOfGlitch: true, Glitch: Slot.NoGlitch } =>
                Items(value).Select((item, i) => OfGlitch(new(key, Text(item), 0), i)),
            _ => [new(key, Text(value), 0)],
        };
    }

    /// <summary>A glitch as ConvertTo-Json writes it, with its Time, Jumps and Decays, or under the usual names.</summary>
    private IEnumerable<Field> GlitchFields(JsonElement glitch) => glitch.ValueKind != JsonValueKind.Object
        ? []
        : Members(glitch).SelectMany(member => member.Name.ToLowerInvariant() switch
        {
            "time" or "epoch" => Fields("GlitchTime", member.Value),
            "jumps" => Fields(Terms(member.Value, "DeltaF")),
            "decays" => Items(member.Value).Where(decay => decay.ValueKind == JsonValueKind.Object).SelectMany(DecayFields),
            _ => Fields(member.Name, member.Value),
        });

    private IEnumerable<Field> DecayFields(JsonElement decay, int index) =>
        Fields(Members(decay, "Decay")).Select(field => field with { Key = field.Key with { Order = index + 1 } });

    private CandidateKey Key(string name) => _keys.TryGetValue(name, out var key) ? key : _keys[name] = CandidateKey.Parse(name.Trim());
}
