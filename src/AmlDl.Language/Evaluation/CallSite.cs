using AmlDl.Core.Embeddings;
using AmlDl.Language.Syntax;
using AmlDl.Language.Values;

namespace AmlDl.Language.Evaluation;

/// <summary>Finds the argument that a failed call is to blame on.</summary>
/// <param name="written">The arguments as they are written.</param>
/// <param name="values">The values of the positional ones.</param>
internal sealed class CallSite(List<Expression> written, object[] values)
{
    // Looking inside large or deep arguments must not make an error slow.
    private int allowance = 100_000;

    /// <summary>The offset of the argument, or of the item in it; null if that is not clear.</summary>
    public int? OffsetOf(Blame blame)
    {
        if (written.OfType<Expression.Keyword>().FirstOrDefault(named => IsBlamed(named, blame)) is { } given)
        {
            return blame.Culprit is null ? given.Offset : Start(Written(given.Value, blame.Culprit));
        }

        var isAtPosition = blame.Position >= 0 && blame.Position < values.Length
            && (blame.Culprit is null || values[blame.Position] is Dict
                || Holds(values[blame.Position], blame.Culprit, 0));
        var position = isAtPosition ? blame.Position
            : blame.Culprit is null ? -1
            : PositionOf(blame.Culprit);
        if (position < 0)
        {
            return written is [var only] && blame.Culprit is not null ? Start(only) : null;
        }

        // After a star, values and expressions no longer pair up.
        var star = written.FindIndex(argument => argument is Expression.Starred);
        return star >= 0 && star <= position
            ? written[star].Offset
            : Start(Narrow(written[position], values[position], blame.Culprit));
    }

    private static bool IsBlamed(Expression.Keyword named, Blame blame) => named.Text == blame.Parameter
        || (blame is { Parameter: null, Culprit: { } culprit }
            && named.Value is Expression.Literal { Value: { } value } && IsSame(value, culprit));

    private static int Start(Expression expression) => expression switch
    {
        Expression.Subscript subscript => Start(subscript.Owner),
        Expression.Member member => Start(member.Owner),
        Expression.Call call => Start(call.Callee),
        Expression.Chain chain => Start(chain.First),
        _ => expression.Offset,
    };

    private static string? NameOf(object value) =>
        Value.TextOf(value) ?? (value as Constant)?.Name ?? (value as Vector)?.Name;

    private static bool IsSame(object value, object culprit) => value == culprit
        || (Value.IsNumber(value, out var first) && Value.IsNumber(culprit, out var second) && first == second)
        || (NameOf(value) is { } name && name == NameOf(culprit));

    private static bool NamesVectorOf(object value, object culprit) =>
        ConstantTable.IsComponentName(NameOf(culprit) ?? "", out var stem, out _) && stem == NameOf(value);

    private int PositionOf(object culprit) =>
        Array.FindIndex(values, value => IsSame(value, culprit)) is >= 0 and var position
            ? position
            : Array.FindIndex(values, value => Holds(value, culprit, 0));

    /// <summary>Goes into a list or dict that is written out, to a literal or name that spells the culprit.</summary>
    private static Expression Written(Expression expression, object culprit)
    {
        var parts = (expression as Expression.Display)?.Items
            .SelectMany(item => item is Expression.Pair pair ? [pair.Key, pair.Value] : (Expression[])[item]);
        return parts?.LastOrDefault(part => part switch
        {
            Expression.Literal { Value: { } value } => IsSame(value, culprit),
            Expression.Name name => name.Text == NameOf(culprit),
            _ => false,
        }) ?? expression;
    }

    /// <summary>Goes into a list that is written out, to the item at fault.</summary>
    private Expression Narrow(Expression expression, object value, object? culprit)
    {
        if (culprit is not null && value is Dict)
        {
            return Written(expression, culprit);
        }

        if (culprit is null || value == culprit || expression is not Expression.Display display
            || value is not Items items || display.Items.Count != items.Count)
        {
            return expression;
        }

        var at = items.List.FindIndex(item => Holds(item, culprit, 0));
        return at < 0 ? expression : Narrow(display.Items[at], items[at], culprit);
    }

    private bool Holds(object value, object culprit, int depth)
    {
        const int Deepest = 8;
        if (IsSame(value, culprit) || NamesVectorOf(value, culprit))
        {
            return true;
        }

        var parts = depth < Deepest && value is Items or Vector or Term ? (Sequence)value : null;
        for (var i = 0; i < parts?.Count && allowance-- > 0; i++)
        {
            if (Holds(parts[i], culprit, depth + 1))
            {
                return true;
            }
        }

        return false;
    }
}
