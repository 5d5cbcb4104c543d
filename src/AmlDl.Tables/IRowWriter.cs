namespace AmlDl.Tables;

/// <summary>Writes a table cell by cell.</summary>
internal interface IRowWriter
{
    void Write(string text);

    /// <summary>Writes a number; NaN leaves the cell empty.</summary>
    void Write(double number);

    void EndRow();
}
