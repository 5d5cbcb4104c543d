using System.Runtime.CompilerServices;
using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Solving;

/// <summary>A clause, and another of its literals: when that one holds, the clause need not be read.</summary>
/// <param name="Other">The other literal.</param>
/// <param name="Clause">The clause's place, or <see cref="ClauseStore.Binary"/> if it has no third literal.</param>
internal readonly record struct Watch(int Other, int Clause);

/// <summary>The watches of one literal.</summary>
internal struct WatchList
{
    public Watch[]? Items;
    public int Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Watch watch)
    {
        if (Items is null || Count == Items.Length)
        {
            Grow();
        }

        Items![Count++] = watch;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow() => Array.Resize(ref Items, Math.Max(4, 2 * Count));
}

/// <summary>
/// The clauses, end to end in one array, so that reading one costs a single cache miss and the collector has nothing
/// to trace. A clause is named by its place there. Its first two literals are watched, and a reason has what it
/// implied first. A clause of two literals lives in its watches alone.
/// </summary>
internal sealed class ClauseStore
{
    public const int Binary = -1;

    /// <summary>The unwatched literals are padded with false ones to a multiple of this.</summary>
    public const int Stride = 4;

    // The header: the length, where the last search for a watch ended, the glue, and when it was last of use.
    public const int CursorSlot = 1;
    public const int HeaderLength = 4;
    private const int GlueSlot = 2;
    private const int UseSlot = 3;

    // Glues that no learned clause has.
    private const int Given = 0;
    private const int Dropped = -1;

    private int[] code = new int[64];
    private WatchList[] watches = [];

    public int[] Code => code;

    /// <summary>For each literal, the clauses to look at when it becomes false.</summary>
    public WatchList[] Watches => watches;

    /// <summary>Where the last clause ends. The first starts at 0.</summary>
    public int End { get; private set; }

    public Span<int> this[int clause] => code.AsSpan(clause + HeaderLength, code[clause]);

    public void MakeRoom(int variableCount) => SetList.Grow(ref watches, 2L * variableCount);

    public int Next(int clause) => clause + SizeOf(code[clause]);

    public bool IsLearned(int clause) => code[clause + GlueSlot] > Given;

    public bool IsGiven(int clause) => code[clause + GlueSlot] == Given;

    /// <summary>The decision levels that a learned clause spans. The fewer, the more use it is.</summary>
    public ref int Glue(int clause) => ref code[clause + GlueSlot];

    /// <summary>A measure of how much recent conflicts have drawn on a learned clause.</summary>
    public ref float Use(int clause) => ref Unsafe.As<int, float>(ref code[clause + UseSlot]);

    public ReadOnlySpan<Watch> WatchesOf(int literal) => watches[literal].Items.AsSpan(0, watches[literal].Count);

    /// <summary>Stores two literals or more, and gives the reason for the first when the others are false.</summary>
    public int Add(ReadOnlySpan<int> literals, int glue = Given)
    {
        var clause = literals.Length == 2 ? Binary : End;
        watches[literals[0]].Add(new Watch(literals[1], clause));
        watches[literals[1]].Add(new Watch(literals[0], clause));
        if (clause == Binary)
        {
            return Reason.OfLiteral(literals[1]);
        }

        SetList.Grow(ref code, (long)End + SizeOf(literals.Length));
        code.AsSpan(clause, SizeOf(literals.Length)).Fill(Literal.None);
        code[clause] = literals.Length;
        code[clause + CursorSlot] = 2;
        code[clause + GlueSlot] = glue;
        code[clause + UseSlot] = 0;
        literals.CopyTo(this[clause]);
        End = Next(clause);
        return clause;
    }

    /// <summary>Marks a clause for the next sweep, until which it still propagates.</summary>
    public void Drop(int clause) => code[clause + GlueSlot] = Dropped;

    /// <summary>Closes the gaps that dropped clauses leave. None of them may be a reason above level 0.</summary>
    public void Sweep(Trail trail)
    {
        for (var literal = 0; literal < 2 * trail.VariableCount; literal++)
        {
            KeepBinaries(ref watches[literal]);
        }

        var end = 0;
        for (int clause = 0, next; clause < End; clause = next)
        {
            next = Next(clause);
            if (code[clause + GlueSlot] != Dropped)
            {
                Move(clause, end, trail);
                end += next - clause;
            }
        }

        End = end;
    }

    private static int SizeOf(int length) => HeaderLength + 2 + ((length - 2 + Stride - 1) & -Stride);

    private static void KeepBinaries(ref WatchList list)
    {
        var kept = 0;
        foreach (var watch in list.Items.AsSpan(0, list.Count))
        {
            if (watch.Clause == Binary)
            {
                list.Items![kept++] = watch;
            }
        }

        list.Count = kept;
    }

    private void Move(int clause, int place, Trail trail)
    {
        code.AsSpan(clause..Next(clause)).CopyTo(code.AsSpan(place));
        var literals = this[place];
        if (trail.Holds(literals[0]) && trail.ReasonOf(literals[0]) == clause)
        {
            trail.ReplaceReason(literals[0], place);
        }

        watches[literals[0]].Add(new Watch(literals[1], place));
        watches[literals[1]].Add(new Watch(literals[0], place));
    }
}
