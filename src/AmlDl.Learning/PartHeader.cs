using AmlDl.Core.Files;

namespace AmlDl.Learning;

/// <summary>What is known of a table as a whole once it is dealt into parts.</summary>
/// <param name="Shape">The table without its rows: its name, columns and classes.</param>
/// <param name="ClassSizes">The number of rows of each class.</param>
/// <param name="Parts">The number of parts, each of which has at least one chunk.</param>
internal sealed record PartHeader(Table Shape, int[] ClassSizes, int Parts)
{
    private const int Version = 1;

    public int RowCount => ClassSizes.Sum();

    /// <summary>What was skipped or guessed in the file. They stay with the process that read it.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; init; } = [];

    /// <exception cref="InvalidDataException">The bytes are damaged, or of another version.</exception>
    public static PartHeader FromBytes(byte[] bytes) => BinaryParts.FromBytes(bytes, reader =>
        reader.ReadInt32() == Version
            ? new PartHeader(Table.FromBytes(reader.ReadArray<byte>()), reader.ReadArray<int>(), reader.ReadInt32())
            : throw new InvalidDataException("The table's parts are of another version."));

    public byte[] ToBytes() => BinaryParts.ToBytes(writer =>
    {
        writer.Write(Version);
        writer.WriteArray(Shape.ToBytes());
        writer.WriteArray(ClassSizes);
        writer.Write(Parts);
    });
}
