using AmlDl.LangX.Reduction;

namespace AmlDl.LangX.Tests.Reduction;

/// <summary>
/// Compares the reducer with the definition of section 1.2, which starts from the left at every step.
/// </summary>
public class ReducerTests
{
    private const int MostEmissions = 6;

    private static readonly TermKind[] Kinds = [new("a"), new("b"), new("c"), new("d")];

    private static readonly ResultPriority[] Priorities =
        [ResultPriority.First, ResultPriority.Second, ResultPriority.Of(1), ResultPriority.Infinity];

    [Fact]
    public void Stepping_back_one_term_gives_what_starting_again_from_the_left_gives()
    {
        var (steps, emissions) = (0, 0);
        Seeded.ForAll(3000, random =>
        {
            var rules = RandomRules(random);
            var program = RandomTokens(random, 12);
            var (fast, plain) = (NewState(), NewState());

            var reduced = new Reducer<string, TextState>(new([.. rules.Select(AsRule)]), fast).Reduce(program);
            var defined = ReduceByDefinition(program, rules, plain);

            Assert.Equal(plain.Log, fast.Log);
            Assert.Equal(defined.Select(Show), reduced.Select(Show));
            steps += fast.Log.Count;
            emissions += fast.Log.Count(line => line == "emit");
        });

        Assert.True(steps > 10_000 && emissions > 1000, $"Only {steps} steps and {emissions} emissions were tried.");
    }

    // What a token means depends on the steps so far, so resolving one too early or too late shows.
    private static TextState NewState() => new((text, state) => Kinds[(text[0] + state.Log.Count) % Kinds.Length]);

    private static string Show(Term<string> term) => $"{term.Kind.Name} {term.Priority} {term.Payload}";

    private static Token[] RandomTokens(Random random, int most) =>
    [
        .. Enumerable.Range(0, random.Next(1, most + 1))
            .Select(_ => new Token(new Symbol($"{(char)('p' + random.Next(8))}", random.Next(3)))),
    ];

    private static List<Entry> RandomRules(Random random)
    {
        TermKind[] results = [.. Kinds, TermKind.Nothing];
        var rules = new List<Entry>();
        for (var left = 0; left < Kinds.Length; left++)
        {
            foreach (var right in results.Append(TermKind.Printable).Where(_ => random.Next(3) == 0))
            {
                // A rule on one term leads to a later kind, so that it cannot go round for ever.
                var result = results[random.Next(right == TermKind.Nothing ? left + 1 : 0, results.Length)];
                var emitted = random.Next(5) == 0 ? RandomTokens(random, 4) : null;
                var priority = Priorities[right == TermKind.Nothing ? 0 : random.Next(Priorities.Length)];
                rules.Add(new Entry(Kinds[left], right, result, priority, emitted));
            }
        }

        return rules;
    }

    private static (string Value, Token[]? Emitted) Act(Entry rule, string left, string? right, TextState state)
    {
        var value = $"({left} {right})";
        var emits = rule.Emitted is not null && state.Log.Count(line => line == "emit") < MostEmissions;
        state.Log.Add(emits ? "emit" : value);
        return (value, emits ? rule.Emitted : null);
    }

    private static Rule<string, TextState> AsRule(Entry rule) =>
        new(rule.Left, rule.Right, rule.Result, rule.Priority, (in left, in right, run) =>
        {
            var (value, emitted) = Act(rule, left.Payload, right.Payload, run.State);
            if (emitted is not null)
            {
                run.Emit(emitted);
            }

            return value;
        });

    private static List<Term<string>> ReduceByDefinition(Token[] program, List<Entry> rules, TextState state)
    {
        var terms = program.Select(
            t => new Term<string>(TermKind.Printable, t.Symbol.Priority, 0, t.Symbol.Text)).ToList();
        for (var i = 0; i < terms.Count; i++)
        {
            i = TryStepAt(terms, i, rules, state) ? -1 : i;
        }

        return terms;
    }

    private static bool TryStepAt(List<Term<string>> terms, int i, List<Entry> rules, TextState state)
    {
        var left = terms[i];
        if (left.Kind == TermKind.Printable)
        {
            terms[i] = state.Resolve(new Token(new Symbol(left.Payload, left.Priority)));
            return true;
        }

        var rule = rules.Find(r => r.Left == left.Kind && r.Right == TermKind.Nothing);
        var right = default(Term<string>);
        if (rule is null && i + 1 < terms.Count && left.Priority >= terms[i + 1].Priority)
        {
            right = terms[i + 1];
            rule = rules.Find(r => r.Left == left.Kind && r.Right == right.Kind);
        }

        if (rule is null)
        {
            return false;
        }

        var (value, emitted) = Act(rule, left.Payload, right.Payload, state);
        terms.RemoveRange(i, rule.Right == TermKind.Nothing ? 1 : 2);
        terms.InsertRange(i, emitted is null ? [] : ReduceByDefinition(emitted, rules, state));
        if (rule.Result != TermKind.Nothing)
        {
            terms.Insert(i, new(rule.Result, rule.Priority.Apply(left.Priority, right.Priority), 0, value));
        }

        return true;
    }

    private sealed record Entry(
        TermKind Left, TermKind Right, TermKind Result, ResultPriority Priority, Token[]? Emitted);
}
