using AmlDl.LangX.Reduction;
using static AmlDl.LangX.Reduction.ResultPriority;

namespace AmlDl.LangX.Tests.Reduction;

/// <summary>
/// Theorem 4.0.4: reduction gives what a recursive evaluator gives. Each operator here writes its operands in
/// brackets, so two results are equal only if the whole order of operations is.
/// </summary>
public class OrderOfOperationsTests
{
    private static readonly string[] Operators = ["!", "$", "%", "&", "^"];

    private static readonly TermKind X = new("X");
    private static readonly TermKind S = new("S");
    private static readonly TermKind SX = new("SX");
    private static readonly TermKind Lparen = new("lparen");
    private static readonly TermKind Rparen = new("rparen");
    private static readonly TermKind RparenX = new("rparenX");

    // The value of an SX is the operand followed by the operator.
    private static readonly RuleTable<string, TextState> Rules = new(
    [
        new(X, S, SX, Second, (in u, in f, _) => u.Payload + f.Payload),
        new(SX, SX, SX, Second, (in uf, in vg, _) => $"[{uf.Payload}{vg.Payload[..^1]}]{vg.Payload[^1]}"),
        new(SX, X, X, Second, (in uf, in v, _) => $"[{uf.Payload}{v.Payload}]"),
        new(X, Rparen, RparenX, Second, (in u, in _, _) => u.Payload),
        new(SX, RparenX, RparenX, Second, (in uf, in v, _) => $"[{uf.Payload}{v.Payload}]"),
        new(Lparen, RparenX, X, First, (in _, in u, _) => u.Payload),
    ]);

    [Fact]
    public void With_the_rules_of_the_theorem_reduction_equals_recursive_evaluation() => Seeded.ForAll(2000, random =>
    {
        var priorities = Operators.ToDictionary(op => op, _ => random.Next(4));
        var expression = Expression(random, depth: 3);
        var tokens = expression.Select(text =>
            new Token(new Symbol(text, text == ")" ? 0 : priorities.GetValueOrDefault(text, Priority.Infinity))));
        var state = new TextState(
            (text, _) => text == "(" ? Lparen : text == ")" ? Rparen : Operators.Contains(text) ? S : X);

        var remains = new Reducer<string, TextState>(Rules, state) { LowersLastTerm = true }.Reduce(tokens.ToArray());

        Assert.Equal(Evaluate(expression, priorities), Assert.Single(remains).Payload);
    });

    [Fact]
    public void With_the_rules_of_Lang_X_reduction_equals_recursive_evaluation() => Seeded.ForAll(200, random =>
    {
        var priorities = Operators.ToDictionary(op => op, _ => random.Next(4));
        var expression = Expression(random, depth: 3);
        var output = new StringWriter();
        var runner = new ScriptRunner(output);
        foreach (var (op, priority) in priorities)
        {
            runner.AddOperator(op, priority, (u, v) => $"[{u}{op}{v}]");
        }

        var text = string.Join(' ', expression);
        runner.Run($"let x = {text}; print x; print ({text}); print {{ {text} }}; print ([{text}].0);");

        Assert.Equal(string.Concat(Enumerable.Repeat(Evaluate(expression, priorities) + "\n", 4)), output.ToString());
    });

    private static string[] Expression(Random random, int depth)
    {
        List<string> tokens = [];
        for (var operands = random.Next(1, 6); operands > 0; operands--)
        {
            var nests = depth > 0 && random.Next(4) == 0;
            tokens.AddRange(nests ? ["(", .. Expression(random, depth - 1), ")"] : [$"{random.Next(100)}"]);
            tokens.Add(Operators[random.Next(Operators.Length)]);
        }

        return [.. tokens.SkipLast(1)];
    }

    /// <summary>Splits at the last of the weakest operators outside parentheses.</summary>
    private static string Evaluate(string[] tokens, Dictionary<string, int> priorities)
    {
        var (split, depth) = (-1, 0);
        for (var i = 0; i < tokens.Length; i++)
        {
            depth += tokens[i] == "(" ? 1 : tokens[i] == ")" ? -1 : 0;
            if (depth == 0 && priorities.TryGetValue(tokens[i], out var priority)
                && (split < 0 || priority <= priorities[tokens[split]]))
            {
                split = i;
            }
        }

        return split >= 0
            ? $"[{Evaluate(tokens[..split], priorities)}{tokens[split]}{Evaluate(tokens[(split + 1)..], priorities)}]"
            : tokens.Length == 1 ? tokens[0] : Evaluate(tokens[1..^1], priorities);
    }
}
