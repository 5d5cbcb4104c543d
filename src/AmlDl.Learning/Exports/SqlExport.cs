using System.Text;
using AmlDl.Core.Ordering;
using AmlDl.Learning.Features;
using AmlDl.Tables;

namespace AmlDl.Learning.Exports;

/// <summary>
/// A model as one <c>SELECT</c>. From the inside out it reads the cells, derives the rules' columns, adds up the points
/// and picks the class. No NOT stands before a test, so that NULL fails it just as a missing cell does.
/// </summary>
internal sealed class SqlExport
{
    // PostgreSQL cuts longer names short, so that two may become one.
    private const int LongestName = 55;

    // Keeps either engine from folding a subquery into its user, which would work out each value at each use.
    // Given as a query, it also makes PostgreSQL expect fewer rows, and so not spend minutes compiling a large model.
    private const string Fence = "LIMIT (SELECT 9223372036854775807) OFFSET 0";

    private readonly Portable model;
    private readonly Schema schema;
    private readonly ExportOptions options;
    private readonly FreeNames names = new();
    private readonly OrderedDictionary<Feature, string> cells = [];
    private readonly string[] kept;
    private readonly string[] points;
    private readonly string?[] allowed;

    public SqlExport(Portable model, ExportOptions options)
    {
        (this.model, this.options, schema) = (model, options, model.Schema);
        var columns = model.Columns.Union(model.Derived.Select(each => each.Column));
        var parts = model.Conditions.Select(each => each.Feature).Where(feature => feature.Part != DatePart.None);
        foreach (var feature in columns.Select(column => new Feature(column)).Union(parts))
        {
            cells[feature] = NewName(Condition.IsPresent(feature).Subject(schema));
        }

        kept = [.. options.Keep.Select(name => NewName($"kept {name}"))];
        points = [.. schema.Classes.Select(name => $"points {name}").DefaultIfEmpty("points").Select(NewName)];
        allowed = Array.ConvertAll(schema.Classes, name => schema.Rules is null ? null : NewName($"allows {name}"));
    }

    public override string ToString()
    {
        var table = options.Table.Split('.') is { Length: <= 2 } path && !path.Contains("")
            ? string.Join('.', path.Select(SqlText.Name))
            : throw new InputException($"found the table '{options.Table}', wanted NAME or SCHEMA.NAME");
        var query = Select(Cells(), $"{table} AS input");
        query = model.Derived is [] ? query : Select(["*", .. model.Derived.Select(Derivation)], $"({query}) AS cells");
        query = Select([.. kept, .. points.Select(Total), .. Allowances()], $"({query}) AS facts");
        return $"SELECT\n  {string.Join(",\n  ", Answers())}\nFROM ({query}) AS totals;\n";
    }

    private static string Select(IEnumerable<string> columns, string from) =>
        $"\nSELECT\n  {string.Join(",\n  ", columns.DefaultIfEmpty("1"))}\nFROM {from} {Fence}\n";

    private string NewName(string wish) =>
        SqlText.Name(names.Take(Encoding.UTF8.GetByteCount(wish) <= LongestName ? wish : "value"));

    // SQLite takes a quoted name that is no column for text, unless the table stands before it.
    private IEnumerable<string> Cells() =>
    [
        .. options.Keep.Zip(kept, (name, alias) => $"input.{SqlText.Name(name)} AS {alias}"),
        .. from cell in cells
           let input = schema.Inputs[cell.Key.Column]
           where !input.IsDerived
           select $"{SqlCells.Read($"input.{SqlText.Name(input.Name)}", input, cell.Key.Part, schema)} AS {cell.Value}",
    ];

    private string CellOf(int column) => cells[new Feature(column)];

    private string Derivation((int Column, Proposition IsYes) derived) =>
        $"CASE WHEN {SayIfReadable(derived.IsYes)} THEN 'yes' ELSE 'no' END AS {CellOf(derived.Column)}";

    private IEnumerable<string> Allowances() => allowed.OfType<string>().Select(
        (name, number) => $"CASE WHEN {SayIfReadable(model.Rules.Allows[number])} THEN 1 ELSE 0 END AS {name}");

