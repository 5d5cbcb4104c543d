using AmlDl.Learning;
using AmlDl.Tables;

namespace AmlDl.Rules;

/// <summary>
/// What a <see cref="DupleJudge"/> says of every row, as propositions: for each constant, the rows whose closure holds
/// it. A constant is worked out after all that bring it. Those on or behind a ring of duples take a round each.
/// </summary>
internal sealed class DupleLogic(DupleRowRules rules, RowTests tests)
{
    // Rounds times duples; beyond that, the rules are left to their judge.
    private const long MostSteps = 1_000_000;

    private readonly Embedding embedding = rules.Embedding;
    private readonly int[] columns = [.. rules.Columns.Select(tests.ColumnOf)];

    private readonly ILookup<int, int[]> premises = rules.Embedding.DuplesOfSign(positive: true)
        .SelectMany(duple => rules.Embedding.Left(duple).ToArray(), (duple, constant) => (duple, constant))
        .ToLookup(each => each.constant, each => rules.Embedding.Right(each.duple).ToArray());

    public RuleLogic Of(IReadOnlyList<string> classes)
    {
        var (ordered, ringed) = Order();
        if ((long)ringed.Count * embedding.DupleCount * classes.Count <= MostSteps)
        {
            var (met, denied) = (RowsWhere(truth: true), RowsWhere(truth: false));
            Proposition[] Close(Cell label) => this.Close(WithClass(met, label, truth: true), ordered, ringed);
            var plain = Close(Cell.Missing);
            var allows = classes.Select(Cell.OfPlain)
                .Select(label => Allows(Close(label), WithClass(denied, label, truth: false)));
            var coded = rules.Conditions.FirstOrDefault(test => test is { IsOrder: true } && IsOfCategories(test));
            var logic = new RuleLogic([.. rules.Derived.Select(constant => plain[constant])], [.. allows])
            {
                Gap = coded is null ? null : $"they read the categories of '{rules.Columns[coded.Column]}' as numbers",
            };
            if (logic.All.All(part => part.Depth <= Proposition.Deepest))
            {
                return logic;
            }
        }

        return tests.ByJudge("their chains of duples are too long", rules, classes);
    }

    private bool IsOfCategories(CellCondition test) =>
        test.Column < columns.Length && tests.KindOf(columns[test.Column]) == ColumnKind.Category;

    /// <summary>For each constant that tests a column, the rows in which the test has this answer.</summary>
    private Proposition[] RowsWhere(bool truth)
    {
        Proposition Where(CellCondition test) => tests.Where(
            columns[test.Column],
            cell => test.Holds(cell) == truth,
            cell => cell.Number,
            test.Mark is { } at ? [at] : []);
        Proposition Of(CellCondition? test, int constant) => test is not null && test.Column < columns.Length
            ? Where(test)
            : Proposition.Of(!truth && embedding.NameOf(constant) == DupleRowRules.Conflict);
        return [.. rules.Conditions.Select(Of)];
    }

    private Proposition[] WithClass(Proposition[] rows, Cell label, bool truth) =>
    [
        .. rows.Select((others, constant) => rules.IsAboutClass(constant)
            ? Proposition.Of(rules.Conditions[constant]!.Holds(label) == truth)
            : others),
    ];

    private Proposition[] Close(Proposition[] term, List<int> ordered, List<int> ringed)
    {
        Proposition[] closure = [.. term];
        foreach (var constant in ordered.Concat(ringed.SelectMany(_ => ringed)))
        {
            var brought = premises[constant].Select(right => Proposition.All(right.Select(other => closure[other])));
            closure[constant] = Proposition.Any(brought.Prepend(term[constant]));
        }

        return closure;
    }

    private Proposition Allows(Proposition[] closure, Proposition[] denied)
    {
        var excluded = rules.Exclusions.Select(duple => (int[])[.. embedding.Left(duple), .. embedding.Right(duple)])
            .Select(sides => Proposition.All(sides.Select(constant => closure[constant])));
        var contradicted = Enumerable.Range(0, closure.Length)
            .Where(premises.Contains)
            .Select(constant => Proposition.All(closure[constant], denied[constant]));
        return Proposition.Any(contradicted.Concat(excluded)).Not;
    }

    /// <summary>The constants that can follow all that bring them, in such an order; and the others.</summary>
    private (List<int> Ordered, List<int> Ringed) Order()
    {
        var constants = Enumerable.Range(0, embedding.ConstantCount).ToList();
        var needs = constants.ConvertAll(constant => premises[constant].SelectMany(right => right).ToHashSet());
        var users = constants.SelectMany(constant => needs[constant], (user, needed) => (user, needed))
            .ToLookup(each => each.needed, each => each.user);
        var ordered = constants.FindAll(constant => needs[constant].Count == 0);
        for (var next = 0; next < ordered.Count; next++)
        {
            foreach (var user in users[ordered[next]])
            {
                if (needs[user].Remove(ordered[next]) && needs[user].Count == 0)
                {
                    ordered.Add(user);
                }
            }
        }

        return (ordered, constants.FindAll(constant => needs[constant].Count > 0));
    }
}
