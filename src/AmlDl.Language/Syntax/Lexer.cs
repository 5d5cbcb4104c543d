using System.Globalization;
using AmlDl.Core.Text;

namespace AmlDl.Language.Syntax;

/// <summary>
/// Cuts a program into logical lines of tokens. A fault spoils only its own line: when a bracket is left open, the
/// line ends where the next statement evidently begins.
/// </summary>
internal sealed partial class Lexer(ParseContext context)
{
    // Longer symbols come before those that they start with.
    private static readonly string[] Symbols =
    [
        "(", ")", ",", "[", "]", "{", "}", ";", ".", "==", "=", ":=", ":", "!=", "+=", "+", "-=", "->", "-",
        "**=", "**", "*=", "*", "//=", "//", "/=", "/", "%=", "%", "<<=", "<<", "<=", "<", ">>=", ">>", ">=", ">",
        "&=", "&", "|=", "|", "^=", "^", "~", "@",
    ];

    private readonly string text = context.Source.Text;
    private readonly Stack<Token> brackets = new();
    private Token last = new(TokenKind.End, "", 0, context);
    private Diagnostic? error;
    private int at;
    private bool atStatementStart;
    private bool inCommand;
    private bool hasLambda;

    // Going back over lines that an open bracket swallowed is bounded, so that it cannot take quadratic time.
    private long rereadAllowance = 1_000_000 + (2L * context.Source.Text.Length);

    /// <summary>
    /// Whether a character is spacing: non-breaking and zero-width spaces are, and a line feed is not.
    /// </summary>
    public static bool IsBlank(char c) =>
        c == ' ' || (c != '\n' && char.IsWhiteSpace(c)) || c is '\u200B' or '\u2060' or '\uFEFF';

    /// <summary>The next line that holds anything, or null at the end.</summary>
    public LogicalLine? NextLine()
    {
        var start = SkipEmptyLines();
        if (at >= text.Length)
        {
            return null;
        }

        var head = last = new Token(TokenKind.End, "", at, context);
        error = null;
        atStatementStart = true;
        hasLambda = false;
        brackets.Clear();
        var end = ReadTokens(start);
        var endsWithColon = last.Symbol == ":";
        Add(TokenKind.End, "", end);
        return new LogicalLine(start, head.Next ?? last, endsWithColon, error);
    }

    private static bool StartsName(char c) => c == '_' || (char.IsLetter(c) && c != 'ˆ');

    private static bool ContinuesName(char c) => StartsName(c) || char.IsDigit(c)
        || (c > 127 && char.GetUnicodeCategory(c)
            is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark);

    private char Peek(int ahead = 0) => at + ahead < text.Length ? text[at + ahead] : '\n';

    /// <summary>Moves to the next token, and gives the start of the line that it is on.</summary>
    private int SkipEmptyLines()
    {
        var start = at;
        for (SkipBlanks(); at < text.Length && text[at] == '\n'; SkipBlanks())
        {
            start = ++at;
        }

        return start;
    }

    private void SkipBlanks()
    {
        while (IsBlank(Peek()))
        {
            at++;
        }

        if (Peek() == '#')
        {
            var end = text.IndexOf('\n', at);
            at = end < 0 ? text.Length : end;
        }
    }

    /// <summary>Reads one logical line, and gives the offset at which it ends.</summary>
    private int ReadTokens(int start)
    {
        var nextStatement = -1;
        while (true)
        {
            var end = at;
            SkipBlanks();
            if (Peek() != '\n')
            {
                ReadToken();
                continue;
            }

            if (brackets.Count == 0)
            {
                return end;
            }

            var line = SkipEmptyLines();
            var mayBeStatement = StartsName(Peek()) && Indentation.Measure(text, line, Indentation.UsualTabWidth)
                <= Indentation.Measure(text, start, Indentation.UsualTabWidth);
            nextStatement = nextStatement < 0 && mayBeStatement ? line : nextStatement;
            if (at >= text.Length || CannotContinue(mayBeStatement))
            {
                rereadAllowance -= nextStatement < 0 ? 0 : line - nextStatement;
                GiveUpBrackets(nextStatement >= 0 && rereadAllowance >= 0 ? nextStatement : line);
                return end;
            }
        }
    }

    /// <summary>Reports the innermost bracket before <paramref name="resume"/>. Later ones are read again.</summary>
    private void GiveUpBrackets(int resume)
    {
        var open = brackets.Pop();
        while (open.Position >= resume && brackets.Count > 0)
        {
            open = brackets.Pop();
        }

        Fail($"this '{open.Text}' is never closed; wanted '{CloserOf(open)}'", open.Position);
        at = resume;
    }

