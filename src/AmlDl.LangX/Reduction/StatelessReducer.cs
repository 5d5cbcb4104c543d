namespace AmlDl.LangX.Reduction;

/// <summary>A character of a stateless reducer's alphabet, with its priority.</summary>
internal readonly record struct Character<T>(T Value, int Priority);

/// <summary>One entry of a stateless reduction function. It gives null for the pairs that it does not cover.</summary>
internal sealed record StatelessRule<T>(Func<T, T, T?> Combine, ResultPriority Priority)
    where T : class;

/// <summary>
/// Stateless reduction: neighbours combine when the left one's priority is at least the right one's, and the last
/// character falls to priority 0 when nothing else applies. It is the stateful reducer with one kind of term and a
/// state that never changes.
/// </summary>
internal sealed class StatelessReducer<T>(IEnumerable<StatelessRule<T>> rules, Func<T, int> initialPriority)
    where T : class
{
    private static readonly TermKind Kind = new("character");

    private readonly RuleTable<T, Alphabet> table = new([.. rules.Select(AsStateful)]);

    /// <summary>The irreducible string that a program comes to. It is well-written if that is one character.</summary>
    /// <param name="program">The characters, which get their initial priorities.</param>
    /// <param name="stepped">Given the whole string after each step.</param>
    public Character<T>[] Reduce(IReadOnlyList<T> program, Action<Character<T>[]>? stepped = null)
    {
        var alphabet = new Alphabet(program);
        var reducer = new Reducer<T, Alphabet>(table, alphabet) { LowersLastTerm = true };
        if (stepped is not null)
        {
            reducer.Stepped = _ => stepped(
            [
                .. Characters(reducer.Passed.ToArray()),
                .. Characters(reducer.Ahead.ToArray()).Reverse(),
                .. Characters(reducer.Unread.Select(token => alphabet.Resolve(token))),
            ]);
        }

        var tokens = program.Select((value, i) => new Token(new Symbol($"{value}", initialPriority(value)), i));
        return [.. Characters(reducer.Reduce(tokens.ToArray()))];
    }

    private static IEnumerable<Character<T>> Characters(IEnumerable<Term<T>> terms) =>
        terms.Select(term => new Character<T>(term.Payload, term.Priority));

    private static Rule<T, Alphabet> AsStateful(StatelessRule<T> rule) =>
        new(Kind, Kind, Kind, rule.Priority, (in left, in right, _) => rule.Combine(left.Payload, right.Payload)!)
        {
            When = (in left, in right) => rule.Combine(left.Payload, right.Payload) is not null,
        };

    private sealed class Alphabet(IReadOnlyList<T> program) : IReductionState<T>
    {
        public Term<T> Resolve(in Token token) => new(Kind, token.Symbol.Priority, token.Position, Quote(token));

        public T Quote(in Token token) => program[token.Position];
    }
}
