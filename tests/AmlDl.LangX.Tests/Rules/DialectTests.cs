using AmlDl.LangX.Reduction;
using AmlDl.LangX.Rules;
using AmlDl.LangX.Syntax;
using static AmlDl.LangX.Reduction.ResultPriority;
using ScriptRule = AmlDl.LangX.Reduction.Rule<AmlDl.LangX.Rules.Payload, AmlDl.LangX.Running.ScriptState>;

namespace AmlDl.LangX.Tests.Rules;

/// <summary>The language is a table, so these tests change it without touching the reducer.</summary>
public sealed class DialectTests : IDisposable
{
    private readonly StringWriter output = new();

    public void Dispose() => output.Dispose();

    [Fact]
    public void A_host_adds_operators_with_their_priorities()
    {
        new ScriptRunner(output)
            .AddOperator("**", 3, (a, b) => Math.Pow(a.AsNumber(), b.AsNumber()))
            .AddOperator("times", 2, (text, n) => Script.Repeat(text.AsText(), (int)n.AsNumber()))
            .Run("print (1 + 2 * 3 ** 2); print (\"a\" @ \"b\" times 3);");

        Assert.Equal("19 | abbb", Script.OneLine(output));
    }

    [Fact]
    public void A_replaced_operator_leaves_the_prelude_as_it_was()
    {
        new ScriptRunner(output).AddOperator("+", 1, (_, _) => 0).Run("print (1 + 2, sum [1, 2]);");

        Assert.Equal("(0, 3)", Script.OneLine(output));
    }

    [Fact]
    public void A_host_adds_primitives_and_their_errors_get_a_place()
    {
        var seen = new List<double>();
        var runner = new ScriptRunner(output)
            .AddPrimitive("reverse", list => ScriptValue.List(list.AsItems().Reverse()))
            .AddPrimitive("note", value =>
            {
                seen.Add(value.AsNumber());
                return null;
            });

        var failure = Assert.Throws<InputException>(() => runner.Run("each (note, reverse [1, 2]);\nnote \"x\";"));

        Assert.Equal([2, 1], seen);
        Assert.StartsWith(
            "<script>:2:1: error: wrong argument to note: found \"x\" (Text), wanted a number", failure.Message);
    }

    [Theory]
    [InlineData("")]
    [InlineData("let")]
    [InlineData("=")]
    [InlineData("+(")]
    [InlineData("a b")]
    [InlineData("1")]
    public void A_symbol_that_could_not_be_read_is_refused(string symbol)
    {
        Assert.Throws<ArgumentException>(() => new ScriptRunner(output).AddOperator(symbol, 1, (a, _) => a));
        Assert.Throws<ArgumentException>(() => new ScriptRunner(output).AddPrimitive(symbol, a => a));
    }

    [Fact]
    public void A_new_rule_gives_a_postfix_sign()
    {
        var percent = new TermKind("percent");

        var printed = Script.Output("print (1 + 50%);", change: dialect =>
        {
            dialect.Signs["%"] = new Sign(percent);
            dialect.Rules.Add(new(Kinds.Value, percent, Kinds.Value, First, (in x, in _, _) =>
                new(x.Payload.Value.Number / 100)));
        });

        Assert.Equal("1.5", printed);
    }

    [Theory]
    [MemberData(nameof(CaseTests.Names), MemberType = typeof(CaseTests))]
    public void Taking_a_block_at_once_equals_capturing_it_token_by_token(string name)
    {
        var script = CaseTests.Text(name);

        Assert.Equal(Script.Output(script, change: CaptureTokenByToken), Script.Output(script));
    }

    // The paper's three rules. Its code has no braces of its own; ours keeps the closing one.
    private static void CaptureTokenByToken(Dialect dialect)
    {
        var brace = Kinds.CaptureBrace;
        Assert.Equal(1, dialect.Rules.RemoveAll(rule => rule.Left == brace));
        var lbrace = new Token(new Word("{", dialect.Signs["{"]));
        ScriptRule[] rules =
        [
            new(brace, Kinds.Printable, Kinds.Code, Infinity, (in left, in x, _) => Extended(left, [TokenOf(x)]))
            {
                When = (in _, in x) => Word.Of(x).Is(Kinds.Rbrace),
            },
            new(brace, Kinds.Printable, brace, Infinity, (in left, in x, _) => Extended(left, [TokenOf(x)]))
            {
                When = (in _, in x) => !Word.Of(x).Is(Kinds.Lbrace),
            },
            new(brace, Kinds.Code, brace, Infinity, (in left, in inner, _) =>
                Extended(left, [lbrace, .. CaptureRules.TokensOf(inner.Payload)])),
        ];
        dialect.Rules.AddRange(rules);
    }

    private static Token TokenOf(Term<Payload> term) => new(Word.Of(term), term.Position);

    private static Payload Extended(Term<Payload> open, Token[] more)
    {
        var soFar = open.Payload.Detail as ArraySegment<Token>? ?? ArraySegment<Token>.Empty;
        return Payload.Holding(new ArraySegment<Token>([.. soFar, .. more]));
    }
}
