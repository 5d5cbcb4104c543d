using AmlDl.Core.Ordering;
using AmlDl.Core.Text;
using AmlDl.Learning;
using AmlDl.Tables;

namespace AmlDl.Rules;

/// <summary>
/// An embedding over a table. A row with a class is the term of the conditions that it meets, and the class is allowed
/// if the term's closure holds nothing that the row denies. The constants that closure derives are features.
/// </summary>
internal sealed class DupleRowRules : IRowRules
{
    /// <summary>The constant that no row may bring.</summary>
    public const string Conflict = "conflict";

    private readonly StoredRules stored;

    /// <exception cref="InputException">The stored rules are damaged.</exception>
    public DupleRowRules(StoredRules stored)
    {
        this.stored = stored;
        var builder = new EmbeddingBuilder();
        foreach (var duple in stored.Duples!)
        {
            if (duple is not { Left.Count: > 0, Right.Count: > 0 } || duple.Left.Concat(duple.Right).Contains(null))
            {
                throw StoredRules.Damaged();
            }

            _ = duple.Positive ? builder.Include(duple.Left, duple.Right) : builder.Exclude(duple.Left, duple.Right);
        }

        Embedding = builder.Build();
        Conditions = [.. Embedding.Constants.Select(ParserFor([.. stored.Columns, stored.Target]))];
        Derived = [.. DerivedNames(stored.Duples, name => Conditions[Embedding.Find(name)]).Select(Embedding.Find)];
        Exclusions = Array.FindAll(
            Embedding.DuplesOfSign(positive: false), duple => Embedding.Left(duple).ToArray().Any(IsAboutClass));
        if (Derived.Count != stored.Features.Count)
        {
            throw StoredRules.Damaged();
        }
    }

    public IReadOnlyList<string> Columns => stored.Columns;

    public IReadOnlyList<string> Features => stored.Features;

    public Embedding Embedding { get; }

    /// <summary>
    /// For each constant, the test that its name spells, if any. The target follows <see cref="Columns"/>.
    /// </summary>
    public IReadOnlyList<CellCondition?> Conditions { get; }

    /// <summary>The constant behind each feature.</summary>
    public IReadOnlyList<int> Derived { get; }

    /// <summary>The negative duples with a class on the left. No row may bring both of their sides.</summary>
    public IReadOnlyList<int> Exclusions { get; }

    /// <exception cref="InputException">A constant tests a column or names a class that the table lacks.</exception>
    public static DupleRowRules Bind(Embedding embedding, string file, TableShape table, List<Diagnostic> warnings)
    {
        var names = table.AllNames;
        var parse = ParserFor(names);

        // A class may be named alone, and is stored in full because a merged model has other classes.
        string NameOf(int constant) => embedding.NameOf(constant) is var name && table.Classes.Contains(name)
            ? $"{table.Target}={name}"
            : name;

        var duples = new List<StoredDuple>();
        var columns = new SortedSet<int>();
        for (var duple = 0; duple < embedding.DupleCount; duple++)
        {
            var place = embedding.OriginOf(duple)?.Location ?? new SourceLocation(file);
            var origin = new SourceLocation(Path.GetFileName(place.File), place.Line).ToString();
            var left = Array.ConvertAll(embedding.Left(duple).ToArray(), NameOf);
            var right = Array.ConvertAll(embedding.Right(duple).ToArray(), NameOf);
            duples.Add(new StoredDuple(embedding.IsPositive(duple), left, right, origin));
            foreach (var name in left.Concat(right))
            {
                Validate(name, parse(name), table, place);
                columns.UnionWith(parse(name) is { } test && names[test.Column] != table.Target ? [test.Column] : []);
            }
        }

        var features = StoredRules.FreeNames(DerivedNames(duples, parse), names);
        var read = columns.Select(column => names[column]).ToList();
        var stored = new StoredRules(StoredRules.FirstVersion, table.Target, read, features, Duples: duples);
        var rules = new DupleRowRules(stored);
        warnings.AddRange(rules.Doubts(table).Select(doubt => Diagnostic.Warning(doubt, new SourceLocation(file))));
        return rules;
    }

