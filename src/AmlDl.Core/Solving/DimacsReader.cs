using System.Globalization;
using System.Runtime.InteropServices;
using AmlDl.Core.Embeddings;
using AmlDl.Core.Files;
using AmlDl.Core.Text;

namespace AmlDl.Core.Solving;

/// <summary>
/// Reads DIMACS CNF as it is published: comments anywhere, a header, and clauses that end in 0 whatever the lines are.
/// SATLIB's files close with <c>%</c> and a stray 0. The header's counts must be right, since nothing else shows that a
/// file was cut short.
/// </summary>
internal sealed class DimacsReader
{
    private const string Header = "the header 'p cnf VARIABLES CLAUSES'";

    private readonly string name;
    private readonly Limits limits;
    private readonly Action<Diagnostic>? warn;
    private readonly SetList clauses = new();
    private readonly List<int> clause = [];
    private SourceLocation? header;
    private (string Text, int Number, int Start) lastLiteral;
    private int variableCount;
    private int clauseCount;
    private bool isClosed;

    private string line = "";
    private int lineNumber;
    private int start;
    private int end;

    private DimacsReader(string name, Limits limits, Action<Diagnostic>? warn) =>
        (this.name, this.limits, this.warn) = (name, limits, warn);

    private ReadOnlySpan<char> Word => line.AsSpan(start..end);

    // After literals, a word such as c2 is more likely a slip than a comment.
    private bool StartsComment => Word is "c" || (Word[0] == 'c' && line.AsSpan(0, start).IsWhiteSpace());

    private SourceLocation Here => new(name, lineNumber, start + 1, line);

    /// <exception cref="InputException">The file cannot be read, or is not valid.</exception>
    /// <exception cref="LimitException">It passes a limit.</exception>
    public static Cnf Read(InputFile file, Limits limits, Action<Diagnostic>? warn, CancellationToken cancellation)
    {
        var reader = new DimacsReader(file.Name, limits, warn);
        using var text = new StreamReader(file.OpenUtf8(), bufferSize: 1 << 16);
        while (text.ReadLine() is { } line)
        {
            cancellation.ThrowIfCancellationRequested();
            reader.ReadLine(line);
        }

        return reader.Finish();
    }

    /// <summary>Whether the start of a text has the header, after nothing but comments.</summary>
    public static bool Recognizes(string start)
    {
        foreach (var line in start.AsSpan().EnumerateLines())
        {
            if (line.TrimStart() is not ([] or ['c', ..]) and var first)
            {
                return first is ['p', ' ' or '\t', .. var rest] && rest.TrimStart().StartsWith("cnf");
            }
        }

        return false;
    }

    // Old Windows editors end a file with Ctrl-Z, and a byte-order mark survives when files are joined.
    private static bool IsSpace(char c) => c is '\x1A' or '\uFEFF' || char.IsWhiteSpace(c);

    private void ReadLine(string text)
    {
        (line, end) = (text, 0);
        lineNumber++;
        while (NextWord() && !StartsComment)
        {
            if (header is null)
            {
                ReadHeader();
            }
            else if (isClosed)
            {
                Require(Word is "0", "the end of the file after '%'");
            }
            else if (Word is "%")
            {
                isClosed = true;
            }
            else
            {
                ReadLiteral();
            }
        }
    }

    private bool NextWord()
    {
        start = end;
        while (start < line.Length && IsSpace(line[start]))
        {
            start++;
        }

        end = start;
        while (end < line.Length && !IsSpace(line[end]))
        {
            end++;
        }

        return end > start;
    }

    private void ReadHeader()
    {
        Require(Word is "p", Header);
        NextWord();
        Require(Word is "cnf", "'cnf'; no other DIMACS format is read");
        variableCount = ReadCount("variables", Math.Min(limits.MaxConstants, int.MaxValue / 8), "--max-constants");
        clauseCount = ReadCount("clauses", limits.MaxDuples, "--max-duples");
        header = Here;
        Require(!NextWord() || StartsComment, "the end of the header");
        end = line.Length;
    }

    private int ReadCount(string things, int most, string flag)
    {
        Require(NextWord() && !Word.ContainsAnyExceptInRange('0', '9'), $"the number of {things}");
        return int.TryParse(Word, CultureInfo.InvariantCulture, out var count) && count <= most
            ? count
            : throw LimitException.Passed(things, most, flag, Here);
    }

    private void ReadLiteral()
    {
        var digits = Word[0] is '-' or '+' ? Word[1..] : Word;
        var variable = digits.IsEmpty ? -1L : 0;
        for (var i = 0; i < digits.Length && variable >= 0; i++)
        {
            variable = char.IsAsciiDigit(digits[i]) ? Math.Min((10 * variable) + digits[i] - '0', int.MaxValue) : -1;
        }

        Require(variable > 0 || (variable == 0 && digits.Length == Word.Length), "a literal such as 3 or -3, or 0");
        if (variable > variableCount)
        {
            Require(false, $"a variable up to the header's {Phrase.Number(variableCount)}");
        }

        if (clauses.Count == clauseCount)
        {
            throw new InputException($"found more than the header's {Phrase.Count(clauseCount, "clause")}", Here);
        }

        if (variable == 0)
        {
            EndClause();
            return;
        }

        if (clause.Count >= limits.MaxMembers - clauses.MemberCount)
        {
            throw LimitException.Passed("literals", limits.MaxMembers, "--max-members", Here);
        }

        clause.Add(Literal.Of((int)variable - 1, Word[0] != '-'));
        lastLiteral = (line, lineNumber, start);
    }

    private void EndClause()
    {
        clauses.Add(CollectionsMarshal.AsSpan(clause));
        clause.Clear();
    }

    private Cnf Finish()
    {
        if (header is null)
        {
            throw new InputException($"found the end of the file, wanted {Header}", new SourceLocation(name));
        }

        var isUnclosed = clause.Count > 0;
        if (isUnclosed)
        {
            EndClause();
        }

        if (clauses.Count < clauseCount)
        {
            throw new InputException(
                $"found {Phrase.Count(clauses.Count, "clause")}, wanted the header's {Phrase.Number(clauseCount)}; "
                + "the file may be cut short, or a clause may lack its closing 0",
                header);
        }

        if (isUnclosed)
        {
            var place = new SourceLocation(name, lastLiteral.Number, lastLiteral.Start + 1, lastLiteral.Text);
            warn?.Invoke(Diagnostic.Warning("the last clause has no closing 0, and is taken to end here", place));
        }

        return new Cnf(variableCount, clauses);
    }

    private void Require(bool isSo, string wanted)
    {
        const int MostShown = 40;
        if (!isSo)
        {
            var found = Word.IsEmpty ? "the end of the line"
                : Word.Length > MostShown ? $"'{Word[..MostShown]}...'"
                : $"'{Word}'";
            throw new InputException($"found {found}, wanted {wanted}", Here);
        }
    }
}