    /// <summary>The rules say nothing of a row with a cell that is not of its param's type.</summary>
    private string SayIfReadable(Proposition proposition) => string.Join(
        " AND ",
        model.Rules.WholeColumns.Select(CellOf).Select(cell => $"({cell} IS NULL OR {cell} = ROUND({cell}))")
            .Concat(Proposition.All(model.Rules.Readable, proposition).Conjuncts.Select(Say))
            .DefaultIfEmpty(Say(Proposition.True)));

    private string Total(string name, int score)
    {
        var terms =
            from atom in model.Model.Atoms
            where atom.Class == score
            let premise = string.Join(" AND ", atom.Conditions.Select(Say))
            select premise is "" ? model.PointsOf(atom) : $"CASE WHEN {premise} THEN {model.PointsOf(atom)} ELSE 0 END";
        return $"{SqlText.Chain("\n    + ", [.. terms.DefaultIfEmpty("0")])} AS {name}";
    }

    private IEnumerable<string> Answers()
    {
        string Score(string total) => SqlCells.AsDouble(total) + (model.Point is var (times, over)
            ? $"{(times == 1 ? "" : $" * {Portable.Number(times)}")} / {Portable.Number(over)}"
            : "");
        var prediction = schema.Chain is { } chain
            ? $"{Portable.Number(chain.Centre)} + {Score(points[0])}"
            : $"CASE\n    {string.Join("\n    ", schema.Classes.Select(Wins))}\n  END";
        return
        [
            $"{prediction} AS prediction",
            .. options.Keep.Zip(kept, (name, alias) => $"{alias} AS {SqlText.Name(name)}"),
            .. schema.Classes.Zip(points, (name, total) => $"{Score(total)} AS {SqlText.Name($"score_{name}")}"),
        ];
    }

    /// <summary>The first class that no later one beats is the first of the best.</summary>
    private string Wins(string name, int winner)
    {
        var tests = Enumerable.Range(winner + 1, points.Length - winner - 1)
            .Select(rival => (Beats: $"{points[winner]} >= {points[rival]}", Allowed: allowed[rival]))
            .Select(each => each.Allowed is null ? each.Beats : $"({each.Allowed} = 0 OR {each.Beats})")
            .Concat(allowed[winner] is { } own ? [$"{own} = 1"] : []);
        return tests.ToList() is [_, ..] all
            ? $"WHEN {SqlText.Chain(" AND ", all)} THEN {SqlText.Literal(name)}"
            : $"ELSE {SqlText.Literal(name)}";
    }

    private string Say(Proposition proposition) => proposition switch
    {
        Proposition.Test test => Say(test.Condition),
        Proposition.Every { Parts: [_, ..] parts } => $"({SqlText.Chain(" AND ", Array.ConvertAll(parts, Say))})",
        Proposition.Negation { Inner: Proposition.Every { Parts: [_, ..] parts } } =>
            $"({SqlText.Chain(" OR ", Array.ConvertAll(parts, part => Say(part.Not)))})",
        _ => proposition == Proposition.True ? "1 = 1" : "1 = 0",
    };

    private string Say(Condition condition)
    {
        var (feature, input) = (condition.Feature, schema.Inputs[condition.Feature.Column]);
        var multiple = Math.Abs(feature.Factor) is not 1 and var size ? $"{Portable.Number(size)} * " : "";
        var value = feature.IsPair
            ? $"{CellOf(feature.Column)} {(feature.Factor < 0 ? '-' : '+')} {multiple}{CellOf(feature.Other)}"
            : cells[feature];
        string Among(CategorySet set) => $"{value} {(condition.Negated ? "NOT IN" : "IN")} "
            + $"({SqlText.Literals(set.Members.Select(member => input.Categories[member]))})";
        string Compared((Relation Relation, double Bound) test) =>
            $"{value} {test.Relation.Symbol()} {Portable.Number(test.Bound)}";
        var tests = condition.Set is { } members ? [Among(members)] : condition.Tests(input.Kind).Select(Compared);
        return condition.Negated
            ? $"({string.Join(" OR ", tests.Append($"{value} IS NULL"))})"
            : string.Join(" AND ", tests.DefaultIfEmpty($"{value} IS NOT NULL"));
    }
}
