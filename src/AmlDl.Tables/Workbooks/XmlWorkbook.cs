using System.Globalization;
using System.Text;
using System.Xml;
using AmlDl.Core.Text;
using AmlDl.Tables.Formats;

namespace AmlDl.Tables.Workbooks;

/// <summary>
/// An <c>.xlsx</c> workbook. The library that reads the binary formats looks for parts in <c>xl/</c> alone, and visits
/// every cell up to the farthest that has a format, so this one is read here: only the cells that are written.
/// </summary>
internal sealed class XmlWorkbook : IWorkbook
{
    private const int MostColumns = 16_384;

    private readonly Archive archive;
    private readonly List<(string Name, bool IsVisible)> sheets = [];
    private readonly List<string> sheetPaths = [];
    private readonly string[] strings;
    private readonly NumberFormat[] styles;
    private readonly bool countsFrom1904;

    public XmlWorkbook(Archive archive, string path)
    {
        this.archive = archive;
        var links = LinksOf(archive, path);
        var pathsOfSheets = links.Where(link => link.Type == "worksheet")
            .ToDictionary(link => link.Id, link => link.Path);
        foreach (var xml in Elements(archive, path))
        {
            countsFrom1904 |= xml.LocalName == "workbookPr" && xml["date1904"] is "1" or "true";
            if (xml.LocalName == "sheet" && (xml["name"] ?? "", xml["state"] is null or "visible") is var sheet
                && pathsOfSheets.TryGetValue(LinkOf(xml), out var sheetPath))
            {
                sheets.Add(sheet);
                sheetPaths.Add(sheetPath);
            }
        }

        IEnumerable<XmlReader> Part(string type) =>
            (links.Find(link => link.Type == type).Path ?? $"xl/{type}.xml") is var part && archive.Has(part)
                ? Elements(archive, part)
                : [];
        strings = [.. Part("sharedStrings").Where(xml => xml.LocalName == "si").Select(TextIn)];
        styles = [.. StylesIn(Part("styles"))];
    }

    public IReadOnlyList<(string Name, bool IsVisible)> Sheets => sheets;

    /// <summary>The formulas of the sheet read last that were saved without their results.</summary>
    public Tally Uncalculated { get; private set; } = new();

    /// <summary>The path of the workbook's main part, or null if the archive is no workbook.</summary>
    public static string? PathIn(Archive archive)
    {
        try
        {
            var stated = LinksOf(archive, "").Find(link => link.Type == "officeDocument").Path;
            return Array.Find([stated, "xl/workbook.xml", "xl/workbook.bin"], path => path is not null
                && archive.Has(path) && Path.GetFileName(path).Contains("book", StringComparison.OrdinalIgnoreCase));
        }
        catch (Exception failure) when (failure is XmlException or UriFormatException)
        {
            throw archive.Fault("the workbook is damaged", failure);
        }
    }

    public IEnumerable<SheetRow> RowsOf(int sheet)
    {
        Uncalculated = new Tally();
        var row = new SheetRow(0, []);
        var column = -1;
        foreach (var xml in Elements(archive, sheetPaths[sheet]))
        {
            if (xml.LocalName == "row")
            {
                if (row.Cells.Count > 0)
                {
                    yield return row;
                }

                row = new SheetRow(xml["r"] is { } line ? Whole(line) : row.Line + 1, []);
                column = -1;
            }
            else if (xml.LocalName == "c")
            {
                column = xml["r"] is { } reference ? ColumnOf(reference) : column + 1;
                if (ValueIn(xml, row.Line) is { } value and not "")
                {
                    row.Set(column < MostColumns ? column : throw new FormatException("Too many cells."), value);
                }
            }
        }

        if (row.Cells.Count > 0)
        {
            yield return row;
        }
    }

    public IEnumerable<MergedRange> MergesOf(int sheet) =>
        from xml in Elements(archive, sheetPaths[sheet])
        where xml.LocalName == "mergeCell"
        let ends = xml["ref"]!.Split(':')
        select new MergedRange(LineOf(ends[0]), LineOf(ends[^1]), ColumnOf(ends[0]), ColumnOf(ends[^1]));

    public void Dispose() => archive.Dispose();

