using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace AmlDl.Tml.Syntax;

/// <summary>
/// The smallest parts of a program. Each method looks at the start of a text and gives the length of what it finds
/// there, or 0. The grammar and the quick reader of plain facts both stand on these, so they spell values alike.
/// </summary>
internal static class Lexemes
{
    /// <summary>Whether the whole text is a relation's name, which is also a symbol that needs no quotes.</summary>
    public static bool IsName(ReadOnlySpan<char> text) => text.Length > 0 && Name(text) == text.Length;

    /// <summary>A word that is not a number.</summary>
    public static int Name(ReadOnlySpan<char> text)
    {
        var length = Word(text);
        return IsDigits(text[..length]) ? 0 : length;
    }

    public static int Word(ReadOnlySpan<char> text)
    {
        var length = 0;
        while (length < text.Length && IsWordCharacter(text[length]))
        {
            length++;
        }

        return length;
    }

    /// <summary>White space and comments. A comment that is never closed is left for the grammar to refuse.</summary>
    public static int Blank(ReadOnlySpan<char> text)
    {
        var length = 0;
        while (length < text.Length)
        {
            // A byte-order mark stands in the middle of files that were joined.
            var more = char.IsWhiteSpace(text[length]) || text[length] == '\uFEFF' ? 1 : Comment(text[length..]);
            if (more == 0)
            {
                break;
            }

            length += more;
        }

        return length;
    }

    /// <summary>An integer, a character, a symbol, or a symbol in double quotes.</summary>
    public static int Constant(ReadOnlySpan<char> text, out Value value)
    {
        if (text is ['"' or '\'', ..])
        {
            return Quoted(text, out value);
        }

        var sign = text is ['-', ..] ? 1 : 0;
        var length = sign + Word(text[sign..]);
        if (!IsDigits(text[sign..length]))
        {
            value = Value.Symbol(text[..length].ToString());
            return sign == 0 ? length : 0;
        }

        var digits = text[..length];
        var fits = long.TryParse(digits, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number);
        value = Value.Integer(number);
        return fits && text[length..] is not ['.', >= '0' and <= '9', ..] ? length : 0;
    }

    private static int Quoted(ReadOnlySpan<char> text, out Value value)
    {
        value = default;
        var length = Quoting.Length(text);
        if (length == 0 || Quoting.Unquote(text[..length]) is not { } content)
        {
            return 0;
        }

        if (text[0] == '"')
        {
            value = Value.Symbol(content);
            return length;
        }

        Rune.DecodeFromUtf16(content, out var rune, out var used);
        value = Value.Character(rune.Value);
        return used > 0 && used == content.Length ? length : 0;
    }

    private static int Comment(ReadOnlySpan<char> text) => text switch
    {
        ['#', ..] or ['/', '/', ..] => text.IndexOf('\n') is >= 0 and var end ? end : text.Length,
        ['/', '*', ..] => text[2..].IndexOf("*/") is >= 0 and var end ? end + 4 : 0,
        _ => 0,
    };

    private static bool IsDigits(ReadOnlySpan<char> word) => !word.ContainsAnyExceptInRange('0', '9');

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsWordCharacter(char character) => char.IsAscii(character)
        ? char.IsAsciiLetterOrDigit(character) || character == '_'
        : char.GetUnicodeCategory(character) is <= UnicodeCategory.OtherNumber or UnicodeCategory.Surrogate;
}
