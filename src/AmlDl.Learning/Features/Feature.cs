using AmlDl.Core.Files;
using AmlDl.Tables;

namespace AmlDl.Learning.Features;

/// <summary>A number that conditions test: a column, a part of its date, or it plus a multiple of another.</summary>
/// <param name="Column">The column's position in the <see cref="Schema"/>.</param>
/// <param name="Other">The second column, or -1.</param>
/// <param name="Factor">The multiple of the second column; -1 makes the feature a difference.</param>
/// <param name="Part">The part of the date, if there is no second column.</param>
internal readonly record struct Feature(int Column, int Other = -1, double Factor = 0, DatePart Part = DatePart.None)
{
    public bool IsPair => Other >= 0;

    /// <summary>Whether it is a column as it stands.</summary>
    public bool IsColumn => !IsPair && Part == DatePart.None;

    public int[] Columns => IsPair ? [Column, Other] : [Column];

    /// <summary>
    /// Whether it is a column of bytes or the difference of two, and so a whole number from -255 to 255.
    /// </summary>
    public bool IsOfBytes(NumberColumn[] columns) => Part == DatePart.None
        && columns[Column].Bytes is not null && (!IsPair || (Factor == -1 && columns[Other].Bytes is not null));

    /// <summary>The kind of its values, given that of its column. Two dates are a number of days apart.</summary>
    public ColumnKind KindOver(ColumnKind kind) =>
        Part != DatePart.None || (IsPair && kind != ColumnKind.Time) ? ColumnKind.Number : kind;

    /// <summary>The value in a row; NaN if a cell is missing.</summary>
    public double ValueAt(NumberColumn[] columns, int row) =>
        IsPair ? columns[Column][row] + (Factor * columns[Other][row]) : PartOf(columns[Column][row]);

    /// <summary>The same for a row that has a value for each column.</summary>
    public double ValueIn(double[] row) => IsPair ? row[Column] + (Factor * row[Other]) : PartOf(row[Column]);

    public bool Reads(int column) => Column == column || Other == column;

    // A column is never paired with itself, so that marks a part of its date.
    public static Feature Read(BinaryReader reader, int columnCount)
    {
        var column = reader.ReadBelow(columnCount);
        var other = reader.ReadBelow(columnCount + 1) - 1;
        return other == column
            ? new Feature(column, Part: (DatePart)reader.ReadBelow((int)DatePart.Hour + 1))
            : new Feature(column, other, other < 0 ? 0 : reader.ReadDouble());
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(Column);
        writer.Write7BitEncodedInt((Part == DatePart.None ? Other : Column) + 1);
        if (IsPair)
        {
            writer.Write(Factor);
        }
        else if (Part != DatePart.None)
        {
            writer.Write7BitEncodedInt((int)Part);
        }
    }

    private double PartOf(double value) => Part == DatePart.None ? value : Calendar.ValueOf(Part, value);
}
