using System.Text.RegularExpressions;
using System.Xml;
using AmlDl.Core.Text;

namespace AmlDl.Tame.Xml;

/// <summary>Parses XML into elements that know their lines, leaving out the prose between them.</summary>
internal sealed partial class ElementReader
{
    private static readonly XmlReaderSettings Settings = new()
    {
        DtdProcessing = DtdProcessing.Prohibit,
        XmlResolver = null,
        IgnoreComments = true,
        IgnoreProcessingInstructions = true,
    };

    private readonly SourceText source;
    private readonly Limits limits;

    // XML forbids blank lines before the declaration, but a pasted file often has them.
    private readonly int skippedCharacters;
    private readonly int skippedLines;

    private ElementReader(SourceText source, Limits limits)
    {
        this.source = source;
        this.limits = limits;
        skippedCharacters = source.Text.Length - source.Text.AsSpan().TrimStart().Length;
        skippedLines = source.Text.AsSpan(0, skippedCharacters).Count('\n');
    }

    /// <summary>The root element.</summary>
    /// <exception cref="InputException">The text is not well-formed XML, or has a DTD.</exception>
    public static Element Read(SourceText source, Limits limits) => new ElementReader(source, limits).ReadRoot();

    private static string? PrefixOf(string namespaceUri) => namespaceUri switch
    {
        "" or "http://www.lovullo.com/rater" => "",
        "http://www.lovullo.com/calc" => "c:",
        "http://www.lovullo.com/rater/apply-template" => "t:",
        "urn:amldl:built-in" => "amldl:",
        _ => null,
    };

    [GeneratedRegex(@"\.? Line \d+, position \d+\.$|\.$")]
    private static partial Regex Ending();

    private Element ReadRoot()
    {
        using var reader = XmlReader.Create(new StringReader(source.Text[skippedCharacters..]), Settings);
        var document = new Element("", new Place(source, 1, 1));
        var open = new Stack<Element>([document]);
        try
        {
            while (reader.Read())
            {
                ReadNode(reader, open);
            }
        }
        catch (XmlException failure)
        {
            throw Malformed(failure);
        }

        return document.Children[0];
    }

    private void ReadNode(XmlReader reader, Stack<Element> open)
    {
        var parent = open.Peek();
        if (reader.NodeType == XmlNodeType.Element)
        {
            var element = ReadTag(reader);
            element.CheckDepth(open.Count, limits);
            parent.Children.Add(element);
            if (!reader.IsEmptyElement)
            {
                open.Push(element);
            }
        }
        else if (reader.NodeType == XmlNodeType.EndElement)
        {
            open.Pop();
        }
        else if (parent.Name is "text" or "error" or "warning" or "const")
        {
            parent.Children.Add(new Element(Element.TextName, parent.Place) { Attributes = [("", reader.Value)] });
        }
    }

    private Element ReadTag(XmlReader reader)
    {
        var position = (IXmlLineInfo)reader;
        var place = new Place(source, position.LineNumber + skippedLines, position.LinePosition - 1);
        var prefix = PrefixOf(reader.NamespaceURI) ?? $"{{{reader.NamespaceURI}}}";
        var element = new Element(prefix + reader.LocalName, place);
        while (reader.MoveToNextAttribute())
        {
            if (PrefixOf(reader.NamespaceURI) is { } attributePrefix)
            {
                element.Attributes.Add((attributePrefix + reader.LocalName, reader.Value.Trim()));
            }
        }

        reader.MoveToElement();
        return element;
    }

    private InputException Malformed(XmlException failure)
    {
        // The parser gives no position with its refusal of a DTD.
        var doctype = source.Text.IndexOf("<!DOCTYPE", StringComparison.Ordinal);
        if (failure.LineNumber == 0 && doctype >= 0)
        {
            const string Refusal = "found a DTD, wanted a package without one: DTDs and entities are not read";
            return new InputException(Refusal, source.Locate(doctype), failure);
        }

        var place = failure.LineNumber == 0
            ? source.Locate(source.Text.Length)
            : source.Locate(failure.LineNumber + skippedLines, failure.LinePosition);
        return new InputException($"malformed XML: {Ending().Replace(failure.Message, "")}", place, failure);
    }
}
