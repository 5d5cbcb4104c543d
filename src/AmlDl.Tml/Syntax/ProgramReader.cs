using System.Runtime.InteropServices;
using AmlDl.Core.Text;
using AmlDl.Tml.Storage;

namespace AmlDl.Tml.Syntax;

/// <summary>Collects a program and the facts that come beside it. Use it once.</summary>
internal sealed class ProgramReader(Limits limits, CancellationToken cancellation = default)
{
    private const int MostErrors = 20;
    private const string Query = "a query ('!')";

    private readonly ValueTable values = new();
    private readonly List<Block> blocks = [new()];
    private readonly List<Diagnostic> errors = [];
    private readonly Dictionary<Signature, FactTable> tables = [];
    private readonly List<Value> arguments = [];
    private Grammar? grammar;
    private FactTable? lastTable;
    private Block? openBlock;
    private int openedAt;
    private bool isInput;
    private bool hasLaterRule;
    private int firstExclamation = -1;
    private long factCount;

    /// <summary>False sends plain facts through the grammar too, for tests to compare the two.</summary>
    public bool ReadsPlainFactsQuickly { get; init; } = true;

    // Whatever stands outside braces belongs to the first block.
    private Block Current => openBlock ?? blocks[0];

    /// <exception cref="InputException">The text has errors of syntax.</exception>
    public ProgramReader ReadProgram(SourceText source) => Read(source, asInput: false);

    /// <exception cref="InputException">The text has errors of syntax, or holds more than plain facts.</exception>
    public ProgramReader ReadFacts(SourceText source) => Read(source, asInput: true);

    /// <summary>Starts a relation whose facts are a table's rows. Their places are line numbers.</summary>
    public FactTable AddTable(Signature relation, string file)
    {
        if (!Lexemes.IsName(relation.Name))
        {
            throw new InputException($"found '{relation.Name}', wanted a relation's name: letters, digits and '_'");
        }

        var table = new FactTable(relation, line => new SourceLocation(file, line)) { IsInput = true };
        blocks[0].Facts.Add(table);
        return table;
    }

    public void AddFact(FactTable table, ReadOnlySpan<Value> fact, int place)
    {
        cancellation.ThrowIfCancellationRequested();
        table.Add(fact, place, values);
        if (++factCount > limits.MaxFacts)
        {
            throw Database.TooManyFacts(limits).At(table.LocationOf(table.Count - 1));
        }
    }

    public ParsedProgram Finish() => new(blocks, values);

    private ProgramReader Read(SourceText source, bool asInput)
    {
        isInput = asInput;
        EnterBlock(null);
        var text = source.Text;
        var next = Lexemes.Blank(text);
        while (next < text.Length && errors.Count < MostErrors)
        {
            cancellation.ThrowIfCancellationRequested();
            next = text[next] is '{' or '}' ? ReadBrace(source, next) : ReadStatement(source, next);
            next += Lexemes.Blank(text.AsSpan(next));
        }

        // The tutorial's negated fact is spelled as the later language's query.
        if (hasLaterRule && firstExclamation >= 0)
        {
            Refuse(SyntaxErrors.Unsupported(Query), source, firstExclamation);
        }

        if (openBlock is not null && errors.Count == 0)
        {
            Refuse("found a block that never ends, wanted '}'", source, openedAt);
        }

        return errors.Count == 0 ? this : throw new InputException(errors);
    }

    private int ReadBrace(SourceText source, int offset)
    {
        var opens = source.Text[offset] == '{';
        if (isInput)
        {
            Refuse("found a block, wanted only facts in a file of facts", source, offset);
        }
        else if (opens && openBlock is not null)
        {
            // Which brace closes which is now a guess, so nothing after this is read.
            Refuse(SyntaxErrors.Unsupported("a block inside a block"), source, offset);
            return source.Text.Length;
        }
        else if (!opens && openBlock is null)
        {
            Refuse("found '}' with no block open, wanted a fact or a rule", source, offset);
        }
        else
        {
            EnterBlock(opens ? new Block() : null);
            openedAt = offset;
        }

        return offset + 1;
    }

    private void EnterBlock(Block? block)
    {
        openBlock = block;
        lastTable = null;
        tables.Clear();
        if (block is not null)
        {
            blocks.Add(block);
        }
    }

