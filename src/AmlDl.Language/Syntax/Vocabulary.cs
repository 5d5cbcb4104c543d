namespace AmlDl.Language.Syntax;

/// <summary>The words that the language gives a meaning to.</summary>
internal static class Vocabulary
{
    /// <summary>The module that Open-AML-Engine's files import the commands from.</summary>
    public const string EngineModule = "aml.amldl";

    private static readonly HashSet<string> CommandNames = new(StringComparer.Ordinal)
    {
        "C", "CV", "V", "APP", "F", "M", "S", "INC", "INCL", "EXC", "EXCL", "ADD", "T", "R", "CMP", "COMP", "SOME", "N",
        "REGION", "HEADER", "PARAM", "INCLUDE", "ROWS", "FACTS", "ASK", "CLOSURE", "SOLVE", "SOLUTIONS", "ASSUME",
        "WHY", "ATMOST", "ATLEAST", "EXACTLY",
    };

    public static IEnumerable<string> Commands => CommandNames;

    public static bool IsCommand(string word) => CommandNames.Contains(word);

    /// <summary>Whether a word is a command that states duples or declares constants.</summary>
    public static bool States(string word) =>
        word is "INC" or "EXC" or "INCL" or "EXCL" or "ADD" or "ASSUME" or "C" or "CV" or "APP";

    public static bool IsModule(string name) => name is "math" or "itertools" or "random" or "aml" or EngineModule;

    public static string NoModule(string name) =>
        $"the module '{name}' is not supported, only math, itertools, random and {EngineModule}; "
        + "INCLUDE(path) runs another file of your own";

    public static bool IsKeyword(string word) =>
        word is "True" or "False" or "None" or "lambda" || JoinsOperands(word) || StartsStatementOnly(word);

    /// <summary>Whether a keyword may follow an operand inside an expression.</summary>
    public static bool JoinsOperands(string word) =>
        word is "and" or "or" or "not" or "in" or "is" or "if" or "else" or "for";

    /// <summary>Whether a keyword has no place inside an expression.</summary>
    public static bool StartsStatementOnly(string word) =>
        word is "def" or "return" or "elif" or "break" or "continue" or "pass" or "global" or "nonlocal" or "assert"
            or "del";

    /// <summary>Why a piece of Python is refused, or null. Such words stay usable as bare names.</summary>
    public static string? Refusal(string word) => word switch
    {
        "class" => "'class' is not supported; use functions and dicts",
        "try" or "except" or "finally" => $"'{word}' is not supported; an error always ends the program",
        "yield" => "'yield' is not supported; return a list",
        "async" or "await" or "match" or "case" => $"'{word}' is not supported",
        ":=" => "':=' is not supported; assign in a statement of its own",
        "@" => "'@' is not supported, as a decorator or as an operator",
        _ => null,
    };
}
