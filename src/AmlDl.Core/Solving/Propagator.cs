using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace AmlDl.Core.Solving;

/// <summary>
/// Assigns all that follows from the trail. Two literals of each clause are watched, so taking a decision back touches
/// no clause. Forwards, this computes closure; backwards, it finds the picks that would break a negative duple. Sums
/// cost more to explain, so they get a turn only when the clauses have nothing left to say.
/// </summary>
internal sealed class Propagator(Trail trail, ClauseStore clauses, Sums sums)
{
    private readonly int[] pair = new int[2];
    private Watch[] urgent = new Watch[64];
    private int propagated;
    private long visits;

    /// <summary>The watches and terms visited so far: a clock that runs alike on every machine.</summary>
    public long Ticks => visits + sums.Ticks;

    /// <summary>What the last conflict broke, as a <see cref="Reason"/>.</summary>
    public int Broken { get; private set; }

    /// <summary>False literals of which one must hold, after <see cref="Propagate"/> has failed.</summary>
    public ReadOnlySpan<int> Conflict() =>
        Broken >= 0 ? clauses[Broken] : Reason.IsSum(Broken) ? sums.ExplainExcess(Reason.Subject(Broken)) : pair;

    /// <summary>Gives false at a conflict.</summary>
    public bool Propagate()
    {
        while (PropagateClauses())
        {
            if (!sums.HasWork)
            {
                return true;
            }

            if (sums.Propagate() is >= 0 and var broken)
            {
                Broken = Reason.OfSum(broken);
                return false;
            }
        }

        return false;
    }

    public void BackTo(int level)
    {
        propagated = Math.Min(propagated, trail.CountUpTo(level));
        sums.BackTo(trail.CountUpTo(level));
        trail.BackTo(level);
    }

    // Most of a search is spent from here on, so it does without checks of bounds.
    private unsafe bool PropagateClauses()
    {
        var isSound = true;
        fixed (sbyte* origin = trail.Values)
        fixed (int* code = clauses.Code)
        {
            while (isSound && propagated < trail.Count)
            {
                var falsified = Literal.Not(trail[propagated++]);
                ref var list = ref clauses.Watches[falsified];
                visits += 1 + list.Count;
                if (list.Count > urgent.Length)
                {
                    urgent = new Watch[2 * list.Count];
                }

                isSound = list.Count == 0 || Visit(ref list, falsified, origin + Trail.ValueOffset, code);
            }
        }

        return isSound;
    }

    private unsafe bool Visit(ref WatchList list, int falsified, sbyte* values, int* code)
    {
        fixed (Watch* start = &MemoryMarshal.GetArrayDataReference(list.Items!))
        fixed (Watch* first = &MemoryMarshal.GetArrayDataReference(urgent))
        {
            // Whether a watch's other literal holds cannot be predicted, so the watches are sorted without a branch.
            var kept = start;
            var end = first;
            for (Watch* next = start, last = start + list.Count; next < last; next++)
            {
                var holds = (nint)(values[next->Other] + 1) >> 1;
                *(long*)end = *(long*)kept = *(long*)next;
                kept += holds;
                end += 1 - holds;
            }

            for (var next = first; Sse.IsSupported && next < end; next++)
            {
                Sse.Prefetch0(code + next->Clause + ClauseStore.HeaderLength);
            }

            for (var next = first; next < end; next++)
            {
                var (implied, reason) = *next;
                if (reason == ClauseStore.Binary)
                {
                    *kept++ = *next;
                    reason = Reason.OfLiteral(falsified);
                }
                else
                {
                    var literals = code + reason + ClauseStore.HeaderLength;
                    implied = literals[0] ^ literals[1] ^ falsified;
                    if (values[implied] <= 0)
                    {
                        literals[0] = implied;
                        if (FindSpare(code + reason, values) is var spare && spare is not null)
                        {
                            var watched = literals[1] = *spare;
                            *spare = falsified;
                            clauses.Watches[watched].Add(new Watch(implied, reason));
                            continue;
                        }

                        literals[1] = falsified;
                    }

                    *kept++ = new Watch(implied, reason);
                }

                if (values[implied] == 0)
                {
                    trail.Assign(implied, reason);
                }
                else if (values[implied] < 0)
                {
                    (pair[0], pair[1], Broken) = (implied, falsified, reason);
                    while (++next < end)
                    {
                        *kept++ = *next;
                    }

                    list.Count = (int)(kept - start);
                    return false;
                }
            }

            list.Count = (int)(kept - start);
            return true;
        }
    }

    /// <summary>
    /// An unwatched literal that is not false, or null. A stride of literals is tested with one branch. The search goes
    /// on from where the last one ended, which keeps a long clause from costing the square of its length.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe int* FindSpare(int* header, sbyte* values)
    {
        const uint SignBits = 0x80808080;
        var literals = header + ClauseStore.HeaderLength;
        nint cursor = header[ClauseStore.CursorSlot];
        do
        {
            var stride = literals + cursor;
            var bytes = (byte)values[stride[0]] | ((uint)(byte)values[stride[1]] << 8)
                | ((uint)(byte)values[stride[2]] << 16) | ((uint)(byte)values[stride[3]] << 24);
            if ((~bytes & SignBits) is var spares and not 0)
            {
                header[ClauseStore.CursorSlot] = (int)cursor;
                return stride + (BitOperations.TrailingZeroCount(spares) >> 3);
            }

            // From the last stride back to the first, by a mask.
            cursor += ClauseStore.Stride;
            cursor = 2 + ((cursor - 2) & ((nint)(((long)cursor - header[0]) >> 63)));
        }
        while (cursor != header[ClauseStore.CursorSlot]);

        return null;
    }
}
