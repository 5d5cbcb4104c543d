using AmlDl.Core.Text;
using AmlDl.Language.Syntax;
using AmlDl.Language.Values;

namespace AmlDl.Language.Commands;

/// <summary>Reads the text after <c>--set name=</c> as the type of the parameter's default.</summary>
internal static class ParameterText
{
    public static object Read(string name, string text, object fallback, Budget budget)
    {
        var (value, wanted) = fallback switch
        {
            bool => (Truth(text), "True or False"),
            long => (NumberText.Integer(text, 10), "an integer"),
            double => (NumberText.Float(text), "a number"),
            Items items => (Collection(text, items.IsTuple ? Shape.Tuple : Shape.List, budget), "a list"),
            Dict { IsSet: true } => (Collection(text, Shape.Set, budget), "a set"),
            Dict => (Collection(text, Shape.Dict, budget), "a dict"),
            _ => ((object?)text, ""),
        };
        return value ?? throw new InputException($"found {Printer.Brief(text)} for --set {name}, wanted {wanted}");
    }

    private static object? Truth(string text) => text.Trim().ToUpperInvariant() switch
    {
        "TRUE" or "1" or "YES" or "ON" => true,
        "FALSE" or "0" or "NO" or "OFF" => false,
        _ => null,
    };

    // The outer brackets may be left out, which spares quoting them in a shell: --set sizes=3,4,5.
    private static object? Collection(string text, Shape shape, Budget budget)
    {
        var source = new SourceText("--set", shape == Shape.Dict ? $"{{{text}\n}}" : $"[{text}\n]");
        try
        {
            var statements = new ProgramReader(new ParseContext(source, budget.Limits), budget.Cancellation).ReadAll();
            if (statements is not [Statement.Effect { Value: Expression.Display display }])
            {
                return null;
            }

            if (display.Items is [Expression.Display inner] && (inner.Shape == shape || inner.Shape == Shape.List))
            {
                display = inner;
            }

            return Literal(display with { Shape = shape }, budget);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static object Literal(Expression expression, Budget budget)
    {
        Items Parts(Expression.Display display) =>
            new(display.Items.ConvertAll(item => Literal(item, budget)), display.Shape == Shape.Tuple);

        return expression switch
        {
            Expression.Literal literal => literal.Value ?? Value.None,
            Expression.Name word => word.Text,
            Expression.Unary sign => Operators.Unary(sign.Operator, Literal(sign.Operand, budget)),
            Expression.Pair pair => Items.Tuple(Literal(pair.Key, budget), Literal(pair.Value, budget)),
            Expression.Display { Shape: Shape.List or Shape.Tuple } display => Parts(display),
            Expression.Display display => new Dict(budget, display.Shape == Shape.Set).Update(Parts(display)),
            _ => throw new InputException("found an expression, wanted a literal"),
        };
    }
}
