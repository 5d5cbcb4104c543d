using System.Runtime.InteropServices;
using System.Text;

namespace AmlDl.Core.Files;

/// <summary>Lists and bounded numbers in binary form. Damaged bytes raise <see cref="InvalidDataException"/>.</summary>
internal static class BinaryParts
{
    // As bytes, this many numbers of any type fit a span.
    private const int NumbersAtOnce = 1 << 20;

    public static byte[] ToBytes(Action<BinaryWriter> write)
    {
        using var bytes = new MemoryStream();
        ToStream(bytes, write);
        return bytes.ToArray();
    }

    public static void ToStream(Stream stream, Action<BinaryWriter> write)
    {
        using var writer = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        write(writer);
    }

    public static T FromBytes<T>(byte[] bytes, Func<BinaryReader, T> read) =>
        FromStream(new MemoryStream(bytes, writable: false), read);

    /// <summary>Reads and closes a stream, which must know its length and its position.</summary>
    public static T FromStream<T>(Stream stream, Func<BinaryReader, T> read)
    {
        using var reader = new BinaryReader(stream);
        try
        {
            return read(reader);
        }
        catch (Exception failure) when (failure is IOException or FormatException)
        {
            throw new InvalidDataException("The bytes end too soon.", failure);
        }
    }

    /// <summary>Reads a whole number that must be from 0 to just below <paramref name="bound"/>.</summary>
    public static int ReadBelow(this BinaryReader reader, long bound) =>
        reader.Read7BitEncodedInt() is >= 0 and var number && number < bound
            ? number
            : throw new InvalidDataException("A number is out of range.");

    public static void WriteOptional(this BinaryWriter writer, string? text)
    {
        writer.Write(text is not null);
        if (text is not null)
        {
            writer.Write(text);
        }
    }

    public static string? ReadOptionalString(this BinaryReader reader) =>
        reader.ReadBoolean() ? reader.ReadString() : null;

    public static void WriteList<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write7BitEncodedInt(items.Count);
        foreach (var item in items)
        {
            write(item);
        }
    }

    public static T[] ReadList<T>(this BinaryReader reader, Func<T> read)
    {
        var items = new T[reader.ReadBelow(reader.Remaining() + 1)];
        for (var i = 0; i < items.Length; i++)
        {
            items[i] = read();
        }

        return items;
    }

    public static void WriteArray<T>(this BinaryWriter writer, T[] items)
        where T : unmanaged => writer.WriteSpan<T>(items);

    /// <summary>Writes numbers as they lie in memory, which is little-endian wherever .NET ships.</summary>
    public static void WriteSpan<T>(this BinaryWriter writer, ReadOnlySpan<T> items)
        where T : unmanaged
    {
        writer.Write7BitEncodedInt(items.Length);
        for (; items.Length > NumbersAtOnce; items = items[NumbersAtOnce..])
        {
            writer.Write(MemoryMarshal.AsBytes(items[..NumbersAtOnce]));
        }

        writer.Write(MemoryMarshal.AsBytes(items));
    }

    public static T[] ReadArray<T>(this BinaryReader reader)
        where T : unmanaged
    {
        var items = new T[reader.ReadBelow(reader.Remaining() + 1)];
        var unread = items.AsSpan();
        for (; unread.Length > NumbersAtOnce; unread = unread[NumbersAtOnce..])
        {
            reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(unread[..NumbersAtOnce]));
        }

        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(unread));
        return items;
    }

    private static long Remaining(this BinaryReader reader) => reader.BaseStream.Length - reader.BaseStream.Position;
}
