using System.Globalization;
using System.Runtime.CompilerServices;
using AmlDl.Core.Embeddings;
using AmlDl.Tml.Syntax;

namespace AmlDl.Tml.Storage;

/// <summary>Prints facts in sorted order, one a line, as <c>e(1 2).</c></summary>
internal sealed class FactWriter(TextWriter output, ValueTable values, CancellationToken cancellation)
{
    private const int FlushAt = 1 << 15;
    private const int LongestInteger = 11;

    private readonly TupleSorter sorter = new(values);
    private string?[] spellings = [];
    private char[] buffer = new char[256];
    private int length;

    /// <summary>Prints the tuples from <paramref name="firstRow"/> on, each after <paramref name="prefix"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(Signature relation, TupleSet tuples, string prefix = "", int firstRow = 0)
    {
        var sorted = sorter.Sort(tuples, firstRow);
        var opening = $"{prefix}{relation.Name}(";
        SetList.Grow(ref spellings, values.Interned.Count);
        for (var row = 0; row < sorted.Count; row++)
        {
            Append(opening);
            foreach (var id in sorted[row])
            {
                Append(id);
                Append(" ");
            }

            length -= Math.Min(1, relation.Arity);
            Append(").\n");
            if (length >= FlushAt)
            {
                Flush();
            }
        }

        Flush();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(int id)
    {
        if (ValueTable.IsDirect(id))
        {
            id.TryFormat(Room(LongestInteger), out var written, default, CultureInfo.InvariantCulture);
            length += written;
        }
        else
        {
            Append(spellings[ValueTable.IndexOf(id)] ??= values[id].ToString());
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(string text)
    {
        text.CopyTo(Room(text.Length));
        length += text.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<char> Room(int size)
    {
        if (size > buffer.Length - length)
        {
            SetList.Grow(ref buffer, (long)length + size);
        }

        return buffer.AsSpan(length);
    }

    private void Flush()
    {
        cancellation.ThrowIfCancellationRequested();
        output.Write(buffer, 0, length);
        length = 0;
    }
}
