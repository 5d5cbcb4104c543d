using System.Runtime.CompilerServices;
using AmlDl.Core.Bits;

namespace AmlDl.Core.Closure;

/// <summary>
/// The closure kernel: closes 512 sets at once. Each constant has a row with a bit for each set, and a rule is an AND
/// over its right rows, then an OR into its left rows. A round fires the rules that watch a changed row; when those are
/// many it sweeps all rules in storage order instead, which reads memory in sequence and lets a rule use what the ones
/// before it added. Only the constants that some set holds have a row of their own, so a block costs the time and the
/// memory that it reaches. One thread may use it at a time.
/// </summary>
internal sealed unsafe class BlockCloser : IDisposable
{
    // The places of the two rows that constants share. Those of touched constants follow, in the order of touching.
    private const int Empty = 0;
    private const int Full = 1;
    private const int FirstOwn = 2;

    private const byte IsChanged = 1;
    private const byte IsNews = 2;

    // Code for wide registers is compiled at run time, which takes longer than this many rules do without it.
    private const int FewRules = 256;

    private readonly RuleIndex rules;
    private readonly VectorWidth width;
    private readonly NativeArray<int> places;
    private readonly NativeArray<Row> rows;
    private readonly NativeArray<byte> marks;
    private readonly NativeArray<int> touched;
    private readonly NativeArray<int> changed;
    private readonly NativeArray<int> news;
    private readonly NativeArray<int> due;
    private readonly NativeArray<byte> isDue;
    private int touchedCount;
    private int changedCount;
    private int newsCount;
    private int[] filled = [];
    private bool[]? parkers;
    private Row live = Row.Full;
    private Row parked;

    public BlockCloser(RuleIndex rules, VectorWidth? width = null)
    {
        this.rules = rules;
        this.width = width ?? (rules.RuleCount < FewRules ? VectorWidth.Portable : VectorWidths.Widest());
        places = new NativeArray<int>(rules.ConstantCount);
        rows = new NativeArray<Row>(FirstOwn + rules.ConstantCount);
        rows.Span[Full] = Row.Full;
        marks = new NativeArray<byte>(FirstOwn + rules.ConstantCount);
        touched = new NativeArray<int>(rules.ConstantCount);
        changed = new NativeArray<int>(rules.ConstantCount);
        news = new NativeArray<int>(rules.ConstantCount);

        // One more than can be due, because a rule is written at the end before it is known to be new.
        due = new NativeArray<int>(rules.RuleCount + 1);
        isDue = new NativeArray<byte>(rules.SlotCount);
    }

    /// <summary>The constants that were added to some set, in the order of their first arrival.</summary>
    public ReadOnlySpan<int> Touched => touched.Span[..touchedCount];

    /// <summary>The lanes that still grow: those that are neither ended nor parked.</summary>
    public ref readonly Row Live => ref live;

    /// <summary>The lanes that stopped growing at one of the constants given to <see cref="ParkAt"/>.</summary>
    public ref readonly Row Parked => ref parked;

    /// <summary>The sets that hold <paramref name="constant"/>.</summary>
    public ref readonly Row this[int constant] => ref rows.Start[places.Span[constant]];

    /// <summary>Where one of the <see cref="Touched"/> constants stands among them.</summary>
    public int RankOf(int constant) => places.Span[constant] - FirstOwn;

    /// <summary>Puts a constant into one set.</summary>
    public void Add(int constant, int lane)
    {
        if (!this[constant].Has(lane))
        {
            Change(constant).Add(lane);
        }
    }

    /// <summary>Puts a constant into several sets.</summary>
    public void Add(int constant, in Row lanes)
    {
        if (!lanes.IsSubsetOf(this[constant]))
        {
            Change(constant).UnionWith(lanes);
        }
    }

    /// <summary>Puts a closed set into all sets, which must be empty. No rule needs to fire for that.</summary>
    public void Fill(int[] closed)
    {
        filled = closed;
        foreach (var constant in closed)
        {
            places.Span[constant] = Full;
        }
    }

    /// <summary>Until the next clearing, a lane stops growing once it holds a constant that is marked here.</summary>
    public void ParkAt(bool[] constants) => parkers = constants;

    /// <summary>Lets lanes stop growing, because what they hold is enough.</summary>
    public void End(in Row lanes) => live.ExceptWith(lanes);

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

    /// <summary>Closes every live set. If more is added afterwards, closing again does only the new work.</summary>
    public void Close(CancellationToken cancellation) => Advance(long.MaxValue, cancellation);

    /// <summary>Does rounds until they have fired that many rules, and tells whether there is more to do.</summary>
    public bool Advance(long firings, CancellationToken cancellation)
    {
        while (changedCount > 0 && firings > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            var frontier = changed.Span[..changedCount];
            changedCount = 0;
            var watches = Settle(frontier);
            if (!live.IsEmpty)
            {
                var dueCount = rules.IsSweepCheaper(watches) ? (int?)null : CollectDueRules(frontier);
                Fire(dueCount);
                firings -= dueCount ?? rules.RuleCount;
            }
        }

        return changedCount > 0;
    }