    /// <summary>The reader at the start of each element of a part.</summary>
    private static IEnumerable<XmlReader> Elements(Archive archive, string path)
    {
        using var xml = XmlReader.Create(archive.Open(path), new() { CloseInput = true, CheckCharacters = false });
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                yield return xml.Depth < 100 ? xml : throw new XmlException("The elements nest too deeply.");
            }
        }
    }

    /// <summary>The parts that a part refers to, each with the last word of its type.</summary>
    private static List<(string Id, string Type, string Path)> LinksOf(Archive archive, string part)
    {
        var folder = part[..(part.LastIndexOf('/') + 1)];
        var list = $"{folder}_rels/{part[folder.Length..]}.rels";
        var home = new Uri($"package://workbook/{folder}");
        var links =
            from xml in archive.Has(list) ? Elements(archive, list) : []
            where xml.LocalName == "Relationship" && xml["TargetMode"] != "External"
            let target = new Uri(home, xml["Target"]?.Replace('\\', '/')).AbsolutePath.TrimStart('/')
            select (xml["Id"] ?? "", (xml["Type"] ?? "").Split('/')[^1], Uri.UnescapeDataString(target));
        return [.. links];
    }

    // The attribute's namespace differs between the editions of the standard.
    private static string LinkOf(XmlReader xml)
    {
        while (xml.MoveToNextAttribute())
        {
            if (xml.LocalName == "id")
            {
                return xml.Value;
            }
        }

        return "";
    }

    private static IEnumerable<NumberFormat> StylesIn(IEnumerable<XmlReader> elements)
    {
        var codes = new Dictionary<int, string?>();
        var section = "";
        foreach (var xml in elements)
        {
            section = xml.Depth == 1 ? xml.LocalName : section;
            if ((section, xml.LocalName) is ("numFmts", "numFmt"))
            {
                codes[Whole(xml["numFmtId"])] = xml["formatCode"];
            }
            else if ((section, xml.LocalName) is ("cellXfs", "xf") && Whole(xml["numFmtId"]) is var id)
            {
                yield return NumberFormats.Of(id, codes.GetValueOrDefault(id));
            }
        }
    }

    private static string TextIn(XmlReader xml) => TextIn(xml, out _);

    /// <summary>The text of a string or a cell, without its formula and its hints on pronunciation.</summary>
    private static string TextIn(XmlReader xml, out bool hasFormula)
    {
        var text = "";
        StringBuilder? runs = null;
        var (depth, element, isHint) = (xml.IsEmptyElement ? int.MaxValue : xml.Depth, "", false);
        hasFormula = false;
        while (depth < int.MaxValue && xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType is XmlNodeType.Element or XmlNodeType.EndElement)
            {
                element = xml.NodeType == XmlNodeType.Element && !xml.IsEmptyElement ? xml.LocalName : "";
                isHint = xml.LocalName == "rPh" ? element == "rPh" : isHint;
                hasFormula |= xml.LocalName == "f";
            }
            else if (element is "t" or "v" && !isHint)
            {
                runs = text.Length > 0 ? (runs ?? new StringBuilder(text)).Append(xml.Value) : null;
                text = xml.Value;
            }
        }

        return XmlConvert.DecodeName(runs?.ToString() ?? text);
    }

    private static int Whole(ReadOnlySpan<char> digits) =>
        digits.IsEmpty ? 0 : int.Parse(digits, CultureInfo.InvariantCulture);

    private static int LineOf(string reference) =>
        Whole(reference.AsSpan(reference.AsSpan().IndexOfAnyInRange('0', '9')));

    private static int ColumnOf(string reference)
    {
        var column = 0;
        for (var i = 0; i < reference.Length && char.IsAsciiLetter(reference[i]) && column <= MostColumns; i++)
        {
            column = (26 * column) + char.ToUpperInvariant(reference[i]) - 'A' + 1;
        }

        return column is > 0 and <= MostColumns ? column - 1 : throw new FormatException("There is no such column.");
    }

    private object? ValueIn(XmlReader xml, int line)
    {
        var type = xml["t"];
        var format = styles.ElementAtOrDefault(Whole(xml["s"]));
        var text = TextIn(xml, out var hasFormula);
        if (text.Length == 0 && hasFormula && type != "str")
        {
            Uncalculated.Add(line);
        }

        return text.Length == 0 ? null : type switch
        {
            "s" => strings[Whole(text)],
            "b" => text is "1" or "true",
            "e" => null,
            "d" when DateTime.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind, out var date)
                && text is [_, _, _, _, '-', ..] => date,
            null or "n" when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) =>
                NumberFormats.ValueOf(number, format, countsFrom1904),
            _ => text,
        };
    }
}
