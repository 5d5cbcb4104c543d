using System.Globalization;
using System.Text;

namespace AmlDl.Language.Syntax;

// Strings and f-strings. The expressions in an f-string become ordinary tokens between markers.
internal sealed partial class Lexer
{
    private static bool IsQuote(char c) => Straighten(c) is '\'' or '"';

    private static char Straighten(char c) => c switch
    {
        '‘' or '’' or '‚' => '\'',
        '“' or '”' or '„' => '"',
        _ => c,
    };

    private void ReadString(int start, string prefix)
    {
        var mark = Straighten(Peek());
        var triple = new Quoting(mark, Length: 3, IsCurly: mark != Peek(), prefix.Contains('R'), prefix.Contains('F'));
        var quoting = Closes(triple) ? triple : triple with { Length = 1 };
        var length = quoting.Length;
        at += length;
        if (prefix == "B")
        {
            Fail("bytes are not supported; use a string", start);
        }

        if (quoting.IsTemplate)
        {
            Add(TokenKind.Symbol, Token.TemplateStart, start);
            ReadTemplate(quoting, inFormat: false);
            Add(TokenKind.Symbol, Token.TemplateEnd, at);
        }
        else
        {
            Add(TokenKind.Text, ReadCharacters(quoting, inFormat: false), start);
        }

        if (Closes(quoting))
        {
            at += length;
            return;
        }

        // The string took the closing brackets of its line with it.
        Fail($"this string is never closed; wanted {new string(mark, length)}", start);
        brackets.Clear();
    }

    private bool Closes(Quoting quoting)
    {
        for (var i = 0; i < quoting.Length; i++)
        {
            if ((quoting.IsCurly ? Straighten(Peek(i)) : Peek(i)) != quoting.Mark)
            {
                return false;
            }
        }

        return true;
    }

    private bool AtStringEnd(Quoting quoting) =>
        at >= text.Length || (text[at] == '\n' && quoting.Length == 1) || Closes(quoting);

    /// <summary>Reads up to the end of the string or, in an f-string, up to a brace that means something.</summary>
    private string ReadCharacters(Quoting quoting, bool inFormat)
    {
        var start = at;
        while (Peek() is >= ' ' and < '{' and not ('\\' or '\'' or '"'))
        {
            at++;
        }

        if (AtStringEnd(quoting))
        {
            return text[start..at];
        }

        var value = new StringBuilder().Append(text, start, at - start);
        while (!AtStringEnd(quoting))
        {
            var c = text[at];
            if (quoting.IsTemplate && c is '{' or '}')
            {
                if (inFormat || Peek(1) != c)
                {
                    break;
                }

                at++;
            }

            at++;
            if (c == '\\' && at < text.Length)
            {
                ReadEscape(value, quoting);
            }
            else
            {
                // What curled the outer quotes curled the inner ones too.
                value.Append(c is '\u00A0' or '\u202F' ? ' ' : quoting.IsCurly ? Straighten(c) : c);
            }
        }

        return value.ToString();
    }

    private void ReadEscape(StringBuilder value, Quoting quoting)
    {
        var c = quoting.IsCurly ? Straighten(text[at]) : text[at];
        var simple = "\\'\"abfnrtv".IndexOf(c);
        if (quoting.IsRaw || (simple < 0 && c is not ('\n' or 'x' or 'u' or 'U' or 'N' or (>= '0' and <= '7'))))
        {
            value.Append('\\');
            if (c is '\\' or '\'' or '"' or '\n')
            {
                value.Append(c);
                at++;
            }
        }
        else if (simple >= 0 || c == '\n')
        {
            value.Append(simple < 0 ? "" : "\\'\"\a\b\f\n\r\t\v".AsSpan(simple, 1));
            at++;
        }
        else if (char.IsAsciiDigit(c))
        {
            var code = 0;
            for (var digits = 0; digits < 3 && Peek() is >= '0' and <= '7'; digits++)
            {
                code = (code * 8) + text[at++] - '0';
            }

            value.Append((char)code);
        }
        else
        {
            ReadCodePoint(value, c);
        }
    }

