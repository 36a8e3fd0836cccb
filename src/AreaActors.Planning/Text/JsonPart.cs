using System.Globalization;
using System.Text;
using System.Text.Json;

namespace AreaActors.Planning.Text;

/// <summary>
/// A JSON value that remembers its line, which the framework's own trees do not, so that a mistake can be pointed at.
/// </summary>
internal sealed class JsonPart
{
    private readonly string sourceName;
    private readonly JsonTokenType type;
    private readonly string text = "";
    private readonly JsonPart[] children = [];

    private JsonPart(ref Utf8JsonReader reader, ref LineCounter lines, string sourceName, string key)
    {
        (this.sourceName, Key, type) = (sourceName, key, reader.TokenType);
        Line = lines.At((int)reader.TokenStartIndex);
        if (type is not (JsonTokenType.StartObject or JsonTokenType.StartArray))
        {
            text = type == JsonTokenType.String ? reader.GetString()! : Encoding.UTF8.GetString(reader.ValueSpan);
            return;
        }

        var parts = new List<JsonPart>();
        while (reader.Read() && reader.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray))
        {
            if (type == JsonTokenType.StartObject)
            {
                key = reader.GetString()!;
                reader.Read();
            }

            parts.Add(new JsonPart(ref reader, ref lines, sourceName, key));
        }

        children = [.. parts];
    }

    /// <summary>The key that the value, or the list that it is in, stands under.</summary>
    public string Key { get; }

    public int Line { get; }

    private string Shown =>
        type switch
        {
            JsonTokenType.StartObject => "an object",
            JsonTokenType.StartArray => "a list",
            JsonTokenType.String => $"the text {Wording.Quote(text)}",
            _ => Wording.Quote(text)[1..^1],
        };

    public JsonPart this[string key] => Find(key) ?? throw Mistake($"\"{key}\" is missing from {Wording.Quote(Key)}. Add it.");

    /// <summary>
    /// Parses JSON with comments and trailing commas. <paramref name="rootName"/> is what messages call the whole.
    /// </summary>
    public static JsonPart Parse(ReadOnlySpan<byte> utf8, string sourceName, string rootName)
    {
        if (utf8.Trim(" \t\r\n"u8).IsEmpty)
        {
            throw new BadInputException($"{sourceName}: the file is empty.");
        }

        var reader = new Utf8JsonReader(
            utf8,
            new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
        );
        var lines = new LineCounter(utf8);
        try
        {
            reader.Read();
            var root = new JsonPart(ref reader, ref lines, sourceName, rootName);
            reader.Read();
            return root;
        }
        catch (Exception problem) when (problem is JsonException or InvalidOperationException)
        {
            var line = Math.Max(lines.At((int)reader.TokenStartIndex), (int)((problem as JsonException)?.LineNumber ?? 0) + 1);
            var reason = problem.Message.Split(" LineNumber:")[0];
            throw Wording.Mistake(
                sourceName,
                line,
                $"this is not valid JSON. Check the commas, brackets and straight double quotes. {reason}"
            );
        }
    }

    public BadInputException Mistake(string what) => Wording.Mistake(sourceName, Line, what);

    /// <summary>The value under a key. A null counts as absent.</summary>
    public JsonPart? Find(string key) =>
        type == JsonTokenType.StartObject
            ? children.FirstOrDefault(child => child.Key == key && child.type != JsonTokenType.Null)
            : null;

    /// <summary>Requires an object with no key but these, and none of them twice.</summary>
    public JsonPart AsObject(params string[] keys)
    {
        Require(type == JsonTokenType.StartObject, () => $"an object in braces with {string.Join(", ", keys)}");
        for (var i = 0; i < children.Length; i++)
        {
            var child = children[i];
            if (!keys.Contains(child.Key))
            {
                throw child.Mistake(
                    $"{Wording.Quote(child.Key)} is not a key of {Wording.Quote(Key)}. {Wording.Suggest(child.Key, keys)}"
                );
            }

            if (children.Take(i).Any(earlier => earlier.Key == child.Key))
            {
                throw child.Mistake($"{Wording.Quote(child.Key)} is given twice. Remove one.");
            }
        }

        return this;
    }

    public IReadOnlyList<JsonPart> AsList()
    {
        Require(type == JsonTokenType.StartArray, () => "a list in square brackets");
        return children;
    }

    public string AsText()
    {
        Require(type == JsonTokenType.String && !text.Any(char.IsControl), () => "one line of text in double quotes");
        return text;
    }

    public bool AsTruth()
    {
        Require(type is JsonTokenType.True or JsonTokenType.False, () => "true or false, without quotes");
        return type == JsonTokenType.True;
    }

    public int AsWholeNumber(int least, int most)
    {
        var number = NumberOrNaN();
        Require(number >= least && number <= most && double.IsInteger(number), () => $"a whole number from {least} to {most}");
        return (int)number;
    }

    public double AsNumber(double least, double most)
    {
        var number = NumberOrNaN();
        Require(number >= least && number <= most, () =>
            string.Create(CultureInfo.InvariantCulture, $"a number from {least} to {most}")
        );
        return number;
    }

    private double NumberOrNaN() => type == JsonTokenType.Number ? double.Parse(text, CultureInfo.InvariantCulture) : double.NaN;

    private void Require(bool holds, Func<string> wanted)
    {
        if (!holds)
        {
            throw Mistake($"{Wording.Quote(Key)} must be {wanted()}, not {Shown}.");
        }
    }

    /// <summary>Gives the lines of ever later offsets in one pass.</summary>
    private ref struct LineCounter(ReadOnlySpan<byte> utf8)
    {
        private readonly ReadOnlySpan<byte> bytes = utf8;
        private readonly byte lineEnd = utf8.Contains((byte)'\n') ? (byte)'\n' : (byte)'\r';
        private int counted;
        private int ends;

        public int At(int offset)
        {
            if (offset > counted)
            {
                ends += bytes[counted..offset].Count(lineEnd);
                counted = offset;
            }

            return ends + 1;
        }
    }
}
