using System.Text.Json;
using AreaActors.Files.Tables;
using AreaActors.Planning;
using AreaActors.Planning.Text;

namespace AreaActors.Files.Traces;

/// <summary>Reads a trace's records. Whether they make sense is for the verifier to say.</summary>
internal ref struct TraceReader(ReadOnlySpan<byte> utf8, string sourceName)
{
    private const int LongestSharedName = 128;

    private static readonly string[] Types = ["move", "enter", "leave", "adopt", "relocate", "remove"];

    private readonly ReadOnlySpan<byte> bytes = utf8;
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> names = new HashSet<string>(
        StringComparer.Ordinal
    ).GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly char[] letters = new char[LongestSharedName];
    private Utf8JsonReader json = new(
        utf8,
        new JsonReaderOptions
        {
            AllowMultipleValues = true,
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
        }
    );
    private long recordStart;

    /// <summary>The time in the record of type <c>cut</c>, once that is read.</summary>
    public long? CutMs { get; private set; }

    public List<TraceRecord> ReadAll()
    {
        // No record is shorter than 40 bytes, so empty lines cannot inflate the guess.
        var records = new List<TraceRecord>(Math.Min(bytes.Count((byte)'\n') + 1, bytes.Length / 40));
        try
        {
            while (json.Read())
            {
                recordStart = json.TokenStartIndex;
                if (json.TokenType == JsonTokenType.StartObject)
                {
                    ReadRecord(records);
                    recordStart = json.BytesConsumed;
                }
                else if (json.CurrentDepth > 0 || json.TokenType is not (JsonTokenType.StartArray or JsonTokenType.EndArray))
                {
                    throw Mistake("this is not a record. A trace has one JSON object on each line.");
                }
            }
        }
        catch (Exception problem) when (problem is JsonException or InvalidOperationException)
        {
            throw Mistake($"this is not valid JSON, or the file was cut short. {problem.Message.Split(" LineNumber:")[0]}");
        }

        return records;
    }

    // Keys come in any order and other types may use them differently, so a wrong value only counts once it is needed.
    private void ReadRecord(List<TraceRecord> records)
    {
        string? type = null,
            bag = null,
            input = null,
            output = null,
            request = null;
        long? timeMs = null,
            endMs = null;
        Cell? from = null,
            to = null;
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            var key = Text();
            json.Read();
            switch (key)
            {
                case "t":
                    timeMs = Milliseconds();
                    break;
                case "type":
                    type = Text();
                    break;
                case "bag":
                    bag = Text();
                    break;
                case "from":
                    from = CellValue();
                    break;
                case "to":
                    to = CellValue();
                    break;
                case "end":
                    endMs = Milliseconds();
                    break;
                case "input":
                    input = Text();
                    break;
                case "output":
                    output = Text();
                    break;
                case "request":
                    request = Text();
                    break;
            }

            json.Skip();
        }

        if (type == "cut")
        {
            CutMs = timeMs ?? throw Needs("t", "12.000");
            return;
        }

        if ((type ?? throw Needs("type", "\"move\"")) is var named && !Types.Contains(named))
        {
            if (type.Trim().ToLowerInvariant() is var meant && Types.Contains(meant))
            {
                throw Mistake($"the type {Wording.Quote(type)} must be written \"{meant}\".");
            }

            return;
        }

        var startMs = timeMs ?? throw Needs("t", "12.000");
        bag = bag ?? throw Needs("bag", "\"0220123456\"");
        records.Add(
            type switch
            {
                "enter" => TraceRecord.Enter(startMs, bag, input ?? throw Needs("input", "\"I1\"")),
                "move" => TraceRecord.Move(
                    startMs,
                    bag,
                    from ?? throw Needs("from", "[6,1]"),
                    to ?? throw Needs("to", "[3,1]"),
                    endMs ?? throw Needs("end", "18.099")
                ),
                "adopt" => TraceRecord.ByHand(TraceKind.Adopt, startMs, bag, to ?? throw Needs("to", "[4,3]")),
                "relocate" => TraceRecord.ByHand(TraceKind.Relocate, startMs, bag, to ?? throw Needs("to", "[5,3]")),
                "remove" => TraceRecord.ByHand(TraceKind.Remove, startMs, bag),
                _ => TraceRecord.Leave(startMs, bag, output ?? throw Needs("output", "\"O1\""), RequestNumber(request)),
            }
        );
    }

    // A bag is named in dozens of records, which share one string.
    private string? Text()
    {
        if (json.TokenType is not (JsonTokenType.String or JsonTokenType.PropertyName))
        {
            return null;
        }

        if (json.ValueSpan.Length > LongestSharedName)
        {
            return json.GetString();
        }

        var text = letters.AsSpan(0, json.CopyString(letters));
        if (!names.TryGetValue(text, out var shared))
        {
            names.Set.Add(shared = text.ToString());
        }

        return shared;
    }

    private long? Milliseconds() =>
        json.TokenType == JsonTokenType.Number
        && json.TryGetDouble(out var seconds)
        && Math.Abs(seconds) <= 2 * Moment.MostSeconds
            ? Moment.MsOf(seconds)
            : null;

    private Cell? CellValue()
    {
        if (json.TokenType != JsonTokenType.StartArray)
        {
            return null;
        }

        var (count, x, y) = (0, (int?)null, (int?)null);
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            (count, x, y) = (count + 1, y, Coordinate());
            json.Skip();
        }

        return count == 2 && x is { } column && y is { } row ? new Cell(column, row) : null;
    }

    private int? Coordinate() =>
        json.TokenType != JsonTokenType.Number ? null
        : json.TryGetInt32(out var whole) ? whole
        : json.TryGetDouble(out var number) && double.IsInteger(number) && Math.Abs(number) <= int.MaxValue ? (int)number
        : null;

    private readonly long RequestNumber(string? name) => RequestNames.NumberOf(name ?? throw Needs("request", "\"R1\"")) ?? 0;

    private readonly BadInputException Needs(string key, string example) =>
        Mistake($"\"{key}\" is missing or wrong. Write it like \"{key}\":{example}.");

    private readonly BadInputException Mistake(string text)
    {
        var start = (int)recordStart + Math.Max(0, bytes[(int)recordStart..].IndexOfAnyExcept(" \t\r\n"u8));
        return Wording.Mistake(sourceName, bytes[..start].Count(bytes.Contains((byte)'\n') ? (byte)'\n' : (byte)'\r') + 1, text);
    }
}
