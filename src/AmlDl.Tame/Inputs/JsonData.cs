using System.Text;
using System.Text.Json;
using AmlDl.Core.Documents;
using AmlDl.Core.Text;

namespace AmlDl.Tame.Inputs;

/// <summary>Reads JSON into nodes that know where they stand.</summary>
internal sealed class JsonData(SourceText source)
{
    private static readonly JsonReaderOptions Options = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    private readonly byte[] bytes = Encoding.UTF8.GetBytes(source.Text);

    public DataNode Read()
    {
        CheckSyntax();
        var reader = new Utf8JsonReader(bytes, Options);
        reader.Read();
        return ReadNode(ref reader);
    }

    /// <summary>
    /// The streaming reader explains mistakes well, but finding each node's place with it would be slow.
    /// </summary>
    private void CheckSyntax()
    {
        var tokens = new JsonTokens(new MemoryStream(bytes), source.Name, new Limits { MaxSourceBytes = int.MaxValue });
        try
        {
            while (tokens.Read())
            {
                if (tokens.Type is JsonTokenType.String or JsonTokenType.PropertyName)
                {
                    tokens.Text();
                }
            }
        }
        catch (JsonException failure)
        {
            throw tokens.Explain(failure);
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
