using System.IO.Compression;
using System.Security;

namespace AmlDl.Tables.Tests;

/// <summary>Writes the smallest Excel workbook that holds some sheets of text, numbers and dates.</summary>
internal static class Workbook
{
    private const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static byte[] Of(params (string Name, object[][] Rows)[] sheets)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            var list = sheets.Select((sheet, i) => $"<sheet name='{sheet.Name}' sheetId='{i + 1}' r:id='s{i}'/>");
            var links = sheets.Select((_, i) =>
                $"<Relationship Id='s{i}' Type='{Relations}/worksheet' Target='worksheets/sheet{i + 1}.xml'/>");
            Add(zip, "workbook.xml", $"<workbook {Main} xmlns:r='{Relations}'><sheets>", list, "</sheets></workbook>");
            Add(
                zip,
                "_rels/workbook.xml.rels",
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>",
                links,
                "</Relationships>");
            string[] styles = ["<xf numFmtId='0'/>", "<xf numFmtId='14'/>", "<xf numFmtId='164'/>"];
            var formats = "<numFmts><numFmt numFmtId='164' formatCode='00000'/></numFmts>";
            Add(zip, "styles.xml", $"<styleSheet {Main}>{formats}<cellXfs>", styles, "</cellXfs></styleSheet>");
            for (var i = 0; i < sheets.Length; i++)
            {
                var rows = sheets[i].Rows.Select(Row);
                var path = $"worksheets/sheet{i + 1}.xml";
                Add(zip, path, $"<worksheet {Main}><sheetData>", rows, "</sheetData></worksheet>");
            }
        }

        return bytes.ToArray();
    }

    private static string Row(object[] cells, int row) => $"<row r='{row + 1}'>"
        + string.Concat(cells.Select((cell, column) => $"<c r='{(char)('A' + column)}{row + 1}'{Content(cell)}</c>"))
        + "</row>";

    private static string Content(object cell) => cell switch
    {
        string text => $" t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is>",
        DateTime date => FormattableString.Invariant($" s='1'><v>{date.ToOADate()}</v>"),
        uint postcode => FormattableString.Invariant($" s='2'><v>{postcode}</v>"),
        _ => FormattableString.Invariant($"><v>{cell}</v>"),
    };

    private static void Add(ZipArchive zip, string path, string start, IEnumerable<string> items, string end)
    {
        using var writer = new StreamWriter(zip.CreateEntry("xl/" + path).Open());
        writer.Write(start + string.Concat(items) + end);
    }
}