    private bool CannotContinue(bool mayBeStatement)
    {
        // Slices and dicts have colons of their own.
        if (last.Symbol == ":" && brackets.Peek().Text == "(" && !hasLambda)
        {
            return true;
        }

        var word = text[at..EndOfName()];
        var afterOperand = last.Kind != TokenKind.Symbol || last.Symbol is ")" or "]" or "}" or Token.TemplateEnd;
        return Vocabulary.StartsStatementOnly(word) || (mayBeStatement && afterOperand
            && !Vocabulary.JoinsOperands(word) && !IsQuote(Peek(word.Length)));
    }

    private static char CloserOf(Token open) => open.Text switch
    {
        "(" => ')',
        "[" => ']',
        _ => '}',
    };

    private void ReadToken()
    {
        var c = Peek();
        var startsStatement = atStatementStart;
        atStatementStart = false;
        inCommand &= !startsStatement;
        if (IsQuote(c))
        {
            ReadString(at, "");
        }
        else if (StartsName(c))
        {
            ReadWord();
            inCommand |= startsStatement && Peek() == '(' && Vocabulary.IsCommand(last.Text);
        }
        else if (char.IsAsciiDigit(c) || (c == '.' && char.IsAsciiDigit(Peek(1))))
        {
            ReadNumber();
        }
        else if (c == 'ˆ' || (c is '^' or '/' && brackets.Count == 0 && (startsStatement || inCommand)))
        {
            Add(TokenKind.Prefix, c == '/' ? "/" : "^", at++);
            inCommand = true;
        }
        else if (c == '\\' && Peek(1) == '\n')
        {
            at = Math.Min(at + 2, text.Length);
        }
        else
        {
            ReadSymbol();
        }
    }

    private int EndOfName()
    {
        var end = at;
        while (end < text.Length && ContinuesName(text[end]))
        {
            end++;
        }

        return end;
    }

    private void ReadWord()
    {
        var start = at;
        at = EndOfName();
        var word = text[start..at];
        if (word.Length <= 2 && IsQuote(Peek()) && word.ToUpperInvariant() is "F" or "R" or "U" or "B" or "FR" or "RF")
        {
            ReadString(start, word.ToUpperInvariant());
            return;
        }

        hasLambda |= word == "lambda";
        Add(Vocabulary.IsKeyword(word) ? TokenKind.Symbol : TokenKind.Name, word, start);
    }

    private void ReadNumber()
    {
        var start = at;
        var isHex = Peek(1) is 'x' or 'X';
        var hasPoint = false;
        while (ContinuesName(Peek()) || (Peek() == '.' && !hasPoint)
            || (Peek() is '+' or '-' && !isHex && text[at - 1] is 'e' or 'E'))
        {
            hasPoint |= text[at++] == '.';
        }

        var spelling = text[start..at];
        object? value = null;
        try
        {
            value = NumberText.Literal(spelling);
        }
        catch (OverflowException)
        {
            throw NumberText.TooLarge().At(context.Source.Locate(start));
        }

        if (value is null)
        {
            Fail($"found '{spelling[..Math.Min(40, spelling.Length)]}', wanted a number or a quoted name", start);
        }

        last = last.Next = new Token(TokenKind.Number, spelling, start, context) { Number = value };
    }

    private void ReadSymbol()
    {
        foreach (var symbol in Symbols)
        {
            if (symbol[0] == text[at] && string.CompareOrdinal(text, at, symbol, 0, symbol.Length) == 0)
            {
                Add(TokenKind.Symbol, symbol, at);
                at += symbol.Length;
                MatchBrackets();
                atStatementStart = brackets.Count == 0 && (symbol == ";" || (symbol == ":" && !hasLambda));
                return;
            }
        }

        var code = char.IsSurrogatePair(text, at) ? char.ConvertToUtf32(text, at) : text[at];
        var shown = Phrase.Printable(text.Substring(at, code > char.MaxValue ? 2 : 1));
        var wanted = code is '−' or '–' or '—' ? "a plain '-'" : "a name, a number, a string or an operator";
        Fail($"found the character '{shown}' (U+{code:X4}), wanted {wanted}", at++);
    }

    private void MatchBrackets()
    {
        if (last.Text is "(" or "[" or "{")
        {
            brackets.Push(last);
        }
        else if (last.Text is ")" or "]" or "}")
        {
            if (!brackets.TryPop(out var open))
            {
                Fail($"found '{last.Text}', which closes nothing", last.Position);
            }
            else if (CloserOf(open) != last.Text[0])
            {
                Fail($"found '{last.Text}', wanted '{CloserOf(open)}' to close '{open.Text}'", last.Position);
            }
        }
    }

    private void Add(TokenKind kind, string spelling, int offset) =>
        last = last.Next = new Token(kind, spelling, offset, context);

    private void Fail(string message, int offset) => error ??= Diagnostic.Error(message, context.Source.Locate(offset));
}
