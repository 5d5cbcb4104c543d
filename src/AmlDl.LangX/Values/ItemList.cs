using AmlDl.Core.Text;

namespace AmlDl.LangX.Values;

/// <summary>
/// The items of a list, which never change. Scripts have no loops, so they build lists an item at a time and walk
/// them by their tails. To make both take constant time, lists are windows on a shared buffer, and a list that
/// touches the buffer's unused room at either end grows into it without a copy.
/// </summary>
internal sealed class ItemList
{
    private readonly Buffer buffer;
    private readonly int start;

    /// <summary>A list of these items. It keeps the array.</summary>
    public ItemList(ScriptValue[] items)
        : this(new Buffer(items) { High = items.Length }, 0, items.Length)
    {
    }

    private ItemList(Buffer buffer, int start, int count)
    {
        this.buffer = buffer;
        this.start = start;
        Count = count;
    }

    public static ItemList Empty { get; } = new([]);

    public int Count { get; }

    public ArraySegment<ScriptValue> Items => new(buffer.Slots, start, Count);

    public static void CheckLength(double count, Limits limits)
    {
        if (count > limits.MaxConstants)
        {
            throw LimitException.Passed("items in a list", limits.MaxConstants, "--max-constants");
        }
    }

    public ItemList Slice(int from, int count) => new(buffer, start + from, count);

    public ItemList Concat(ItemList other)
    {
        if (Count >= other.Count)
        {
            return Append(other.Items);
        }

        var hasRoom = other.start == other.buffer.Low && other.start >= Count;
        var roomy = hasRoom ? other : other.Copy(Count + other.Count, 0);
        roomy.buffer.Low -= Count;
        Items.CopyTo(roomy.buffer.Slots, roomy.buffer.Low);
        return new ItemList(roomy.buffer, roomy.buffer.Low, Count + other.Count);
    }

    public ItemList Append(params ReadOnlySpan<ScriptValue> more)
    {
        if (more.IsEmpty)
        {
            return this;
        }

        var hasRoom = start + Count == buffer.High && buffer.Slots.Length - buffer.High >= more.Length;
        var roomy = hasRoom ? this : Copy(0, Count + more.Length);
        more.CopyTo(roomy.buffer.Slots.AsSpan(roomy.buffer.High));
        roomy.buffer.High += more.Length;
        return new ItemList(roomy.buffer, roomy.start, Count + more.Length);
    }

    public ItemList With(int index, ScriptValue item)
    {
        var items = Items.ToArray();
        items[index] = item;
        return new ItemList(items);
    }

    /// <summary>The position that <paramref name="index"/> names.</summary>
    /// <exception cref="InputException">It names none.</exception>
    public int Position(double index)
    {
        if (index >= 0 && index < Count && double.IsInteger(index))
        {
            return (int)index;
        }

        var wanted = Count == 0
            ? "but the list is empty"
            : $"wanted a whole number from 0 to {Phrase.Number(Count - 1)}";
        throw new InputException($"found the index {ValueText.Number(index)}, {wanted}");
    }

    // The room at the other end is kept, so that growing at both ends in turn does not copy each time.
    private ItemList Copy(int roomBefore, int roomAfter)
    {
        roomBefore = Math.Max(roomBefore, Math.Min(Count, buffer.Low));
        roomAfter = Math.Max(roomAfter, Math.Min(Count, buffer.Slots.Length - buffer.High));
        var slots = new ScriptValue[roomBefore + Count + roomAfter];
        Items.CopyTo(slots, roomBefore);
        return new ItemList(new Buffer(slots) { Low = roomBefore, High = roomBefore + Count }, roomBefore, Count);
    }

    /// <summary>Slots of which those from <see cref="Low"/> up to <see cref="High"/> belong to some list.</summary>
    private sealed class Buffer(ScriptValue[] slots)
    {
        public ScriptValue[] Slots { get; } = slots;

        public int Low { get; set; }

        public int High { get; set; }
    }
}
