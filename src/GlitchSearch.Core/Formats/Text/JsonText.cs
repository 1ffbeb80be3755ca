using System.Text;
using System.Text.Json;

namespace GlitchSearch.Formats;

/// <summary>Parses a text file as JSON, with comments, trailing commas and several values allowed.</summary>
internal static class JsonText
{
    private static readonly JsonReaderOptions Lenient = new()
    {
        AllowMultipleValues = true,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    /// <summary>The top-level values, whose names and strings can all be decoded.</summary>
    public static List<JsonElement> Values(TextFile file)
    {
        var first = file.Lines.First(line => !line.IsComment);
        var bytes = Encoding.UTF8.GetBytes(file.Text.AsSpan(first.Offset).TrimEnd().TrimEnd('`').ToString());
        try
        {
            RequireDecodable(bytes);
            List<JsonElement> values = [];
            for (var reader = new Utf8JsonReader(bytes, Lenient); reader.Read();)
            {
                file.ThrowIfCancelled();
                values.Add(JsonElement.ParseValue(ref reader));
            }

            return values;
        }
        catch (JsonException e)
        {
            var fix = file.EncodingIsGuessed
                ? "The file's encoding is not UTF-8, which may be the cause; save it as UTF-8."
                : "Correct it there; NaN and Infinity are not JSON numbers.";
            throw file.Error(first.Number + (int)(e.LineNumber ?? 0), $"it is not valid JSON: {e.Message.Split(" LineNumber")[0]} {fix}");
        }
        catch (InvalidOperationException e)
        {
            throw file.Error(0, $"it is not valid JSON: {e.Message} Correct its \\u escapes.");
        }
    }

    // The parser accepts half a surrogate pair, and fails only when the text is asked for.
    private static void RequireDecodable(byte[] bytes)
    {
        for (var reader = new Utf8JsonReader(bytes, Lenient); reader.Read();)
        {
            _ = reader.ValueIsEscaped ? reader.GetString() : null;
        }
    }
}
