using AmlDl.Core.Files;

namespace AmlDl.Tables;

/// <summary>What the reader took a column for, where the user did not say.</summary>
internal enum ColumnLook : byte
{
    Plain,

    /// <summary>Categories that look like numbers.</summary>
    Codes,

    /// <summary>Numbers that rise with the rows, but are too few to be taken for their ids.</summary>
    Counting,

    /// <summary>A different name or number for each row.</summary>
    RowIds,

    /// <summary>Sentences, which hardly repeat.</summary>
    FreeText,
}

/// <summary>What is known of a column besides its values.</summary>
/// <param name="Form">The unit or sign that its numbers were written with; empty for none, and null if unknown.</param>
/// <param name="Look">What it was taken for.</param>
internal readonly record struct ColumnTraits(string? Form, ColumnLook Look = ColumnLook.Plain)
{
    /// <summary>Whether the column says nothing about new rows.</summary>
    public bool IsUnfit => Look is ColumnLook.RowIds or ColumnLook.FreeText;

    public static ColumnTraits Read(BinaryReader reader) =>
        new(reader.ReadOptionalString(), (ColumnLook)reader.ReadBelow((int)ColumnLook.FreeText + 1));

    public void Write(BinaryWriter writer)
    {
        writer.WriteOptional(Form);
        writer.Write7BitEncodedInt((int)Look);
    }
}
