using AmlDl.Core.Text;
using AmlDl.LangX.Rules;
using AmlDl.LangX.Running;
using AmlDl.LangX.Values;

namespace AmlDl.LangX.Primitives;

/// <summary>Printing, types, texts, numbers and the script's parameters.</summary>
internal sealed class BasicPrimitives(TextWriter output, ScriptParameters parameters, Limits limits)
{
    private const int MostDecimals = 15;

    public Primitive[] All() =>
    [
        Primitive.Effect("print", "value", Print),
        Primitive.Effect("fail", "message", message =>
            throw new ScriptFailure(ValueText.Full(message, limits))),
        Primitive.OfParts("param", "name, default", a => parameters.Read(a[0].AsText(), a[1])),
        new("type", "value", value => ScriptValue.Of(value.Type)),
        new("text", "value", value => (ScriptValue)ValueText.Full(value, limits)),
        Primitive.OfParts("join", "list, separator", a => Join(a[0].AsList(), a[1].AsText())),
        new("floor", "x", x => (ScriptValue)Math.Floor(x.AsNumber())),
        new("exp", "x", x => (ScriptValue)Math.Exp(x.AsNumber())),
        new("log", "x", x => x.AsNumber() > 0 ? (ScriptValue)Math.Log(x.Number) : throw x.Unwanted("a number above 0")),
        new("sqrt", "x", x => x.AsNumber() >= 0 ? (ScriptValue)Math.Sqrt(x.Number) : throw x.Unwanted("0 or more")),
        Primitive.OfParts("pow", "x, exponent", a => Power(a[0], a[1])),
        Primitive.OfParts("mod", "x, divisor", a => Modulo(a[0].AsNumber(), Operator.Divisor(a[1]))),
        Primitive.OfParts("round", "x, decimals", a =>
            (ScriptValue)Math.Round(a[0].AsNumber(), a[1].AsWhole(0, MostDecimals), MidpointRounding.AwayFromZero)),
    ];

    private static ScriptValue Power(ScriptValue x, ScriptValue exponent) =>
        x.AsNumber() >= 0 || double.IsInteger(exponent.AsNumber())
            ? Math.Pow(x.Number, exponent.AsNumber())
            : throw exponent.Unwanted("a whole exponent for a negative number");

    // The remainder takes the divisor's sign, so that mod (i - 1, n) is always an index.
    private static ScriptValue Modulo(double x, double divisor) =>
        x % divisor is var rest && rest != 0 && (rest < 0) != (divisor < 0) ? rest + divisor : rest;

    private void Print(ScriptValue value)
    {
        var text = ValueText.Full(value, limits);
        foreach (var line in text.Split('\n'))
        {
            output.Write(string.Join('\t', line.Split('\t').Select(Phrase.Printable)) + "\n");
        }
    }

    private ScriptValue Join(ItemList list, string separator)
    {
        var parts = new List<string>(list.Count);
        var length = -(long)separator.Length;
        foreach (var item in list.Items)
        {
            parts.Add(ValueText.Full(item, limits));
            ValueText.CheckLength(length += parts[^1].Length + separator.Length, limits);
        }

        return string.Join(separator, parts);
    }
}

/// <summary>A script's own call of <c>fail</c>, on its way to become an input error with the script's words.</summary>
internal sealed class ScriptFailure(string message) : Exception(message);
