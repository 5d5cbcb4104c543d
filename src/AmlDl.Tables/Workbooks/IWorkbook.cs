namespace AmlDl.Tables.Workbooks;

/// <summary>Cells that show one value. Lines count from 1 and columns from 0, and both ends belong to it.</summary>
internal readonly record struct MergedRange(int FirstLine, int LastLine, int FirstColumn, int LastColumn);

/// <summary>A whole number that is shown with zeros in front, up to so many digits.</summary>
internal sealed record Padded(double Number, int Digits);

/// <summary>
/// A row with something in it. A cell is null, a string, a double, a bool, a <see cref="Padded"/>, a
/// <see cref="TimeSpan"/> or a <see cref="DateTime"/>. A time of day is on the day before the calendar's first.
/// </summary>
internal sealed record SheetRow(int Line, List<object?> Cells)
{
    public void Set(int column, object value)
    {
        while (Cells.Count <= column)
        {
            Cells.Add(null);
        }

        Cells[column] = value;
    }
}

/// <summary>The sheets of a workbook, of which one is read at a time.</summary>
internal interface IWorkbook : IDisposable
{
    IReadOnlyList<(string Name, bool IsVisible)> Sheets { get; }

    IEnumerable<SheetRow> RowsOf(int sheet);

    IEnumerable<MergedRange> MergesOf(int sheet);
}
