using System.Text.RegularExpressions;
using AmlDl.Core.Text;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace AmlDl.Tame.Inputs;

/// <summary>
/// Reads YAML into nodes that know where they stand. Aliases share a node, and <c>&lt;&lt;</c> merges.
/// </summary>
internal sealed partial class YamlData(SourceText source)
{
    // Far deeper than a matrix in a test case.
    private const int MostDepth = 32;

    private readonly Parser parser = new(new StringReader(source.Text));
    private readonly Dictionary<AnchorName, DataNode> anchors = [];

    /// <summary>The root of each document.</summary>
    public List<DataNode> Read()
    {
        var documents = new List<DataNode>();
        try
        {
            parser.Consume<StreamStart>();
            while (parser.TryConsume<DocumentStart>(out _))
            {
                documents.Add(ReadNode(1));
                parser.Consume<DocumentEnd>();
            }
        }
        catch (YamlException failure)
        {
            throw Explain(failure);
        }
        catch (InvalidOperationException failure)
        {
            // The scanner fails so on some unclosed brackets.
            throw new InputException("malformed YAML", Locate(parser.Current?.End ?? Mark.Empty), failure);
        }

        return documents;
    }

    private static void Merge(DataNode map, DataNode merged)
    {
        foreach (var other in merged.Items ?? [merged])
        {
            foreach (var (name, value) in other.Fields ?? throw other.Unexpected("a map to merge"))
            {
                map.Fields!.TryAdd(name, value);
            }
        }
    }

    [GeneratedRegex(@"(?<=^ *)\t|\u00A0", RegexOptions.Multiline)]
    private static partial Regex FalseSpace();

    /// <summary>
    /// The parser names neither of the two characters that look like a space in an editor, nor their place.
    /// </summary>
    private InputException Explain(YamlException failure)
    {
        var suspect = FalseSpace().Match(source.Text);
        var place = source.Locate(suspect.Index);
        var isCause = suspect.Value == "\t"
            ? failure.Message.Contains("tab", StringComparison.Ordinal)
            : suspect.Success && Math.Abs(place.Line - failure.Start.Line) <= 1;
        var found = suspect.Value == "\t" ? "a tab" : "a non-breaking space";
        return isCause
            ? new InputException($"found {found}, wanted plain spaces in YAML", place, failure)
            : new InputException($"malformed YAML: {failure.Message}", Locate(failure.Start), failure);
    }

    private SourceLocation Locate(Mark mark) => source.Locate((int)mark.Line, (int)mark.Column);

    private DataNode ReadNode(int depth)
    {
        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            return anchors.GetValueOrDefault(alias.Value)
                ?? throw new InputException($"unknown anchor '{alias.Value}'", Locate(alias.Start));
        }

        var start = parser.Consume<NodeEvent>();
        var node = new DataNode(() => Locate(start.Start));
        if (depth > MostDepth)
        {
            throw node.Error("found lists or maps nested too deeply, wanted a matrix at most");
        }

        node = start switch
        {
            Scalar { Style: ScalarStyle.Plain, Value: "" or "~" or "null" } => node,
            Scalar scalar => node with { Text = scalar.Value },
            SequenceStart => ReadItems(node with { Items = [] }, depth),
            _ => ReadFields(node with { Fields = [] }, depth),
        };
        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor] = node;
        }

        return node;
    }

    private DataNode ReadItems(DataNode list, int depth)
    {
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            list.Items!.Add(ReadNode(depth + 1));
        }

        return list;
    }

    private DataNode ReadFields(DataNode map, int depth)
    {
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            var key = ReadNode(depth + 1);
            map.AddField(key.Text ?? throw key.Unexpected("a name"), ReadNode(depth + 1));
        }

        if (map.Fields!.Remove("<<", out var merged))
        {
            Merge(map, merged);
        }

        return map;
    }
}
