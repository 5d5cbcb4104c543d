using System.Xml.Linq;
using AmlDl.Core.Ordering;

namespace AmlDl.Learning.Exports;

/// <summary>The elements of a TAME package.</summary>
internal static class TameXml
{
    public static XNamespace Rater { get; } = "http://www.lovullo.com/rater";

    public static XNamespace Calc { get; } = "http://www.lovullo.com/calc";

    public static XAttribute Set(string name, string value) => new(name, value);

    public static XElement Const(string number) => new(Calc + "const", Set("value", number));

    public static XElement Const(double number) => Const(Portable.Number(number));

    public static XElement ValueOf(string name) => new(Calc + "value-of", Set("name", name));

    public static XElement Sum(params IEnumerable<XElement> terms) => new(Calc + "sum", terms);

    public static XElement Times(XElement value, double factor) => new(Calc + "product", value, Const(factor));

    public static XElement Over(XElement value, double divisor) => new(Calc + "quotient", value, Const(divisor));

    public static XElement WholeOver(XElement value, double divisor) => new(Calc + "floor", Over(value, divisor));

    public static XElement Modulo(XElement value, double divisor) =>
        Sum(value, Times(WholeOver(new XElement(value), divisor), -divisor));

    public static XElement Compare(Relation relation, XElement right) => new(
        Calc + relation switch
        {
            Relation.Less => "lt",
            Relation.AtMost => "lte",
            Relation.Equal => "eq",
            Relation.AtLeast => "gte",
            Relation.Greater => "gt",
            _ => "ne",
        },
        right);

    /// <summary>1 if a value passes the comparisons, or without any if it is above 0; else 0.</summary>
    public static XElement When(string name, params IEnumerable<XElement> comparisons) =>
        new(Calc + "when", Set("name", name), comparisons);

    public static XElement Match(string name, Relation relation, double number) =>
        new(Rater + "match", Set("on", name), Compare(relation, Const(number)));

    public static XElement Match(string name, string constant) =>
        new(Rater + "match", Set("on", name), Set("value", constant));

    /// <summary>All or any of some matches. One stands for itself.</summary>
    public static XElement Group(bool isAny, IEnumerable<XElement> matches) =>
        matches.ToList() is var all && all is [var only] ? only : new XElement(Rater + (isAny ? "any" : "all"), all);

    public static XElement Rate(string name, string description, params object[] content) =>
        new(Rater + "rate", Set("yields", name), Set("desc", description), content);
}