    private int ReadStatement(SourceText source, int start)
    {
        var statement = Statements.At(source.Text, start);
        var text = source.Text.AsSpan(start, statement.End - start);
        if (ReadsPlainFactsQuickly && PlainFact.TryRead(text, arguments, out var name))
        {
            AddFact(TableOf(name, arguments.Count, source), CollectionsMarshal.AsSpan(arguments), start);
        }
        else if (FeatureLookingLikeFacts(source.Text, statement) is { } feature)
        {
            Refuse(SyntaxErrors.Unsupported(feature), source, start);
        }
        else if ((grammar ??= new Grammar()).Read(source, statement, out var error) is { } clause)
        {
            AddClause(clause, source, statement);
        }
        else
        {
            errors.Add(error!);
        }

        return statement.End;
    }

    /// <summary>Forms of the later language that the tutorial's grammar would misread as facts.</summary>
    private static string? FeatureLookingLikeFacts(string source, Statement statement)
    {
        var text = source.AsSpan(statement.Start, statement.End - statement.Start);
        var after = source.AsSpan(statement.End);
        if (statement.HasTurnstile || text.Contains("->", StringComparison.Ordinal))
        {
            return null;
        }

        var isBeforeBlock = text is not [.., '.'] && after[Lexemes.Blank(after)..] is ['{', ..];
        return text[..Lexemes.Word(text)] switch
        {
            "" when text is ['!', '!' or ' ' or '\t', ..] => Query,
            "if" or "while" or "else" when isBeforeBlock => "a guarded block ('if' or 'while')",
            "predtype" or "struct" when isBeforeBlock || text.Contains('?') => "a type declaration",
            _ => null,
        };
    }

    private void AddClause(Clause clause, SourceText source, Statement statement)
    {
        var start = statement.Start;
        hasLaterRule |= statement.HasTurnstile;
        if (clause.Body is not null)
        {
            Add(Current.Rules, new Rule(clause.Heads, clause.Body, source, start), "a rule");
        }
        else if (source.Text[statement.End - 1] != '.' && Array.Find(clause.Heads, IsBareWord) is { } word)
        {
            // Or a title, or a row of a table, would read as facts without arguments.
            Refuse($"found '{word.Name}' alone, wanted arguments in brackets or a closing '.'", source, word.Offset);
        }
        else
        {
            AddFacts(clause.Heads, source, start);
        }

        bool IsBareWord(Atom atom) =>
            atom.Terms.Length == 0 && source.Text.AsSpan(atom.Offset + atom.Name.Length).TrimStart() is not ['(', ..];
    }

    private void AddFacts(Atom[] atoms, SourceText source, int start)
    {
        if (source.Text[start] == '!' && firstExclamation < 0 && !isInput)
        {
            firstExclamation = start;
        }

        if (atoms.Length == 0)
        {
            // An empty string has no facts, yet it defines its relation.
            var text = source.Text.AsSpan(start);
            TableOf(text[..Lexemes.Name(text)], 2, source);
        }

        foreach (var atom in atoms)
        {
            if (atom.IsGround && !atom.IsNegated)
            {
                var fact = Array.ConvertAll(atom.Terms, term => term.Value);
                AddFact(TableOf(atom.Name, fact.Length, source), fact, atom.Offset);
            }
            else
            {
                var pattern = new Rule([atom], [], source, atom.Offset);
                Add(Current.Patterns, pattern, atom.IsNegated ? "a negated fact" : "a variable");
            }
        }
    }

    private void Add(List<Rule> rules, Rule rule, string kind)
    {
        if (isInput)
        {
            Refuse($"found {kind}, wanted only plain facts in a file of facts", rule.Source, rule.Offset);
        }
        else if (rule.Heads.Length == 0)
        {
            Refuse("found a rule whose head is an empty string, wanted a head", rule.Source, rule.Offset);
        }

        rules.Add(rule);
        foreach (var value in rule.Constants)
        {
            values.Mention(value);
        }
    }

    private FactTable TableOf(ReadOnlySpan<char> name, int arity, SourceText source)
    {
        if (lastTable is not null && lastTable.Relation.Arity == arity && name.SequenceEqual(lastTable.Relation.Name))
        {
            return lastTable;
        }

        var relation = new Signature(name.ToString(), arity);
        if (!tables.TryGetValue(relation, out lastTable))
        {
            lastTable = new FactTable(relation, source.Locate) { IsInput = isInput };
            tables.Add(relation, lastTable);
            Current.Facts.Add(lastTable);
        }

        return lastTable;
    }

    private void Refuse(string message, SourceText source, int offset) =>
        errors.Add(Diagnostic.Error(message, source.Locate(offset)));
}
