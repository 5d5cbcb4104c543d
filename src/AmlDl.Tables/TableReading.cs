using AmlDl.Core.Files;

namespace AmlDl.Tables;

/// <summary>A set of rules for reading cells. A model goes on reading by the rules that it was learned under.</summary>
internal enum ReadingEdition : byte
{
    /// <summary>
    /// That of amldl 0.1: <c>NA</c> is always missing, <c>042</c> is 42, times and bounds are text, a merged cell has
    /// its value in one corner, and notes and comments are rows.
    /// </summary>
    First,

    Second,
}

/// <summary>How a table was read, which a model keeps so that it reads new rows alike.</summary>
/// <param name="Edition">The rules.</param>
/// <param name="Missing">The words for a missing cell, if the user listed them.</param>
internal sealed record TableReading(ReadingEdition Edition, IReadOnlyList<string>? Missing)
{
    public static TableReading First { get; } = new(ReadingEdition.First, null);

    public static TableReading Usual { get; } = new(ReadingEdition.Second, null);

    public static TableReading Read(BinaryReader reader) => new(
        (ReadingEdition)reader.ReadBelow((int)ReadingEdition.Second + 1),
        reader.ReadBoolean() ? reader.ReadList(reader.ReadString) : null);

    /// <summary>Options that read in this way. Words for missing cells that they list themselves stay.</summary>
    public TableOptions Apply(TableOptions options) =>
        options with { Edition = Edition, Missing = options.Missing ?? Missing };

    /// <summary>The reading of a union of models: by the later rules, and with the words that either lists.</summary>
    public TableReading Join(TableReading other) => new(
        Edition > other.Edition ? Edition : other.Edition,
        Missing is null || other.Missing is null ? Missing ?? other.Missing : [.. Missing.Union(other.Missing)]);

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt((int)Edition);
        writer.Write(Missing is not null);
        if (Missing is not null)
        {
            writer.WriteList(Missing, writer.Write);
        }
    }
}