    public IRowJudge CreateJudge(IReadOnlyList<string> classes) => new DupleJudge(this, classes);

    public IEnumerable<string> WordsOf(string column) =>
        from test in Conditions
        where test is { IsOrder: false } && test.Column < Columns.Count
            && Columns[test.Column].Equals(column, StringComparison.OrdinalIgnoreCase)
        from word in test.Words
        select word;

    public RuleLogic ToLogic(RowTests tests, IReadOnlyList<string> classes) => new DupleLogic(this, tests).Of(classes);

    public string ToText() => string.Join('\n', Enumerable.Range(0, Embedding.DupleCount).Select(Cite));

    public byte[] ToBytes() => stored.ToBytes();

    public bool IsAboutClass(int constant) => Conditions[constant]?.Column == Columns.Count;

    /// <summary>A duple with its file and line.</summary>
    public string Cite(int duple) => $"{Embedding.Describe(duple)} ({stored.Duples![duple].Origin})";

    private static Func<string, CellCondition?> ParserFor(IReadOnlyList<string> columns)
    {
        var index = new ColumnIndex(columns);
        var known = new Dictionary<string, CellCondition?> { [Conflict] = null };
        return name => known.TryGetValue(name, out var test) ? test : known[name] = CellCondition.Parse(name, index);
    }

    private static IEnumerable<string> DerivedNames(
        IEnumerable<StoredDuple> duples, Func<string, CellCondition?> parse) =>
        duples.Where(duple => duple.Positive).SelectMany(duple => duple.Left).Distinct()
            .Where(name => name != Conflict && parse(name) is null);

    private static void Validate(string name, CellCondition? test, TableShape table, SourceLocation place)
    {
        if (test is null && CellCondition.Readings(name).FirstOrDefault().Column is { } column)
        {
            var hint = Spelling.Suggestion(column, table.AllNames);
            throw new InputException($"'{name}' tests the column '{column}', which the table lacks{hint}", place);
        }

        if (test is { IsOrder: true, Value.Text: { } text } && Cell.OfTimeOrMonth(text) is null)
        {
            throw new InputException($"found '{test.Value}' in '{name}', wanted a number or an ISO date", place);
        }

        if (test is { IsOrder: false } && table.AllNames[test.Column] == table.Target)
        {
            var equality = test with { Relation = Relation.Equal };
            if (!table.Classes.Any(label => equality.Holds(Cell.OfPlain(label)) == true))
            {
                var hint = Spelling.Suggestion(test.Value.ToString(), table.Classes);
                throw new InputException($"the table has no class '{test.Value}'{hint}", place);
            }
        }
    }

    /// <summary>What is likely a mistake, since it leaves a rule without effect.</summary>
    private IEnumerable<string> Doubts(TableShape table)
    {
        var constants = Enumerable.Range(0, Embedding.ConstantCount).ToList();
        var known = Derived.Select(Embedding.NameOf).Concat(table.AllNames).Concat(table.Classes).ToList();
        var idle = constants.Where(constant => Conditions[constant] is null).Except(Derived);
        foreach (var name in idle.Select(Embedding.NameOf).Where(name => name != Conflict))
        {
            var hint = Spelling.Suggestion(name, known);
            yield return $"'{name}' is no column, condition or class, and no rule brings it{hint}";
        }

        foreach (var name in Derived.Select(Embedding.NameOf))
        {
            if (Spelling.Nearest(name, table.Classes) is { } label)
            {
                yield return $"'{name}' is a feature, and not the class '{label}'";
            }
        }

        foreach (var duple in Embedding.DuplesOfSign(positive: false).Except(Exclusions))
        {
            yield return $"{Cite(duple)} has no class on its left, so it says nothing about a row";
        }

        if (!constants.Exists(IsAboutClass))
        {
            yield return $"these rules only give features; a class is named as '{table.Target}=...'";
        }
    }
}
