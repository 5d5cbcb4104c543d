using AmlDl.LangX.Reduction;
using AmlDl.LangX.Values;

namespace AmlDl.LangX.Rules;

/// <summary>What a keyword or a sign stands for in the initial state, and its initial priority.</summary>
internal sealed record Sign(TermKind Kind, int Priority = Priority.Infinity, Operator? Operator = null)
{
    /// <summary>What it stands for instead while a definition or a conditional is capturing its parts.</summary>
    public TermKind? WhileCapturing { get; init; }

    /// <summary>
    /// One that may stand before a value starts at infinity, and drops when a value stands before it.
    /// </summary>
    public static Sign Of(Operator op) =>
        op.Prefix is null ? new(Kinds.Op, op.Priority, op) : new(Kinds.Pop, Operator: op);
}

/// <summary>Lang-X as data: the rules, the priorities and the initial state. Each run has a copy to extend.</summary>
internal sealed class Dialect
{
    public Dialect(Limits limits)
    {
        foreach (var op in Operator.Standard(limits))
        {
            Signs[op.Symbol] = Sign.Of(op);
        }

        foreach (var type in ScriptType.Standard)
        {
            Add(type);
        }
    }

    public List<ScriptRule> Rules { get; } =
    [
        .. ArithmeticRules.All(),
        .. ProductRules.All(),
        .. ListRules.All(),
        .. VariableRules.All(),
        .. BlockRules.All(),
        .. CaptureRules.All(),
        .. FunctionRules.All(),
        .. ConditionalRules.All(),
        .. TypeRules.All(),
        .. StuckRules.All(),
    ];

    /// <summary>The signs, keywords and operators. Every other token has priority infinity.</summary>
    public Dictionary<string, Sign> Signs { get; } = Reserved();

    /// <summary>The variables of the first frame.</summary>
    public Dictionary<string, ScriptValue> Names { get; } = new(StringComparer.Ordinal);

    public static bool IsReserved(string symbol) => Reserved().ContainsKey(symbol);

    public void Add(ScriptType type) => Names[type.Name] = ScriptValue.Of(type);

    private static Dictionary<string, Sign> Reserved() => new(StringComparer.Ordinal)
    {
        [";"] = new(Kinds.End, Priority.MinusInfinity),
        ["="] = new(Kinds.Equal, Priority.MinusInfinity),
        ["("] = new(Kinds.Lparen) { WhileCapturing = Kinds.CaptureParen },
        [")"] = new(Kinds.Rparen, 0),
        ["["] = new(Kinds.Lbrack, 0),
        ["]"] = new(Kinds.Rbrack, 0),
        ["{"] = new(Kinds.Lbrace) { WhileCapturing = Kinds.CaptureBrace },
        ["}"] = new(Kinds.Rbrace, Priority.MinusInfinity),
        [","] = new(Kinds.Comma, 0),
        ["."] = new(Kinds.Period),
        [":"] = new(Kinds.Colon),
        ["let"] = new(Kinds.Let),
        ["fun"] = new(Kinds.Fun),
        ["if"] = new(Kinds.If),
    };
}
