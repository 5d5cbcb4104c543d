using System.Globalization;
using System.Runtime.CompilerServices;
using AmlDl.Core.Embeddings;
using AmlDl.Tables.Cells;

namespace AmlDl.Tables.Reading;

/// <summary>
/// One row of a file, in buffers that are reused. A cell is trimmed text, or a number that the file stored as one.
/// </summary>
internal sealed class Record
{
    private const int Stored = -1;
    private const double LargestExactWhole = 1L << 53;

    private char[] letters = [];
    private Slot[] slots = [];
    private double[] numbers = [];
    private int length;

    /// <summary>The line on which the record starts, from 1.</summary>
    public int Line { get; private set; }

    public int Count { get; private set; }

    /// <summary>The cells up to the last that is not empty.</summary>
    public int Width { get; private set; }

    public bool IsBlank => Width == 0;

    /// <summary>The length of all its text.</summary>
    public int Letters => length;

    /// <summary>Whether blank lines stand above it.</summary>
    public bool FollowsGap { get; set; }

    /// <summary>Whether a merged cell of a sheet starts in this row.</summary>
    public bool HasMerges { get; set; }

    /// <summary>A cell's text; empty past the end of the record.</summary>
    public ReadOnlySpan<char> this[int cell]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => cell >= Count ? []
            : slots[cell].Length == Stored ? NumberText.FormatWhole(numbers[cell])
            : letters.AsSpan(slots[cell].Start, slots[cell].Length);
    }

    /// <summary>Whether the cell stood in quotes, or its format says in another way that it is text.</summary>
    public bool IsQuoted(int cell) => cell < Count && slots[cell].IsQuoted;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsStored(int cell, out double number)
    {
        var isStored = cell < Count && slots[cell].Length == Stored;
        number = isStored ? numbers[cell] : 0;
        return isStored;
    }

    /// <summary>Empties the record. The cells of <paramref name="text"/> can then be cut without copying.</summary>
    public void Start(int line, ReadOnlySpan<char> text = default)
    {
        (Line, Count, Width, length, HasMerges) = (line, 0, 0, 0, false);
        Append(text);
    }

    /// <summary>Adds a stretch of the record's own text as a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Cut(int start, int count, bool isQuoted = false)
    {
        var isTrim = count == 0
            || (letters[start] is > ' ' and <= '~' && letters[start + count - 1] is > ' ' and <= '~');
        Add(isTrim ? new Slot(start, count, isQuoted) : Trimmed(start, count, isQuoted));
    }

    public void Add(ReadOnlySpan<char> text, bool isQuoted = false)
    {
        Append(text);
        Cut(length - text.Length, text.Length, isQuoted);
    }

    public void Add(double number)
    {
        if (double.IsNaN(number))
        {
            Add(default(Slot));
            return;
        }

        SetList.Grow(ref numbers, Count + 1);
        numbers[Count] = number;
        Add(new Slot(0, Stored, IsQuoted: false));
    }

    public void Add(long whole)
    {
        if (Math.Abs((double)whole) < LargestExactWhole)
        {
            Add((double)whole);
        }
        else
        {
            Add(whole.ToString(CultureInfo.InvariantCulture));
        }
    }

    /// <summary>Adds a value of .NET, whose strings count as quoted. Null is an empty cell.</summary>
    public void AddValue(object? value)
    {
        if (value is long whole)
        {
            Add(whole);
        }
        else if (ValueText.NumberOf(value) is { } number)
        {
            Add(number);
        }
        else
        {
            Add(ValueText.Of(value), isQuoted: value is string or char or Enum);
        }
    }

    public bool HasSameCells(Record other)
    {
        for (var cell = 0; cell < Width; cell++)
        {
            if (!this[cell].SequenceEqual(other[cell]))
            {
                return false;
            }
        }

        return Width == other.Width;
    }

    /// <summary>The positions of the cells that are not empty.</summary>
    public IEnumerable<int> Filled() => Enumerable.Range(0, Width).Where(cell => slots[cell].Length != 0);

    private void Append(ReadOnlySpan<char> text)
    {
        SetList.Grow(ref letters, length + text.Length);
        text.CopyTo(letters.AsSpan(length));
        length += text.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(Slot slot)
    {
        if (Count == slots.Length)
        {
            SetList.Grow(ref slots, Count + 1);
        }

        slots[Count++] = slot;
        Width = slot.Length == 0 ? Width : Count;
    }

    // Joined files keep their byte-order marks, and old Windows programs end a file with Ctrl-Z.
    private Slot Trimmed(int start, int count, bool isQuoted)
    {
        ReadOnlySpan<char> whole = letters.AsSpan(start, count);
        var text = whole.Trim();
        if (text is ['\uFEFF', ..] or [.., '\x1A' or '\0'])
        {
            text = text.Trim("\uFEFF\x1A\0").Trim();
        }

        return whole.Overlaps(text, out var offset) ? new Slot(start + offset, text.Length, isQuoted) : default;
    }

    private readonly record struct Slot(int Start, int Length, bool IsQuoted);
}
