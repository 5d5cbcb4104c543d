using System.Collections;
using AmlDl.Core.Files;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace AmlDl.Cluster.Protocol;

/// <summary>
/// Protobuf cannot write or read a message of over 2 GB. So one that grows with the job is written as fragments:
/// messages of the same kind, each with a few items of one repeated field, which merge into the whole. Each follows
/// its length, and a zero stands before the first and after the last.
/// </summary>
internal static class Fragments
{
    /// <summary>Writes fragments of about <paramref name="bytes"/>, or of one item if that is larger.</summary>
    public static void Write(IMessage message, Stream stream, int bytes)
    {
        stream.WriteByte(0);
        foreach (var fragment in Split(message, bytes).Where(fragment => fragment.CalculateSize() > 0))
        {
            fragment.WriteDelimitedTo(stream);
        }

        stream.WriteByte(0);
    }

    /// <summary>Reads and closes a stream.</summary>
    /// <exception cref="IOException">It is cut short, or holds no such message.</exception>
    public static TMessage Read<TMessage>(Stream stream)
        where TMessage : IMessage, new()
    {
        var message = new TMessage();
        using var content = new PeekableStream(stream, headBytes: 1);
        if (content.Head is not [0])
        {
            // Version 1 of the store has plain messages, and those never begin with a zero.
            message.MergeFrom(content);
            return message;
        }

        content.Skip(1);
        using var reader = new BinaryReader(content);
        while (reader.Read7BitEncodedInt() is not 0 and var length)
        {
            var fragment = new byte[length];
            content.ReadExactly(fragment);
            message.MergeFrom(fragment);
        }

        return message;
    }

    /// <summary>About the size of a message, where <see cref="IMessage.CalculateSize"/> might overflow.</summary>
    public static long SizeOf(IMessage message) =>
        Split(message, Piece.MostBytes).Sum(fragment => (long)fragment.CalculateSize());

    private static IEnumerable<IMessage> Split(IMessage message, int bytes)
    {
        // It comes even if it is empty, for that is not the same as absent.
        var plain = EmptyLike(message);
        foreach (var field in message.Descriptor.Fields.InFieldNumberOrder())
        {
            var value = field.Accessor.GetValue(message);
            if (field.IsRepeated)
            {
                foreach (var fragment in SplitItems(message, field, bytes))
                {
                    yield return fragment;
                }
            }
            else if (value is IMessage inner)
            {
                foreach (var fragment in Split(inner, bytes))
                {
                    var outer = EmptyLike(message);
                    field.Accessor.SetValue(outer, fragment);
                    yield return outer;
                }
            }
            else if (!field.HasPresence || field.Accessor.HasValue(message))
            {
                field.Accessor.SetValue(plain, value);
            }
        }

        yield return plain;
    }

    private static IEnumerable<IMessage> SplitItems(IMessage message, FieldDescriptor field, int bytes)
    {
        var items = (IList)field.Accessor.GetValue(message);
        for (var next = 0; next < items.Count;)
        {
            var fragment = EmptyLike(message);
            var some = (IList)field.Accessor.GetValue(fragment);
            for (var size = 0L; size < bytes && next < items.Count; next++)
            {
                var item = items[next];
                some.Add(item);
                size += sizeof(long) + ContentOf(item);
            }

            yield return fragment;
        }
    }

    private static long ContentOf(object? item) => item switch
    {
        IMessage message => message.CalculateSize(),
        ByteString data => data.Length,
        string text => text.Length,
        _ => 0,
    };

    private static IMessage EmptyLike(IMessage message) => message.Descriptor.Parser.ParseFrom(ByteString.Empty);
}
