using System.Text;
using ExcelDataReader;

namespace AmlDl.Tables.Workbooks;

/// <summary>A workbook in one of Excel's binary formats, read by a library.</summary>
internal sealed class BinaryWorkbook : IWorkbook
{
    private readonly IExcelDataReader reader;
    private readonly List<(string Name, bool IsVisible)> sheets = [];

    public BinaryWorkbook(Stream content)
    {
        // The library looks Windows-1252 up by number.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        reader = ExcelReaderFactory.CreateReader(content);
        do
        {
            sheets.Add((reader.Name ?? "", reader.VisibleState is null or "visible"));
        }
        while (reader.NextResult());
    }

    public IReadOnlyList<(string Name, bool IsVisible)> Sheets => sheets;

    public IEnumerable<SheetRow> RowsOf(int sheet)
    {
        MoveTo(sheet);
        for (var line = 1; reader.Read(); line++)
        {
            var row = new SheetRow(line, []);
            for (var column = 0; column < reader.FieldCount; column++)
            {
                if (reader.GetValue(column) is { } value and not "")
                {
                    row.Set(column, value is int whole ? (double)whole : value);
                }
            }

            if (row.Cells.Count > 0)
            {
                yield return row;
            }
        }
    }

    public IEnumerable<MergedRange> MergesOf(int sheet)
    {
        MoveTo(sheet);
        return (reader.MergeCells ?? []).Select(
            range => new MergedRange(range.FromRow + 1, range.ToRow + 1, range.FromColumn, range.ToColumn));
    }

    public void Dispose() => reader.Dispose();

    private void MoveTo(int sheet)
    {
        reader.Reset();
        for (var passed = 0; passed < sheet; passed++)
        {
            reader.NextResult();
        }
    }
}
