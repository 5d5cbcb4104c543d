namespace AmlDl.LangX.Reduction;

/// <summary>How the priority of a rule's result follows from those of its two terms.</summary>
internal readonly record struct ResultPriority
{
    private Source From { get; init; }

    private int Constant { get; init; }

    private enum Source
    {
        Constant,
        First,
        Second,
    }

    public static ResultPriority First => new() { From = Source.First };

    public static ResultPriority Second => new() { From = Source.Second };

    public static ResultPriority Infinity => Of(Priority.Infinity);

    public static ResultPriority MinusInfinity => Of(Priority.MinusInfinity);

    public static ResultPriority Of(int priority) => new() { Constant = priority };

    public int Apply(int first, int second) => From switch
    {
        Source.First => first,
        Source.Second => second,
        _ => Constant,
    };
}

/// <summary>Computes the value of a rule's result. It may change the state and emit tokens.</summary>
internal delegate TValue RuleAction<TValue, TState>(
    in Term<TValue> left, in Term<TValue> right, Reducer<TValue, TState> run)
    where TState : IReductionState<TValue>;

/// <summary>A further condition on a rule's terms. It must depend on them alone.</summary>
internal delegate bool RuleGuard<TValue>(in Term<TValue> left, in Term<TValue> right);

/// <summary>One entry of the reduction function: <c>left right → result</c>.</summary>
internal sealed class Rule<TValue, TState>(
    TermKind left, TermKind right, TermKind result, ResultPriority priority, RuleAction<TValue, TState> action)
    where TState : IReductionState<TValue>
{
    public TermKind Left { get; } = left;

    public TermKind Right { get; } = right;

    public TermKind Result { get; } = result;

    public ResultPriority Priority { get; } = priority;

    public RuleAction<TValue, TState> Action { get; } = action;

    public RuleGuard<TValue>? When { get; init; }

    /// <summary>Whether the result takes the right term's position. By default it follows the priority.</summary>
    public bool StandsAtRight { get; init; } = priority == ResultPriority.Second;
}
