using AmlDl.Learning;
using AmlDl.Tables;
using AmlDl.Tame;

namespace AmlDl.Rules;

/// <summary>
/// What a <see cref="TameJudge"/> says of every row, as propositions. Matches on params, numbers and classifications
/// are followed exactly. A classification with any other match is opaque, but for what its plain matches settle.
/// </summary>
internal sealed class TameLogic(TameRowRules rules, RowTests tests)
{
    private readonly Dictionary<RuleParam, int> columnOf =
        rules.Given.ToDictionary(given => given.Param, given => tests.ColumnOf(rules.Columns[given.Column]));

    private readonly Dictionary<RuleClass, Proposition> known = [];
    private readonly Dictionary<RuleParam, List<Case>> casesOf = [];

    // Those that may have other cells than one, so that a match on them is not a match on their truth; and why.
    private readonly Dictionary<RuleClass, string> shaped = [];
    private double classNumber;

    public RuleLogic Of(IReadOnlyList<string> classes)
    {
        var judge = new TameJudge(rules, classes);
        int[] columns = [.. rules.Columns.Select(tests.ColumnOf)];
        var definitions = rules.Package.Definitions().ToList();
        var reading = rules.Target is { } target ? rules.Package.Reading(target) : new HashSet<RuleClass>();
        var allows = new Proposition[classes.Count];
        for (var i = 0; i < allows.Length; i++)
        {
            var label = i;
            classNumber = rules.NumberOf(classes[label]);
            foreach (var definition in definitions.Where(each => label == 0 || reading.Contains(each.Class)))
            {
                bool Holds(Cell[] cells) => judge.Holds(definition.Class, cells, label);
                known[definition.Class] = Define(definition, cause => tests.Opaque(cause, columns, Holds));
            }

            allows[label] = Proposition.Any(rules.Package.Terminators.Select(named => known[named])).Not;
        }

        var typed = columnOf.Where(given => !given.Key.IsCalculated).ToList();
        var coded = typed.Find(given => given.Key.Values is null && tests.HasCodes(given.Value)).Key;
        return new RuleLogic([.. rules.Derived.Select(named => known[named])], allows)
        {
            Readable = Proposition.All(typed.Select(given => Readable(given.Key, given.Value))),
            WholeColumns = [.. typed.Where(given => IsWhole(given.Key, given.Value)).Select(given => given.Value)],
            Calculates = rules.Package.Calculations.Count > 0,
            Gap = coded is null ? null : $"they read the categories of '{coded.Name}' as numbers",
        };
    }

    private bool IsWhole(RuleParam param, int column) => param.IsInteger && tests.KindOf(column) == ColumnKind.Number;

    private Proposition Readable(RuleParam param, int column) =>
        param.Values is null && tests.KindOf(column) != ColumnKind.Category
            ? Proposition.True
            : tests.Where(column, cell => param.Read(cell) is not null, ParamCells.Measure, [0, .. param.Values ?? []]);

    private Proposition Define(RuleDefinition definition, Func<string, Proposition> opaque)
    {
        var parts = Array.ConvertAll(definition.Matches, Follow);
        var plain = parts.OfType<Proposition>().ToList();
        if (Array.IndexOf(parts, null) is >= 0 and var first)
        {
            var cause = CauseOf(definition.Matches[first]);
            if (!definition.IsScalar)
            {
                shaped[definition.Class] = cause;
            }

            // A scalar match that holds adds no cell to a list that has none.
            plain = definition is { IsAny: true, IsScalar: false } ? [opaque(cause)] : [.. plain, opaque(cause)];
        }

        var whole = definition.IsAny ? Proposition.Any(plain) : Proposition.All(plain);
        return whole.Depth <= Proposition.Deepest ? whole : opaque("they nest too deeply");
    }

    private string CauseOf(RuleMatch match) =>
        new[] { match.On, match.Right }.OfType<RuleOperand>().FirstOrDefault(operand => CasesOf(operand) is null) switch
        {
            { Class: { } named } => shaped[named],
            { } operand => $"they match on '{operand.Name}', which is calculated or a list",
            null when match.Right is null => $"they ask whether '{match.On.Name}' is a whole number",
            null => $"they compare '{match.On.Name}' with '{match.Right.Name}', which is of another kind",
        };

    /// <summary>Where a match holds; null if that cannot be said.</summary>
    private Proposition? Follow(RuleMatch match)
    {
        var lefts = CasesOf(match.On);
        var rights = match.Right is null ? [new(Proposition.True, 0)] : CasesOf(match.Right);
        if (lefts is null || rights is null)
        {
            return null;
        }

        var ways = lefts.SelectMany(_ => rights, (left, right) => (left, right, Holds: Follow(match, left, right)))
            .ToList();
        return ways.Exists(way => way.Holds is null)
            ? null
            : Proposition.Any(ways.Select(way => Proposition.All(way.left.Where, way.right.Where, way.Holds!)));
    }

    private Proposition? Follow(RuleMatch match, Case left, Case right)
    {
        Proposition Reads(Case given, Func<double, bool> passes, IEnumerable<double> marks) => tests.Where(
            columnOf[given.Param!],
            cell => cell.Kind != CellKind.Missing && passes(ParamCells.Measure(cell)),
            ParamCells.Measure,
            marks);
        return (left.Param, right.Param) switch
        {
            (null, null) => Proposition.Of(match.Holds(left.Number, right.Number)),
            (_, null) when match is { Right: null, Values: null } =>
                left.Param.IsInteger ? Reads(left, _ => true, []) : null,
            (_, null) => Reads(left, number => match.Holds(number, right.Number), match.Values ?? [right.Number]),
            (null, _) => Reads(right, number => match.Holds(left.Number, number), [left.Number]),
            _ when left.Param == right.Param => Reads(left, _ => match.Holds(0, 0), []),
            _ => tests.KindOf(columnOf[left.Param]) == tests.KindOf(columnOf[right.Param])
                ? RowTests.Compare(columnOf[left.Param], match.Relation, columnOf[right.Param])
                : null,
        };
    }

    /// <summary>What an operand may be, and where; null if it is calculated or a list.</summary>
    private List<Case>? CasesOf(RuleOperand operand) => operand switch
    {
        { Number: { } number } => [new(Proposition.True, number)],
        { Class: { } named } => shaped.ContainsKey(named) ? null : [new(known[named], 1), new(known[named].Not, 0)],
        { Param: { } param } when param == rules.Target => [new(Proposition.True, classNumber)],
        { Param: { } param } => columnOf.TryGetValue(param, out var column)
            ? CasesOf(param, column)
            : [new(Proposition.True, param.Default)],
        _ => null,
    };

    private List<Case> CasesOf(RuleParam param, int column)
    {
        if (!casesOf.TryGetValue(param, out var cases))
        {
            casesOf[param] = cases = tests.KindOf(column) == ColumnKind.Category
                ? [.. tests.Partition(column, cell => param.Read(cell)).Select(one => new Case(one.Where, one.Number))]
                : [new(RowTests.IsMissing(column), param.Default), new(Proposition.True, 0) { Param = param }];
        }

        return cases;
    }

    /// <summary>Somewhere an operand is a number; or, with a param, the value that its column has.</summary>
    private sealed record Case(Proposition Where, double Number)
    {
        public RuleParam? Param { get; init; }
    }
}
