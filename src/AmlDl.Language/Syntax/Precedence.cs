namespace AmlDl.Language.Syntax;

/// <summary>How tightly the binary operators bind. The grammar itself deals with <c>**</c>.</summary>
internal static class Precedence
{
    public const int Or = 1;
    public const int And = 2;
    public const int Comparison = 3;

    /// <summary>The level of an operator, or 0 for any other symbol.</summary>
    public static int Of(string symbol) => symbol switch
    {
        "or" => Or,
        "and" => And,
        "==" or "!=" or "<" or "<=" or ">" or ">=" or "in" or "not" or "not in" or "is" or "is not" => Comparison,
        "|" => 4,
        "^" => 5,
        "&" => 6,
        "<<" or ">>" => 7,
        "+" or "-" => 8,
        "*" or "/" or "//" or "%" => 9,
        _ => 0,
    };

    /// <summary>Groups a flat run of operators into chains of one level each.</summary>
    public static Expression Group(Expression first, List<Link> links)
    {
        var next = 0;
        return Climb(first, 0);

        Expression Climb(Expression left, int above)
        {
            while (next < links.Count && Of(links[next].Operator) is var level && level > above)
            {
                var chain = new List<Link>();
                while (next < links.Count && Of(links[next].Operator) == level)
                {
                    var link = links[next++];
                    chain.Add(link with { Operand = Climb(link.Operand, level) });
                }

                left = new Expression.Chain(left.Offset, left, chain);
            }

            return left;
        }
    }
}
