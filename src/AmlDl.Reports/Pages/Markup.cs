using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;
using AmlDl.Core.Text;

namespace AmlDl.Reports.Pages;

/// <summary>
/// HTML, written as an interpolated string. Only the literal parts are markup: a string in a hole is escaped, and no
/// string converts to this type, so a user's name cannot become a tag. Attribute values go in double quotes.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Markup(int literalLength = 0, int formattedCount = 0)
{
    private readonly StringBuilder html = new(literalLength + (8 * formattedCount));

    public static Markup Empty => new();

    public static Markup Each<T>(IEnumerable<T> items, Func<T, Markup> show)
    {
        var all = new Markup();
        foreach (var item in items)
        {
            all.Add(show(item));
        }

        return all;
    }

    public static Markup If(bool condition, Markup shown) => condition ? shown : Empty;

    public void Add(Markup more) => html.Append(more.html);

    public void AppendLiteral(string literal) => html.Append(literal);

    public void AppendFormatted(Markup inner) => Add(inner);

    public void AppendFormatted(string? text) => html.Append(WebUtility.HtmlEncode(Phrase.Printable(text ?? "")));

    public void AppendFormatted(long number, string? format = null) =>
        html.Append(number.ToString(format, CultureInfo.InvariantCulture));

    public void AppendFormatted(double number, string format = "0.#") =>
        html.Append(number.ToString(format, CultureInfo.InvariantCulture));

    public override string ToString() => html.ToString();
}
