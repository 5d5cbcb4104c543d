using System.Globalization;
using System.Text.RegularExpressions;
using AmlDl.Core.Text;

namespace AmlDl.Tml.Syntax;

/// <summary>Words the error for the place where the grammar could go no further.</summary>
internal static partial class SyntaxErrors
{
    private const int LongestQuote = 40;

    public static Diagnostic Describe(SourceText source, Statement statement, int offset, List<string> wanted)
    {
        var rest = source.Text.AsSpan(offset);
        var before = source.Text.AsSpan(statement.Start, offset - statement.Start);
        var isCut = offset >= statement.End;
        var feature = Quantifier().IsMatch(before) ? "a first-order formula" : FeatureAt(rest, wanted);
        var message = feature is not null
            ? Unsupported(feature)
            : (isCut ? null : BadLexeme(rest)) ?? $"found {Found(rest, isCut)}, wanted {Alternatives(wanted)}";
        return Diagnostic.Error(message, source.Locate(offset));
    }

    public static string Unsupported(string feature) =>
        $"found {feature}, which amldl does not support; wanted a fact or a rule";

    [GeneratedRegex(@"\b(forall|exists|unique)\s+(\?\w+\s*)?$")]
    private static partial Regex Quantifier();

    private static string? FeatureAt(ReadOnlySpan<char> rest, List<string> wanted) => rest switch
    {
        ['@', ..] => $"the directive '{rest[..(1 + Math.Min(LongestQuote, Lexemes.Word(rest[1..])))]}'",
        ['=', '>', ..] => "a grammar production ('=>')",
        [':', '=', ..] or ['&', '&', ..] or ['|', '|', ..] or ['<', '-', '>', ..] => "a first-order formula",
        ['&' or '|' or '^', ..] or ['<', '<', ..] or ['>', '>', ..] => "a bitwise operator",
        ['(', ..] when wanted.Contains("')'") => "a nested term",
        _ => null,
    };

    private static string? BadLexeme(ReadOnlySpan<char> rest)
    {
        var unsigned = rest is ['-', ..] ? rest[1..] : rest;
        var digits = Lexemes.Name(unsigned) == 0 ? Lexemes.Word(unsigned) : 0;
        return rest switch
        {
            ['/', '*', ..] => "found a comment that never ends, wanted '*/'",
            ['‘' or '’' or '“' or '”', ..] => $"found the typographic quote {rest[0]}, wanted a straight one",
            ['?', ..] when Lexemes.Word(rest[1..]) == 0 => "found '?' alone, wanted a variable's name after it",
            _ when Lexemes.Constant(rest, out _) > 0 => null,
            ['"' or '\'', ..] => BadQuote(rest),
            _ when digits == 0 => null,
            _ when unsigned[digits..] is ['.', >= '0' and <= '9', ..] =>
                "found a decimal fraction, wanted an integer; in double quotes it is a symbol",
            _ => "found an integer that needs more than 64 bits, wanted a smaller one; in double quotes it is a symbol",
        };
    }

    private static string BadQuote(ReadOnlySpan<char> rest)
    {
        var length = Quoting.Length(rest);
        return length == 0 ? $"found a quote that its line does not close, wanted a second {rest[0]}"
            : Quoting.Unquote(rest[..length]) is null
                ? @"found an escape that is not valid, wanted \n, \r, \t, \\, \', \"", \xNN or \uNNNN"
            : "found single quotes that do not hold one character; a symbol takes double quotes";
    }

    private static string Found(ReadOnlySpan<char> rest, bool isCut)
    {
        if (rest.IsEmpty)
        {
            return "the end of the file";
        }

        if (isCut && rest[0] is not ('{' or '}'))
        {
            return "the end of the clause";
        }

        if (Quoting.IsInvisible(rest[0]))
        {
            return string.Create(CultureInfo.InvariantCulture, $"the invisible character U+{(int)rest[0]:X4}");
        }

        var mark = rest[0] == '?' ? 1 : 0;
        var length = rest is [':', '-', ..] or ['-', '>', ..] ? 2 : mark + Lexemes.Word(rest[mark..]);
        return $"'{rest[..Math.Clamp(length, 1, LongestQuote)]}'";
    }

    private static string Alternatives(List<string> wanted) => wanted.Count switch
    {
        0 => "the end of the clause",
        1 => wanted[0],
        _ => $"{string.Join(", ", wanted[..^1])} or {wanted[^1]}",
    };
}
