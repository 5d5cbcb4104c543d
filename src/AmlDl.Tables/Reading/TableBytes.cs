using AmlDl.Core.Files;

namespace AmlDl.Tables.Reading;

/// <summary>A table in binary form. Version 2 adds, after the rest, how it was read.</summary>
internal static class TableBytes
{
    private const int Version = 2;

    /// <exception cref="InvalidDataException">The bytes are damaged, or of a newer version.</exception>
    public static Table Read(BinaryReader reader)
    {
        var version = reader.ReadInt32();
        var name = version is 1 or Version
            ? reader.ReadString()
            : throw new InvalidDataException("The table is of another version.");
        var columns = reader.ReadList(() => Column.Read(reader));
        var labels = reader.ReadBoolean() ? Column.Read(reader) as CategoryColumn : null;
        var lines = reader.ReadArray<int>();
        var image = ImageShape.Read(reader);
        if (version == 1)
        {
            return new Table(name, columns, labels, lines) { Image = image, Reading = TableReading.First };
        }

        columns = Array.ConvertAll(columns, column => ReadRest(reader, column));
        return new Table(name, columns, labels is null ? null : (CategoryColumn)ReadRest(reader, labels), lines)
        {
            Image = image,
            Reading = TableReading.Read(reader),
            MissingWords = reader.ReadList(() => KeyValuePair.Create(reader.ReadString(), reader.ReadInt64())),
        };
    }

    public static void Write(BinaryWriter writer, Table table)
    {
        writer.Write(Version);
        writer.Write(table.Name);
        writer.WriteList(table.Columns, column => column.Write(writer));
        writer.Write(table.Labels is not null);
        table.Labels?.Write(writer);
        writer.WriteArray(table.Lines);
        ImageShape.Write(writer, table.Image);
        foreach (var column in table.Columns.Append(table.Labels).OfType<Column>())
        {
            column.Traits.Write(writer);
            if (column is CategoryColumn categories)
            {
                writer.WriteList(categories.Marks, writer.WriteOptional);
                writer.WriteArray(categories.Numbers);
            }
        }

        table.Reading.Write(writer);
        writer.WriteList(table.MissingWords, word =>
        {
            writer.Write(word.Key);
            writer.Write(word.Value);
        });
    }

    private static Column ReadRest(BinaryReader reader, Column column)
    {
        var traits = ColumnTraits.Read(reader);
        if (column is CategoryColumn categories)
        {
            column = new CategoryColumn(column.Name, categories.Categories, categories.Codes)
            {
                Marks = reader.ReadList(reader.ReadOptionalString),
                Numbers = reader.ReadArray<double>(),
            };
        }

        return column.With(traits);
    }
}
