using System.Runtime.CompilerServices;
using AmlDl.Core.Bits;

namespace AmlDl.Core.Closure;

/// <summary>
/// The closure kernel: closes 512 sets at once. Each constant has a row with a bit for each set, and a rule is an AND
/// over its right rows, then an OR into its left rows. A round fires only the rules that watch a changed row, and
/// clearing visits only the rows that were touched, so a block costs what it reaches. Each thread has its own.
/// </summary>
internal sealed unsafe class BlockCloser : IDisposable
{
    private const byte IsTouched = 1;
    private const byte IsChanged = 2;

    // Code for wide registers is compiled at run time, which takes longer than this many rules do without it.
    private const int FewRules = 256;

    private readonly RuleIndex rules;
    private readonly VectorWidth width;
    private readonly NativeArray<Row> rows;
    private readonly NativeArray<byte> marks;
    private readonly NativeArray<int> touched;
    private readonly NativeArray<int> changed;
    private readonly NativeArray<int> due;
    private readonly NativeArray<byte> isDue;
    private int touchedCount;
    private int changedCount;

    public BlockCloser(RuleIndex rules, VectorWidth? width = null)
    {
        this.rules = rules;
        this.width = width ?? (rules.RuleCount < FewRules ? VectorWidth.Portable : VectorWidths.Widest());
        rows = new NativeArray<Row>(rules.ConstantCount);
        marks = new NativeArray<byte>(rules.ConstantCount);
        touched = new NativeArray<int>(rules.ConstantCount);
        changed = new NativeArray<int>(rules.ConstantCount);

        // One more than can be due, because a rule is written at the end before it is known to be new.
        due = new NativeArray<int>(rules.RuleCount + 1);
        isDue = new NativeArray<byte>(rules.SlotCount);
    }

    /// <summary>The constants that are in some set.</summary>
    public ReadOnlySpan<int> Touched => touched.Span[..touchedCount];

    /// <summary>The sets that hold <paramref name="constant"/>.</summary>
    public ref readonly Row this[int constant] => ref rows.Span[constant];

    /// <summary>Puts a constant into one set.</summary>
    public void Add(int constant, int lane)
    {
        rows.Span[constant].Add(lane);
        NoteChange(constant);
    }

    /// <summary>Puts a constant into several sets.</summary>
    public void Add(int constant, in Row lanes)
    {
        rows.Span[constant].UnionWith(lanes);
        NoteChange(constant);
    }

    /// <summary>Whether the set in <paramref name="lane"/> holds all of <paramref name="term"/>.</summary>
    public bool Holds(ReadOnlySpan<int> term, int lane)
    {
        foreach (var constant in term)
        {
            if (!this[constant].Has(lane))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Closes every set. More can be added afterwards, and closing again does only the new work.</summary>
    public void Close(CancellationToken cancellation)
    {
        while (changedCount > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            var dueCount = CollectDueRules();
            switch (width)
            {
                case VectorWidth.Bits512:
                    Fire512(dueCount);
                    break;
                case VectorWidth.Bits256:
                    Fire256(dueCount);
                    break;
                case VectorWidth.Bits128:
                    Fire128(dueCount);
                    break;
                default:
                    FirePortably(dueCount);
                    break;
            }
        }
    }

    /// <summary>Empties every set.</summary>
    public void Clear()
    {
        foreach (var constant in Touched)
        {
            rows.Start[constant] = default;
            marks.Start[constant] = 0;
        }

        touchedCount = 0;
        changedCount = 0;
    }

    public void Dispose()
    {
        rows.Dispose();
        marks.Dispose();
        touched.Dispose();
        changed.Dispose();
        due.Dispose();
        isDue.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void NoteChange(int constant)
    {
        var mark = marks.Start[constant];
        if ((mark & IsChanged) == 0)
        {
            changed.Start[changedCount++] = constant;
            marks.Start[constant] = IsTouched | IsChanged;
            if (mark == 0)
            {
                touched.Start[touchedCount++] = constant;
            }
        }
    }

    private int CollectDueRules()
    {
        var watchers = rules.Watchers;
        var list = due.Start;
        var flags = isDue.Start;
        var count = 0;
        foreach (var constant in changed.Span[..changedCount])
        {
            marks.Start[constant] = IsTouched;
            foreach (var rule in watchers[constant])
            {
                // Whether a rule is due already is a coin toss to the branch predictor, so this does not branch.
                list[count] = rule;
                count += 1 - flags[rule >> RuleIndex.SlotShift];
                flags[rule >> RuleIndex.SlotShift] = 1;
            }
        }

        changedCount = 0;
        return count;
    }

    // The vector widths skip the unoptimised tier, in which each lane operation would be a call. Inlined, they would
    // keep their caller from being compiled ahead of time.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Fire512(int dueCount) => Fire<Lanes512>(dueCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Fire256(int dueCount) => Fire<Twice<Lanes256>>(dueCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Fire128(int dueCount) => Fire<Twice<Twice<Lanes128>>>(dueCount);

    private void FirePortably(int dueCount) => Fire<Twice<Twice<Twice<Lanes64>>>>(dueCount);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Fire<T>(int dueCount)
        where T : unmanaged, ILanes<T>
    {
        var row = (T*)rows.Start;
        var flags = isDue.Start;
        fixed (int* code = rules.Code)
        {
            foreach (var rule in due.Span[..dueCount])
            {
                flags[rule >> RuleIndex.SlotShift] = 0;
                var member = code + rule + RuleIndex.HeaderLength;
                var left = member + code[rule];
                var lanes = row[*member++];
                while (member < left)
                {
                    lanes = T.And(lanes, row[*member++]);
                }

                if (T.IsEmpty(lanes))
                {
                    continue;
                }

                for (var end = left + code[rule + 1]; member < end; member++)
                {
                    var before = row[*member];
                    if (!T.IsEmpty(T.Except(lanes, before)))
                    {
                        row[*member] = T.Or(before, lanes);
                        NoteChange(*member);
                    }
                }
            }
        }
    }
}
