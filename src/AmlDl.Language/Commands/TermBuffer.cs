using AmlDl.Core.Embeddings;
using AmlDl.Language.Values;

namespace AmlDl.Language.Commands;

/// <summary>
/// Gathers the constants in descriptors, however nested. Each vector is entered once, so vectors that share their
/// parts cost their size in memory and not their size written out.
/// </summary>
internal sealed class TermBuffer(Declarations declarations, Budget budget)
{
    private int[] ids = new int[64];

    // A sequence is marked with this while it is being gathered, and with the next number afterwards.
    private long pass;

    public int Count { get; private set; }

    /// <summary>The constants in the order met, with any repeats.</summary>
    public Span<int> Ids => ids.AsSpan(0, Count);

    public void Clear() => Count = 0;

    /// <summary>Adds the constants of one term, whatever was added before.</summary>
    public void Add(ReadOnlySpan<object> descriptors)
    {
        pass += 2;
        foreach (var descriptor in descriptors)
        {
            Add(descriptor, 0);
        }
    }

    /// <summary>The term that holds every constant in the descriptors.</summary>
    public Term Merge(params object[] descriptors)
    {
        Clear();
        Add(descriptors);
        var distinct = SetList.SortDistinct(Ids);
        budget.Reserve(sizeof(int) * (double)distinct);
        return new Term(declarations.Table, Ids[..distinct].ToArray());
    }

    private void Add(object descriptor, int depth)
    {
        switch (descriptor)
        {
            case Constant constant:
                Room(1)[0] = constant.Id;
                break;
            case Term { Count: <= 8 } term:
                term.Ids.AsSpan().CopyTo(Room(term.Count));
                break;
            case Sequence sequence:
                Add(sequence, depth);
                break;
            case string or Word:
                Add(declarations.Resolve(descriptor), depth);
                break;
            default:
                throw DescriptorCommands.NotDescriptor(descriptor);
        }
    }

    private void Add(Sequence sequence, int depth)
    {
        if (sequence.Mark == pass + 1)
        {
            return;
        }

        if (sequence is Term term)
        {
            term.Ids.AsSpan().CopyTo(Room(term.Count));
        }
        else if (sequence is Vector { IsFlat: true } flat)
        {
            flat.CopyIds(Room(flat.Count));
        }
        else
        {
            sequence.Mark = sequence.Mark != pass ? pass : throw DescriptorCommands.HoldsItself(sequence);
            budget.CheckDepth(depth + 1, "nested vectors");
            budget.Spend(2L * sequence.Count);
            for (var i = 0; i < sequence.Count; i++)
            {
                Add(sequence[i], depth + 1);
            }
        }

        sequence.Mark = pass + 1;
    }

    private Span<int> Room(int more)
    {
        if (more > ids.Length - Count)
        {
            budget.Reserve(1.5 * sizeof(int) * ((double)Count + more));
            SetList.Grow(ref ids, (long)Count + more);
        }

        budget.Spend(1 + (more / 4));
        Count += more;
        return ids.AsSpan(Count - more, more);
    }
}