    /// <summary>After closing, gives one of the constants whose rows have grown since they were last given.</summary>
    public bool TryTakeNews(out int constant)
    {
        if (newsCount == 0)
        {
            constant = 0;
            return false;
        }

        constant = news.Start[--newsCount];
        marks.Start[places.Start[constant]] &= IsChanged;
        return true;
    }

    /// <summary>Empties every set, and makes every lane live.</summary>
    public void Clear()
    {
        foreach (var constant in Touched)
        {
            places.Start[constant] = Empty;
        }

        foreach (var constant in filled)
        {
            places.Start[constant] = Empty;
        }

        marks.Span.Slice(FirstOwn, touchedCount).Clear();
        (touchedCount, changedCount, newsCount) = (0, 0, 0);
        (filled, parkers) = ([], null);
        (live, parked) = (Row.Full, default);
    }

    public void Dispose()
    {
        places.Dispose();
        rows.Dispose();
        marks.Dispose();
        touched.Dispose();
        changed.Dispose();
        news.Dispose();
        due.Dispose();
        isDue.Dispose();
    }

    private ref Row Change(int constant)
    {
        var before = this[constant];
        ref var row = ref rows.Start[NoteChange(constant, places.Start[constant])];
        row = before;
        return ref row;
    }

    /// <summary>Gives the place to which the constant's new row must be written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NoteChange(int constant, int place)
    {
        if (place == Empty)
        {
            places.Start[constant] = place = FirstOwn + touchedCount;
            touched.Start[touchedCount++] = constant;
        }

        if ((marks.Start[place] & IsChanged) == 0)
        {
            marks.Start[place] |= IsChanged;
            changed.Start[changedCount++] = constant;
        }

        return place;
    }

    /// <summary>Makes news of changed constants, parks the lanes that they stop, and counts their watchers.</summary>
    private long Settle(ReadOnlySpan<int> frontier)
    {
        var watches = 0L;
        foreach (var constant in frontier)
        {
            var place = places.Start[constant];
            if ((marks.Start[place] & IsNews) == 0)
            {
                news.Start[newsCount++] = constant;
            }

            marks.Start[place] = IsNews;
            watches += rules.Watchers[constant].Length;
            if (parkers is not null && parkers[constant])
            {
                parked.UnionWith(rows.Start[place]);
            }
        }

        live.ExceptWith(parked);
        return watches;
    }

    private int CollectDueRules(ReadOnlySpan<int> frontier)
    {
        var watchers = rules.Watchers;
        var list = due.Start;
        var flags = isDue.Start;
        var count = 0;
        foreach (var constant in frontier)
        {
            foreach (var rule in watchers[constant])
            {
                // Whether a rule is due already is a coin toss to the branch predictor, so this does not branch.
                list[count] = rule;
                count += 1 - flags[rule >> RuleIndex.SlotShift];
                flags[rule >> RuleIndex.SlotShift] = 1;
            }
        }

        return count;
    }

    /// <summary>Fires the rules that are due, or with null all of them.</summary>
    private void Fire(int? dueCount)
    {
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

    // The vector widths skip the unoptimised tier, in which each lane operation would be a call. Inlined, they would
    // keep their caller from being compiled ahead of time.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Fire512(int? dueCount) => Fire<Lanes512>(dueCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Fire256(int? dueCount) => Fire<Twice<Lanes256>>(dueCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Fire128(int? dueCount) => Fire<Twice<Twice<Lanes128>>>(dueCount);

    private void FirePortably(int? dueCount) => Fire<Twice<Twice<Twice<Lanes64>>>>(dueCount);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Fire<T>(int? dueCount)
        where T : unmanaged, ILanes<T>
    {
        var row = (T*)rows.Start;
        var place = places.Start;
        var growing = Unsafe.As<Row, T>(ref live);
        var sweeps = dueCount is null;
        var count = dueCount ?? rules.RuleCount;
        fixed (int* code = rules.Code)
        {
            var end = code;
            for (var i = 0; i < count; i++)
            {
                var rule = end;
                if (!sweeps)
                {
                    rule = code + due.Start[i];
                    isDue.Start[due.Start[i] >> RuleIndex.SlotShift] = 0;
                }

                var member = rule + RuleIndex.HeaderLength;
                var left = member + rule[0];
                end = left + rule[1];
                var lanes = T.And(growing, row[place[*member++]]);
                while (member < left)
                {
                    lanes = T.And(lanes, row[place[*member++]]);
                }

                if (T.IsEmpty(lanes))
                {
                    continue;
                }

                for (; member < end; member++)
                {
                    var before = row[place[*member]];
                    if (!T.IsEmpty(T.Except(lanes, before)))
                    {
                        row[NoteChange(*member, place[*member])] = T.Or(before, lanes);
                    }
                }
            }
        }
    }
}
