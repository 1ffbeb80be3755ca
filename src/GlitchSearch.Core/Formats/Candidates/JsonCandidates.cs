using System.Text;
using System.Text.Json;
using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>JSON: one object, a list of them, one a line, a list inside an object, or the columns that pandas writes.</summary>
internal sealed class JsonCandidates(TextFile file)
{
    private readonly List<List<Field>> _records = [];
    private readonly Dictionary<string, CandidateKey> _keys = [];

    public static bool Recognises(TextFile file) =>
        file.Lines.FirstOrDefault(l => !l.IsComment).Text is ['{' or '[', ..] and var first && !AssignmentFile.Section().IsMatch(first);

    public static List<Candidate> Read(TextFile file, CandidateOptions options)
    {
        var json = new JsonCandidates(file);
        json.Parse();
        CandidateBuilder.RequireConvention(file, json._keys.Values, options);
        var style = new NumberStyle(json._records.SelectMany(r => r).Where(f => f.Key.Meaning != Meaning.Name).Select(f => f.Text));
        return [.. json._records.Select((fields, i) =>
        {
            file.ThrowIfCancelled();
            var builder = new CandidateBuilder(file, style, options, 0, Invariant($", candidate {i + 1}"));
            fields.ForEach(builder.Add);
            return builder.Build();
        })];
    }

    private static string Text(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString()!.Replace('\u00a0', ' ').Replace('\u2212', '-').Replace('\ufffe', '\ufffd').Trim().Trim('\0'),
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

    private void Parse()
    {
        var first = file.Lines.First(l => !l.IsComment);
        var text = file.Text.AsSpan(first.Offset).TrimEnd().TrimEnd('`').ToString();
        try
        {
            var reader = new Utf8JsonReader(Encoding.UTF8.GetBytes(text), new() { AllowMultipleValues = true, AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            while (reader.Read())
            {
                Collect(JsonElement.ParseValue(ref reader), []);
            }
        }
        catch (JsonException e)
        {
            var fix = file.EncodingIsGuessed ? "The file's encoding is not UTF-8, which may be the cause; save it as UTF-8." : "Correct it there; NaN and Infinity are not JSON numbers.";
            throw file.Error(first.Number + (int)(e.LineNumber ?? 0), $"it is not valid JSON: {e.Message.Split(" LineNumber")[0]} {fix}");
        }
        catch (InvalidOperationException e)
        {
            throw file.Error(0, $"it is not valid JSON: {e.Message} Correct its \\u escapes.");
        }
    }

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
            throw file.Error(0, $"{TextFile.Quote(value.GetRawText())} stands where a candidate should. Write each as an object such as {{\"F0\": 30, \"Alpha\": 1.4, \"Delta\": 0.4}}.");
        }

        JsonProperty[] properties = [.. value.EnumerateObject()];
        var frequency = properties.Where(p => Key(p.Name).IsFrequency).Select(p => p.Value).FirstOrDefault();
        var inner = frequency.ValueKind != JsonValueKind.Undefined || properties.Any(IsGroup) ? [] : Array.FindAll(properties, p => HoldsCandidates(p.Value));
        if (inner.Length > 0)
        {
            List<Field> common = [.. shared, .. Fields(properties.Where(p => Key(p.Name).Meaning is not (Meaning.Unknown or Meaning.Name)).Select(p => (p.Name, p.Value)))];
            foreach (var property in inner)
            {
                var named = property.Value.ValueKind == JsonValueKind.Object;
                Collect(property.Value, named ? [new(new("key", Meaning.Name, Order: 3), property.Name.Replace('\ufffe', '\ufffd'), 0), .. common] : common);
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
        (value.ValueKind == JsonValueKind.Object && value.EnumerateObject().Any(p => Key(p.Name).IsFrequency || IsGroup(p))) || Items(value).Any(HoldsCandidates);

    private static bool IsGroup(JsonProperty property) => IsGroup(property.Name, property.Value);

    private static bool IsGroup(string name, JsonElement value) => name.ToLowerInvariant() is "sky" or "position" or "doppler" or "amplitude" or "params" or "parameters" or "orbit"
        ? value.ValueKind == JsonValueKind.Object
        : name.Equals("spins", StringComparison.OrdinalIgnoreCase) && value.ValueKind == JsonValueKind.Array;

    private void Add(List<Field> fields, List<Field> shared)
    {
        file.ThrowIfCancelled();
        CandidateFile.RequireRoom(file, _records.Count);
        _records.Add([.. fields, .. shared.Where(s => !fields.Exists(f => (f.Key.Meaning, f.Key.Order) == (s.Key.Meaning, s.Key.Order)))]);
    }

    private List<Field> Fields(IEnumerable<(string Name, JsonElement Value)> properties)
    {
        List<Field> fields = [];
        foreach (var (name, value) in properties)
        {
            var key = Key(name);
            if (IsGroup(name, value))
            {
                fields.AddRange(Fields(value.ValueKind == JsonValueKind.Object ? value.EnumerateObject().Select(p => (p.Name, p.Value)) : Items(value).Select((v, k) => (Invariant($"F{Math.Min(k, 99)}"), v))));
            }
            else if (name.Equals("glitches", StringComparison.OrdinalIgnoreCase) && value.ValueKind == JsonValueKind.Array)
            {
                fields.AddRange(Items(value).SelectMany((glitch, i) => GlitchFields(glitch).Select(f => f with { Key = f.Key with { Glitch = CandidateBuilder.FirstListed + i } })));
            }
            else if (key is { Meaning: Meaning.GlitchTime or Meaning.Jump, Glitch: < 0 } && value.ValueKind == JsonValueKind.Array)
            {
                fields.AddRange(Items(value).Select((item, i) => new Field(key with { Glitch = CandidateBuilder.FirstListed + i }, Text(item), 0)));
            }
            else if (name.Equals("uncertainties", StringComparison.OrdinalIgnoreCase) && value.ValueKind == JsonValueKind.Object)
            {
                fields.AddRange(Fields(value.EnumerateObject().Select(p => (p.Name + "_err", p.Value)))
                    .Select(f => f.Key.Glitch > 0 ? f with { Key = f.Key with { Glitch = CandidateBuilder.FirstListed + f.Key.Glitch - 1 } } : f));
            }
            else
            {
                fields.Add(new(key, Text(value), 0));
            }
        }

        return fields;
    }

    /// <summary>A glitch as ConvertTo-Json writes it, with its Time and Jumps, or under the usual names.</summary>
    private List<Field> GlitchFields(JsonElement glitch) => glitch.ValueKind != JsonValueKind.Object ? [] : Fields(glitch.EnumerateObject().SelectMany(p =>
        p.Name.ToLowerInvariant() switch
        {
            "time" or "epoch" => [("GlitchTime", p.Value)],
            "jumps" when p.Value.ValueKind == JsonValueKind.String => [],
            "jumps" => Items(p.Value).Select((jump, k) => (Invariant($"DeltaF{Math.Min(k, 99)}"), jump)),
            _ => [(p.Name, p.Value)],
        }));

    private CandidateKey Key(string name) => _keys.TryGetValue(name, out var key) ? key : _keys[name] = CandidateKey.Parse(name.Trim());
}
