namespace AmlDl.Tml.Syntax;

/// <summary>
/// Reads a statement that is one fact, as <c>e(1 2).</c> or <c>a likes b</c>, without the grammar, which would take
/// a quarter of a minute over a million of them. Whatever it declines goes to the grammar.
/// </summary>
internal static class PlainFact
{
    public static bool TryRead(ReadOnlySpan<char> statement, List<Value> arguments, out ReadOnlySpan<char> name)
    {
        arguments.Clear();
        var rest = statement is [.., '.'] ? statement[..^1] : statement;
        name = rest[..Lexemes.Name(rest)];
        if (name.Length > 0 && rest[name.Length..] is ['(', .. var list, ')'])
        {
            return TryReadList(list.TrimStart(' '), arguments);
        }

        if (!TryReadConstant(ref rest, arguments))
        {
            return false;
        }

        name = rest[..Lexemes.Name(rest)];
        if (name.Length == 0 || rest[name.Length..] is not [' ' or '\t', ..])
        {
            return false;
        }

        rest = rest[name.Length..].TrimStart();
        return TryReadConstant(ref rest, arguments) && rest.IsEmpty;
    }

    private static bool TryReadList(ReadOnlySpan<char> rest, List<Value> arguments)
    {
        while (!rest.IsEmpty)
        {
            if (arguments.Count > 0 && rest[0] == ',')
            {
                rest = rest[1..].TrimStart();
            }

            if (!TryReadConstant(ref rest, arguments))
            {
                return false;
            }
        }

        return true;
    }

    private static bool TryReadConstant(ref ReadOnlySpan<char> rest, List<Value> arguments)
    {
        var length = Lexemes.Constant(rest, out var value);
        arguments.Add(value);
        rest = rest[length..].TrimStart();
        return length > 0;
    }
}
