using System.Runtime.CompilerServices;

namespace AmlDl.LangX.Reduction;

/// <summary>
/// The stateful linear reducer of Feiglin and Kaplinski. It knows no language: rules, priorities and state are given.
/// <para>
/// By definition each step rewrites the leftmost place where a rule applies. No rule applies among the terms already
/// passed, so after a step only the result and its left neighbour need another look, and a step takes constant time.
/// Emitted tokens are reduced on their own before the rest goes on. The strings that wait for them are kept on the
/// heap, so the depth of a program never touches the call stack.
/// </para>
/// </summary>
internal sealed class Reducer<TValue, TState>(RuleTable<TValue, TState> rules, TState state)
    where TState : IReductionState<TValue>
{
    private const int StepsBetweenChecks = 4096;

    private readonly TermStack<TValue> passed = new();

    // Terms that stand before the unread tokens, the nearest on top.
    private readonly TermStack<TValue> ahead = new();
    private readonly Stack<Interrupted> interrupted = new();
    private readonly Term<TValue> nothing = new(TermKind.Nothing, Priority.MinusInfinity, 0, default!);

    private Token[] tokens = [];
    private int next;
    private int end;
    private int passedFloor;
    private int aheadFloor;

    private bool resultDropped;
    private ArraySegment<Token> emitted;
    private Term<TValue> emittedOpener;
    private long maxSteps = long.MaxValue;
    private long steps;
    private long nextCheck;

    public TState State { get; } = state;

    /// <summary>
    /// Whether the last term falls to priority 0 when nothing else applies, as in stateless reduction.
    /// </summary>
    public bool LowersLastTerm { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>Called after each step.</summary>
    public Action<Step>? Stepped { get; set; }

    /// <summary>
    /// Where to report a failure: at the token being resolved, or at the left term of the rule being applied, unless
    /// its action names a better place.
    /// </summary>
    public int Position { get; set; }

    /// <summary>The terms of the innermost string that the reducer has moved past, from the left.</summary>
    public ReadOnlySpan<Term<TValue>> Passed => passed.From(passedFloor);

    /// <summary>The terms between <see cref="Passed"/> and <see cref="Unread"/>, from the right.</summary>
    public ReadOnlySpan<Term<TValue>> Ahead => ahead.From(aheadFloor);

    public ArraySegment<Token> Unread => new(tokens, next, end - next);

    /// <summary>Counts steps anew, and refuses more than <paramref name="most"/> of them.</summary>
    public void AllowSteps(long most) => (maxSteps, steps, nextCheck) = (most, 0, 0);

    /// <summary>Reduces a program until no rule applies, and gives the terms that remain.</summary>
    /// <param name="program">The tokens.</param>
    /// <param name="opener">A term to stand before them, if any.</param>
    public Term<TValue>[] Reduce(ArraySegment<Token> program, Term<TValue> opener = default)
    {
        Begin(program, opener);
        while (Advance())
        {
        }

        var remaining = Passed.ToArray();
        passed.Clear();
        return remaining;
    }

    /// <summary>For a rule's action: has tokens reduced on their own, and what remains put after the result.</summary>
    public void Emit(ArraySegment<Token> program, Term<TValue> opener = default)
    {
        emitted = program;
        emittedOpener = opener;
    }

    /// <summary>For a rule's action: the rule gives no term this time.</summary>
    public TValue DropResult()
    {
        resultDropped = true;
        return default!;
    }

    /// <summary>For a rule's action: takes the next tokens unresolved.</summary>
    public ArraySegment<Token> Take(int count)
    {
        var taken = Unread.Slice(0, count);
        next += count;
        return taken;
    }

    private void Begin(ArraySegment<Token> program, in Term<TValue> opener)
    {
        tokens = program.Array!;
        next = program.Offset;
        end = next + program.Count;
        passedFloor = passed.Count;
        aheadFloor = ahead.Count;
        if (opener.Kind != TermKind.Nothing)
        {
            ahead.Push(opener);
        }
    }

    private bool Advance()
    {
        if (ahead.Count > aheadFloor)
        {
            var term = ahead.Pop();
            Meet(ref term);
        }
        else if (next < end)
        {
            Read(tokens[next++]);
        }
        else if (LowersLastTerm && passed.Count > passedFloor && passed.Top.Priority > 0)
        {
            var last = passed.Pop();
            ahead.Push(new(last.Kind, 0, last.Position, last.Payload));
            Stepped?.Invoke(new Step(last.Kind, TermKind.Nothing, last.Kind, last.Position, last.Position));
        }
        else if (interrupted.Count > 0)
        {
            Resume(interrupted.Pop());
        }
        else
        {
            return false;
        }

        return true;
    }

    private void Read(in Token token)
    {
        Position = token.Position;
        var candidates = PairRules(TermKind.Printable, token.Symbol.Priority);
        if (candidates is null || !TryTake(candidates, token))
        {
            var term = State.Resolve(token);
            Meet(ref term);
        }
    }

    private bool TryTake(Rule<TValue, TState>[] candidates, in Token token)
    {
        var term = new Term<TValue>(TermKind.Printable, token.Symbol.Priority, token.Position, State.Quote(token));
        if (Choose(candidates, passed.Top, term) is not { } rule)
        {
            return false;
        }

        if (Apply(rule, passed.Pop(), term, ref term))
        {
            Meet(ref term);
        }

        return true;
    }

    /// <summary>
    /// Offers a term to its left neighbour and then to the rules on one term, and does the same with each result. One
    /// that nothing takes is passed.
    /// </summary>
    private void Meet(ref Term<TValue> term)
    {
        var hasTerm = true;
        while (hasTerm)
        {
            if (PairRules(term.Kind, term.Priority) is { } pairs && Choose(pairs, passed.Top, term) is { } pair)
            {
                hasTerm = Apply(pair, passed.Pop(), term, ref term);
            }
            else if (rules.For(term.Kind, TermKind.Nothing) is { } own && Choose(own, term, nothing) is { } single)
            {
                hasTerm = Apply(single, term, nothing, ref term);
            }
            else
            {
                passed.Push(term);
                hasTerm = false;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Rule<TValue, TState>[]? PairRules(TermKind kind, int priority) =>
        passed.Count > passedFloor && passed.Top.Priority >= priority ? rules.For(passed.Top.Kind, kind) : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Rule<TValue, TState>? Choose(
        Rule<TValue, TState>[] candidates, in Term<TValue> left, in Term<TValue> right)
    {
        foreach (var rule in candidates)
        {
            if (rule.When is null || rule.When(left, right))
            {
                return rule;
            }
        }

        return null;
    }

    /// <summary>
    /// Takes a step, and tells whether it leaves a result, in place of one of its terms, to go on with.
    /// </summary>
    private bool Apply(Rule<TValue, TState> rule, in Term<TValue> left, in Term<TValue> right, ref Term<TValue> result)
    {
        var (leftPosition, rightPosition) = (left.Position, right.Position);
        Position = leftPosition;
        if (++steps > nextCheck)
        {
            CheckBounds();
        }

        resultDropped = rule.Result == TermKind.Nothing;
        var priority = rule.Priority.Apply(left.Priority, right.Priority);
        var value = rule.Action(left, right, this);
        result = new(rule.Result, priority, rule.StandsAtRight ? rightPosition : leftPosition, value);
        if (emitted.Array is null && Stepped is null)
        {
            return !resultDropped;
        }

        SetAside(result);
        var kind = resultDropped ? TermKind.Nothing : rule.Result;
        Stepped?.Invoke(new Step(rule.Left, rule.Right, kind, leftPosition, rightPosition));
        return false;
    }

    /// <summary>Puts a result back into the string, and turns to the tokens that its rule emitted, if any.</summary>
    private void SetAside(in Term<TValue> result)
    {
        if (!resultDropped)
        {
            ahead.Push(result);
        }

        if (emitted.Array is not null)
        {
            interrupted.Push(new(tokens, next, end, passedFloor, aheadFloor, HasResult: !resultDropped));
            Begin(emitted, emittedOpener);
            emitted = default;
        }
    }

    private void CheckBounds()
    {
        Cancellation.ThrowIfCancellationRequested();
        if (steps > maxSteps)
        {
            throw LimitException.Passed("steps", maxSteps, "--max-steps");
        }

        nextCheck = Math.Min(maxSteps, steps + StepsBetweenChecks);
    }

    /// <summary>Puts what remains of emitted tokens after the result of the rule that emitted them.</summary>
    private void Resume(in Interrupted outer)
    {
        var result = outer.HasResult ? ahead.Pop() : default;
        while (passed.Count > passedFloor)
        {
            ahead.Push(passed.Pop());
        }

        if (outer.HasResult)
        {
            ahead.Push(result);
        }

        (tokens, next, end, passedFloor, aheadFloor, _) = outer;
    }

    private readonly record struct Interrupted(
        Token[] Tokens, int Next, int End, int PassedFloor, int AheadFloor, bool HasResult);
}
