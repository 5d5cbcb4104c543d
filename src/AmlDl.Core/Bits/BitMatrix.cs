using System.Runtime.InteropServices;
using AmlDl.Core.Embeddings;
using AmlDl.Core.Text;

namespace AmlDl.Core.Bits;

/// <summary>Rows of equally many bits in one array. Rows can be added; a span of a row lasts until then.</summary>
internal sealed class BitMatrix
{
    private const long MostWords = 1L << 28;
    private ulong[] words = [];

    public BitMatrix(int rows, int columns)
    {
        Width = BitSpan.WordsFor(columns);
        Resize(rows);
    }

    /// <summary>Words in a row.</summary>
    public int Width { get; }

    public int Count { get; private set; }

    public Span<ulong> this[int row] => words.AsSpan(row * Width, Width);

    /// <summary>
    /// Appends a copy of <paramref name="row"/>, which may be a row of this matrix, and gives its index.
    /// </summary>
    public int Add(ReadOnlySpan<ulong> row)
    {
        Resize(Count + 1);
        row.CopyTo(this[Count - 1]);
        return Count - 1;
    }

    /// <summary>Drops rows from the end, or adds empty ones.</summary>
    public void Resize(int rows)
    {
        var needed = (long)rows * Width;
        if (needed > MostWords)
        {
            throw new LimitException(
                $"crossing needs a bit matrix of {Phrase.Number(rows)} by {Phrase.Number(Width * 64L)}, which is more "
                + "than the limit of 2 GB; use --method grow, which needs none");
        }

        if (rows < Count)
        {
            words.AsSpan(rows * Width, (Count - rows) * Width).Clear();
        }

        SetList.Grow(ref words, needed);
        Count = rows;
    }

    /// <summary>Writes the bits that some of the rows has.</summary>
    public void Union(ReadOnlySpan<int> rows, Span<ulong> result)
    {
        result.Clear();
        foreach (var row in rows)
        {
            result.UnionWith(this[row]);
        }
    }

    /// <summary>Writes the bits that some left row has and no right row has.</summary>
    public void Separating(ReadOnlySpan<int> left, ReadOnlySpan<int> right, Span<ulong> result)
    {
        Union(left, result);
        foreach (var row in right)
        {
            result.ExceptWith(this[row]);
        }
    }

    public void Set(int row, int bit) => words[(row * Width) + (bit >> 6)] |= 1UL << bit;

    /// <summary>Replaces the content of <paramref name="list"/> with those of the rows that have the bit.</summary>
    public void ListHaving(int bit, List<int> rows, List<int> list)
    {
        CollectionsMarshal.SetCount(list, rows.Count);
        var found = CollectionsMarshal.AsSpan(list);
        var column = words.AsSpan(bit >> 6);
        var width = Width;
        var count = 0;
        foreach (var row in CollectionsMarshal.AsSpan(rows))
        {
            // The bits are too irregular to branch on.
            found[count] = row;
            count += (int)(column[row * width] >> bit) & 1;
        }

        CollectionsMarshal.SetCount(list, count);
    }

    /// <summary>Sets one bit in each of a set of rows. Doing so for each row of another matrix transposes it.</summary>
    public void AddToRows(ReadOnlySpan<ulong> rows, int bit)
    {
        var column = words.AsSpan(bit >> 6);
        var mask = 1UL << bit;
        foreach (var row in rows.Members())
        {
            column[row * Width] |= mask;
        }
    }

    /// <summary>The members of the first <paramref name="width"/> words of each row.</summary>
    public SetList ToSets(int width)
    {
        var sets = new SetList();
        var members = new List<int>();
        for (var row = 0; row < Count; row++)
        {
            this[row][..width].ListInto(members);
            sets.Add(CollectionsMarshal.AsSpan(members));
        }

        return sets;
    }

    public void Clear() => words.AsSpan(0, Count * Width).Clear();
}
