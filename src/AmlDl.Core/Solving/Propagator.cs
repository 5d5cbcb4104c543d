using System.Runtime.CompilerServices;

namespace AmlDl.Core.Solving;

/// <summary>
/// Assigns all that follows from the trail. Two literals of each clause are watched, so taking a decision back touches
/// no clause. Forwards, this computes closure; backwards, it finds the picks that would break a negative duple. Sums
/// cost more to explain, so they get a turn only when the clauses have nothing left to say.
/// </summary>
internal sealed class Propagator(Trail trail, ClauseStore clauses, Sums sums)
{
    private readonly int[] pair = new int[2];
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

    // Most of a search is spent here, so it does without checks of bounds.
    private unsafe bool PropagateClauses()
    {
        var isSound = true;
        fixed (sbyte* values = trail.Values)
        fixed (int* code = clauses.Code)
        {
            while (isSound && propagated < trail.Count)
            {
                var falsified = Literal.Not(trail[propagated++]);
                ref var list = ref clauses.Watches[falsified];
                visits += 1 + list.Count;
                isSound = list.Count == 0 || Visit(ref list, falsified, values, code);
            }
        }

        return isSound;
    }

    private unsafe bool Visit(ref WatchList list, int falsified, sbyte* values, int* code)
    {
        fixed (Watch* start = list.Items)
        {
            var end = start + list.Count;
            var kept = start;
            for (var next = start; next < end;)
            {
                var watch = *kept++ = *next++;
                if (values[watch.Other] > 0)
                {
                    continue;
                }

                var implied = watch.Other;
                var reason = Reason.OfLiteral(falsified);
                if (watch.Clause != ClauseStore.Binary)
                {
                    var header = code + watch.Clause;
                    var literals = header + ClauseStore.HeaderLength;
                    implied = literals[0] ^ literals[1] ^ falsified;
                    kept[-1] = new Watch(implied, watch.Clause);
                    if (values[implied] > 0)
                    {
                        continue;
                    }

                    var spare = FindSpare(header, values);
                    literals[0] = implied;
                    if (spare is not null)
                    {
                        literals[1] = *spare;
                        *spare = falsified;
                        clauses.Watches[literals[1]].Add(*--kept);
                        continue;
                    }

                    literals[1] = falsified;
                    reason = watch.Clause;
                }

                if (values[implied] < 0)
                {
                    while (next < end)
                    {
                        *kept++ = *next++;
                    }

                    list.Count = (int)(kept - start);
                    (pair[0], pair[1], Broken) = (implied, falsified, reason);
                    return false;
                }

                trail.Assign(implied, reason);
            }

            list.Count = (int)(kept - start);
            return true;
        }
    }

    /// <summary>
    /// An unwatched literal that is not false, or null. The search goes on from where the last one ended, which keeps
    /// a long clause from costing the square of its length.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe int* FindSpare(int* header, sbyte* values)
    {
        var literals = header + ClauseStore.HeaderLength;
        var cursor = literals + header[ClauseStore.CursorSlot];
        var end = literals + header[0];
        for (var place = cursor; place < end; place++)
        {
            if (values[*place] >= 0)
            {
                header[ClauseStore.CursorSlot] = (int)(place - literals);
                return place;
            }
        }

        for (var place = literals + 2; place < cursor; place++)
        {
            if (values[*place] >= 0)
            {
                header[ClauseStore.CursorSlot] = (int)(place - literals);
                return place;
            }
        }

        return null;
    }
}
