using System.Globalization;
using System.Text;

namespace AmlDl.Tml.Syntax;

/// <summary>Writes and reads the text between quotes, with its escapes.</summary>
internal static class Quoting
{
    private const string Escaped = "\n\r\t\\'\"";
    private const string Escapes = "nrt\\'\"";

    /// <summary>Text that reads back as it is and holds nothing that could steer a terminal.</summary>
    public static string Quote(string text, char quote)
    {
        var quoted = new StringBuilder().Append(quote);
        foreach (var character in text)
        {
            if (character == quote || character is '\n' or '\r' or '\t' or '\\')
            {
                quoted.Append('\\').Append(Escapes[Escaped.IndexOf(character)]);
            }
            else if (IsInvisible(character))
            {
                quoted.Append(CultureInfo.InvariantCulture, $"\\u{(int)character:x4}");
            }
            else
            {
                quoted.Append(character);
            }
        }

        return quoted.Append(quote).ToString();
    }

    /// <summary>The length of the quoted text that opens <paramref name="text"/>; 0 if its line ends first.</summary>
    public static int Length(ReadOnlySpan<char> text)
    {
        for (var i = 1; i < text.Length && text[i] != '\n'; i++)
        {
            if (text[i] == text[0])
            {
                return i + 1;
            }

            i += text[i..] is ['\\', not '\n', ..] ? 1 : 0;
        }

        return 0;
    }

    /// <summary>The text that stands between the quotes, or null if an escape is not valid.</summary>
    public static string? Unquote(ReadOnlySpan<char> quoted)
    {
        var rest = quoted[1..^1];
        var text = new StringBuilder();
        for (var next = rest.IndexOf('\\'); next >= 0; next = rest.IndexOf('\\'))
        {
            text.Append(rest[..next]);
            rest = rest[(next + 1)..];
            var digits = rest[0] switch { 'u' => 4, 'x' => 2, _ => 0 };
            if (Escapes.IndexOf(rest[0]) is >= 0 and var index)
            {
                text.Append(Escaped[index]);
            }
            else if (digits < rest.Length && IsCode(rest.Slice(1, digits), out var code))
            {
                text.Append((char)code);
            }
            else
            {
                return null;
            }

            rest = rest[(1 + digits)..];
        }

        var result = text.Append(rest).ToString();
        return HasLoneSurrogate(result) ? null : result;
    }

    public static bool IsInvisible(char character) =>
        char.IsControl(character) || (char.IsWhiteSpace(character) && character != ' ')
        || char.GetUnicodeCategory(character) == UnicodeCategory.Format;

    private static bool IsCode(ReadOnlySpan<char> digits, out ushort code) =>
        ushort.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out code);

    private static bool HasLoneSurrogate(string text)
    {
        for (var i = 0; i < text.Length; i++)
        {
            if (char.IsSurrogate(text[i]) && !char.IsSurrogatePair(text, i++))
            {
                return true;
            }
        }

        return false;
    }
}
