using AmlDl.Language.Library;
using AmlDl.Language.Syntax;
using static AmlDl.Language.Syntax.Expression;

namespace AmlDl.Language.Evaluation;

/// <summary>Tells from its form whether an expression only gives a value, which is lost if it is a statement.</summary>
internal sealed class LostValues(Globals globals)
{
    public const string Unused = "is not used; assign it, print it or test it";

    /// <summary>The command or built-in function that a call names, unless the program has its own.</summary>
    public string? StandardName(Call call) => call.Callee switch
    {
        Name name when !globals[name.Text].IsVariable || !globals[name.Text].MayBeFunction => name.Text,
        Member member when Vocabulary.IsCommand(member.Text) => member.Text,
        _ => null,
    };

    /// <summary>The place and the words of a warning, or null if the expression may do something.</summary>
    public Loss? Find(Expression expression) => expression switch
    {
        Literal { Value: string or null } => null,
        Template text when text.Parts.All(part => part is Literal) => null,
        Call call => AboutCall(call) is { } message ? new Loss(call.Offset, message) : null,
        Chain { Links: [.., { Operator: "and" or "or" } last] } => Branch(last.Operand),
        Chain { Links: [var link, ..] } when Precedence.Of(link.Operator) == Precedence.Comparison =>
            new Loss(link.Offset, $"the comparison states nothing; {CureFor(link.Operator)}"),
        Unary { Operator: "not", Operand: Chain { Links: [{ Operator: "<=" } link] } } =>
            new Loss(link.Offset, "the comparison states nothing; write EXC(left, right)"),
        Conditional choice => Branch(choice.Then) ?? Branch(choice.Else),
        Display display => display.Items.Select(Find).FirstOrDefault(loss => loss is not null),
        Comprehension { Shape: Shape.Generator } => null,
        Comprehension comprehension => Find(comprehension.Element),
        Pair pair => Branch(pair.Value),
        Starred => null,
        _ => new Loss(expression.Offset, "this value " + Unused),
    };

    /// <summary>Why a call does nothing but give a value, or null if it may do more.</summary>
    public string? AboutCall(Call call) => StandardName(call) switch
    {
        "ASK" => "the answer of ASK is not used, and ASK states nothing; print or assert it, or write INC",
        "R" or "SOME" => $"{StandardName(call)} gives a new vector and changes none; assign the result",
        "CMP" or "COMP" when call.Arguments is [not Starred] =>
            "CMP with one argument declares nothing; write CMP(a, b), or use the result",
        "ATMOST" or "ATLEAST" or "EXACTLY" =>
            $"{StandardName(call)} gives a count and states nothing; pass it to SOLVE in the list where=",
        "M" or "S" or "F" or "T" or "CLOSURE" or "SOLVE" or "SOLUTIONS" or "WHY" or "ROWS" or "FACTS" or "PARAM" =>
            $"the result of {StandardName(call)} {Unused}",
        "print" or "next" or "map" or "filter" => null,

        // These are a way to run through a generator for what its items do.
        "list" or "tuple" or "set" or "any" or "all" or "sum"
            when call.Arguments is not [Comprehension items] || Find(items.Element) is null => null,
        { } name => Builtins.Names.Contains(name) ? $"the result of {name} {Unused}" : null,
        _ => call.Callee is Member member && !Changes(member.Text)
            ? $"'{member.Text}' changes nothing, and its result {Unused}"
            : null,
    };

    private static bool Changes(string method) => method is "append" or "extend" or "insert" or "remove" or "clear"
        or "reverse" or "sort" or "pop" or "popitem" or "setdefault" or "add" or "discard" or "seed" or "shuffle"
        or "Descriptor" || method.EndsWith("update", StringComparison.Ordinal);

    private static string CureFor(string comparison) => comparison switch
    {
        "<=" or "<" => "write INC(left, right)",
        ">=" or ">" => "write INC(right, left)",
        "==" => "assign with '=', check with 'assert', or write INC both ways",
        _ => "check it with 'assert', or write INC or EXC",
    };

    // A literal is how one branch says "do nothing".
    private Loss? Branch(Expression expression) => expression is Literal ? null : Find(expression);
}

internal sealed record Loss(int Offset, string Message);
