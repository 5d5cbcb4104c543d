using System.Text;
using System.Text.Json;
using AmlDl.Core.Text;

namespace AmlDl.Tame.Inputs;

/// <summary>Reads JSON into nodes that know where they stand.</summary>
internal sealed class JsonData(SourceText source)
{
    private static readonly JsonReaderOptions Options = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = DataNode.MostDepth,
    };

    private readonly byte[] bytes = Encoding.UTF8.GetBytes(source.Text);

    public DataNode Read()
    {
        var reader = new Utf8JsonReader(bytes, Options);
        try
        {
            reader.Read();
            var root = ReadNode(ref reader);

            // Fails if anything follows.
            reader.Read();
            return root;
        }
        catch (JsonException failure)
        {
            var place = source.Locate((int)(failure.LineNumber ?? 0) + 1, (int)(failure.BytePositionInLine ?? 0) + 1);
            var reason = string.IsNullOrWhiteSpace(source.Text) ? "the file is empty" : failure.Message.Split(". ")[0];
            throw new InputException($"malformed JSON: {reason}", place, failure);
        }
        catch (InvalidOperationException failure)
        {
            throw new InputException($"malformed JSON: {failure.Message}", Locate((int)reader.TokenStartIndex), failure);
        }
    }

    private SourceLocation Locate(int offset) => source.Locate(Encoding.UTF8.GetCharCount(bytes, 0, offset));

    private DataNode ReadNode(ref Utf8JsonReader reader)
    {
        var offset = (int)reader.TokenStartIndex;
        var node = new DataNode(() => Locate(offset));
        switch (reader.TokenType)
        {
            case JsonTokenType.StartArray:
                node = node with { Items = [] };
                while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                {
                    node.Items.Add(ReadNode(ref reader));
                }

                return node;
            case JsonTokenType.StartObject:
                node = node with { Fields = [] };
                while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
                {
                    var name = reader.GetString()!;
                    reader.Read();
                    node.AddField(name, ReadNode(ref reader));
                }

                return node;
            case JsonTokenType.Null:
                return node;
            case JsonTokenType.String:
                return node with { Text = reader.GetString() };
            default:
                return node with { Text = Encoding.UTF8.GetString(reader.ValueSpan) };
        }
    }
}