    private void ReadCodePoint(StringBuilder value, char letter)
    {
        var length = letter switch
        {
            'x' => 2,
            'u' => 4,
            _ => 8,
        };
        var digits = text.AsSpan(++at, Math.Min(length, text.Length - at));
        if (letter != 'N' && digits.Length == length
            && uint.TryParse(digits, NumberStyles.AllowHexSpecifier, null, out var code) && code <= 0x10FFFF)
        {
            value.Append(code > char.MaxValue ? char.ConvertFromUtf32((int)code) : ((char)code).ToString());
            at += length;
        }
        else
        {
            var wanted = letter == 'N' ? "the character itself or '\\u'" : $"{length} hexadecimal digits after it";
            Fail($"found '\\{letter}', wanted {wanted}; a backslash itself is written '\\\\'", at - 2);
        }
    }

    private void ReadTemplate(Quoting quoting, bool inFormat)
    {
        context.Enter(at);
        while (!AtStringEnd(quoting) && !(inFormat && Peek() == '}'))
        {
            var start = at;
            Add(TokenKind.Text, ReadCharacters(quoting, inFormat), start);
            if (Peek() == '{')
            {
                ReadField(quoting);
            }
            else if (Peek() == '}' && !inFormat)
            {
                Fail("found a single '}' in an f-string, wanted '}}'", at++);
            }
        }

        context.Leave();
    }

    private void ReadField(Quoting quoting)
    {
        var before = last;
        var start = at++;
        Add(TokenKind.Symbol, Token.FieldStart, start);
        ReadFieldExpression(quoting);
        var showsSource = Peek() == '=';
        if (showsSource)
        {
            do
            {
                at++;
            }
            while (Peek() == ' ');
            before.Next = new Token(TokenKind.Text, text[(start + 1)..at], start, context) { Next = before.Next };
        }

        if (Peek() == '!' && Peek(1) is 'r' or 's')
        {
            Add(TokenKind.Symbol, Token.FieldConversion, at);
            Add(TokenKind.Name, text.Substring(at + 1, 1), at + 1);
            at += 2;
        }
        else if (showsSource && Peek() != ':')
        {
            Add(TokenKind.Symbol, Token.FieldConversion, at);
            Add(TokenKind.Name, "r", at);
        }

        if (Peek() == ':')
        {
            Add(TokenKind.Symbol, Token.FieldFormat, at++);
            ReadTemplate(quoting, inFormat: true);
        }

        if (Peek() == '}')
        {
            Add(TokenKind.Symbol, Token.FieldEnd, at++);
        }
        else
        {
            var wanted = Peek() == '!' ? "'!r' or '!s' as its conversion" : "'}'";
            Fail($"this '{{' is never closed; wanted {wanted}", start);
        }
    }

    private void ReadFieldExpression(Quoting quoting)
    {
        // The marker stands on the stack of brackets, so that nothing in the field is taken for a statement.
        brackets.Push(last);
        var depth = brackets.Count;
        while (at < text.Length && brackets.Count >= depth && (Peek() != '\n' || quoting.Length == 3))
        {
            var c = Peek();
            if (brackets.Count == depth && (c is '}' or ':' || (c is '!' or '=' && Peek(1) != '=')
                || (last.Kind != TokenKind.Symbol && Closes(quoting))))
            {
                break;
            }

            if (c == '\n' || IsBlank(c))
            {
                at++;
            }
            else
            {
                ReadToken();
            }
        }

        while (brackets.Count >= depth)
        {
            brackets.Pop();
        }
    }

    private readonly record struct Quoting(char Mark, int Length, bool IsCurly, bool IsRaw, bool IsTemplate);
}
