using AmlDl.Core.Ordering;
using AmlDl.Learning.Features;
using AmlDl.Tables;

namespace AmlDl.Learning;

/// <summary>Turns what rules ask of a cell into the conditions that atoms are made of.</summary>
internal sealed class RowTests
{
    // Stands for every category that is not listed. No cell has this text, since cells are trimmed.
    private static readonly Cell Stranger = Cell.OfText(" \0");

    private readonly Input[] inputs;
    private readonly ColumnIndex index;

    public RowTests(Schema schema)
    {
        inputs = schema.Inputs;
        index = new ColumnIndex([.. inputs.Select(input => input.Name)]);
    }

    /// <summary>The position of a column of the model.</summary>
    /// <exception cref="InputException">The model has no such column.</exception>
    public int ColumnOf(string name) => index.Require(name, new SourceLocation("the model"));

    public ColumnKind KindOf(int column) => inputs[column].Kind;

    /// <summary>Whether a column has categories that are numbers, so that a new one would mean something too.</summary>
    public bool HasCodes(int column) =>
        Array.Exists(inputs[column].Categories, name => Cell.OfCategory(name).Kind == CellKind.Number);

    /// <summary>Each number that the listed categories or the missing cell of a column read as, and where.</summary>
    public IEnumerable<(double Number, Proposition Where)> Partition(int column, Func<Cell, double?> read) =>
        from each in inputs[column].Categories.Select(Cell.OfCategory).Append(Cell.Missing).Index()
        let number = read(each.Item)
        where number is not null
        group each by number.Value into alike
        let categories = alike.Where(each => each.Item.Kind != CellKind.Missing).Select(each => each.Index).ToList()
        select (alike.Key, Proposition.Any(
            categories is [] ? Proposition.False : Proposition.Of(Condition.IsAmong(column, categories)),
            categories.Count < alike.Count() ? IsMissing(column) : Proposition.False));

    public static Proposition IsMissing(int column) => Proposition.Of(Condition.IsPresent(new(column)).Opposite);

    /// <summary>Where the cell of a column passes.</summary>
    /// <param name="column">The column.</param>
    /// <param name="passes">The test.</param>
    /// <param name="measure">For an ordered column: a number of the cell that never falls as the cell rises.</param>
    /// <param name="marks">The test depends only on how the measure compares with these.</param>
    public Proposition Where(int column, Func<Cell, bool> passes, Func<Cell, double> measure, IEnumerable<double> marks)
    {
        var present = inputs[column].Kind == ColumnKind.Category
            ? AmongCategories(column, passes)
            : WithinRanges(column, passes, measure, marks);
        return passes(Cell.Missing) ? Proposition.Any(IsMissing(column), present) : present;
    }

    /// <summary>Where two ordered columns both have a value, and these compare so.</summary>
    public static Proposition Compare(int left, Relation relation, int right) => relation == Relation.Unequal
        ? Proposition.Any(Compare(left, Relation.Less, right), Compare(left, Relation.Greater, right))
        : Proposition.Of(Condition.Compares(new Feature(left, right, -1), relation, 0));

    /// <summary>A proposition that is known only row by row, from the cells of some columns.</summary>
    public Proposition Opaque(string cause, int[] columns, Func<Cell[], bool> decide) => new Proposition.Opaque(
        cause, columns, values => decide([.. columns.Select((column, i) => inputs[column].CellOf(values[i]))]));

    /// <summary>The logic of rules that are known only by their judge.</summary>
    public RuleLogic ByJudge(string cause, IRowRules rules, IReadOnlyList<string> classes)
    {
        int[] columns = [.. rules.Columns.Select(ColumnOf)];
        var judge = rules.CreateJudge(classes);
        bool[] Judge(Cell[] cells)
        {
            var answers = new bool[rules.Features.Count + classes.Count];
            answers.AsSpan(rules.Features.Count).Fill(true);
            judge.Judge(cells, answers.AsSpan(0, rules.Features.Count), answers.AsSpan(rules.Features.Count));
            return answers;
        }

        var all = Enumerable.Range(0, rules.Features.Count + classes.Count)
            .Select(i => Opaque(cause, columns, cells => Judge(cells)[i]))
            .ToArray();
        return new RuleLogic(all[..rules.Features.Count], all[rules.Features.Count..]);
    }

    private Proposition AmongCategories(int column, Func<Cell, bool> passes)
    {
        var (names, othersPass) = (inputs[column].Categories, passes(Stranger));
        bool IsUnlike(int category) => passes(Cell.OfCategory(names[category])) != othersPass;
        int[] unlike = [.. Enumerable.Range(0, names.Length).Where(IsUnlike)];
        var isUnlike = unlike is [] ? Proposition.False : Proposition.Of(Condition.IsAmong(column, unlike));
        return othersPass ? Proposition.All(IsMissing(column).Not, isUnlike.Not) : isUnlike;
    }

    private Proposition WithinRanges(
        int column, Func<Cell, bool> passes, Func<Cell, double> measure, IEnumerable<double> marks)
    {
        Cell CellOf(double value) => inputs[column].CellOf(value);
        var cuts =
            from mark in marks
            from relation in (Relation[])[Relation.Less, Relation.AtMost]
            select Doubles.LastThat(value => relation.Holds(measure(CellOf(value)), mark), mark);
        var ranges = new Stack<Condition>();
        var low = double.NegativeInfinity;
        foreach (var high in cuts.Where(double.IsFinite).Append(double.MaxValue).Distinct().Order())
        {
            if (passes(CellOf(high)))
            {
                var start = ranges.TryPeek(out var last) && last.High == low ? ranges.Pop().Low : low;
                var end = high == double.MaxValue ? double.PositiveInfinity : high;
                ranges.Push(new Condition(new Feature(column), start, end, Negated: false));
            }

            low = high;
        }

        return Proposition.Any(ranges.Reverse().Select(Proposition.Of));
    }
}
