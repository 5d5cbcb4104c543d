using AmlDl.Core.Text;
using AmlDl.Learning.Features;
using AmlDl.Tables;

namespace AmlDl.Learning.Training;

/// <summary>
/// Finds what makes a table unfit to learn from, and what its owner should know before trusting the model.
/// </summary>
internal static class TableReview
{
    public const int MostClasses = 1000;

    private const long MostScores = 1L << 29;
    private const int MostBreachesListed = 20;

    /// <exception cref="InputException">There are no rows, or too few or too many classes.</exception>
    /// <exception cref="LimitException">There are too many rows for so many classes.</exception>
    public static void Require(Table table, Schema schema)
    {
        var place = schema.Classes.Length == 1 ? table.Locate(0) : new SourceLocation(table.Name);
        if (schema.Chain is null)
        {
            RequireClasses(schema.Target, schema.Classes, table.RowCount, place);
        }

        if ((long)schema.Classes.Length * table.RowCount > MostScores)
        {
            throw new LimitException(
                $"rows times classes are more than the limit of {Phrase.Number(MostScores)}; "
                + "learn the table in smaller parts, with --partitions",
                place);
        }
    }

    /// <exception cref="InputException">There are no rows, or too few or too many classes.</exception>
    public static void RequireClasses(string target, IReadOnlyCollection<string> names, int rows, SourceLocation place)
    {
        var classes = names.Count;
        var fault = rows == 0 ? "the table has no rows with a label, so there is nothing to learn from"
            : classes == 1 ? $"every row has the one class '{names.First()}' in '{target}'; wanted two or more"
            : HardlyRepeat(classes, rows) ? $"found {Phrase.Number(classes)} different values in '{target}', in "
                + $"{Phrase.Count(rows, "row")}; wanted classes that repeat, at most {Phrase.Number(MostClasses)} "
                + "(a measurement is learned by --task regression, without --partitions)"
            : null;
        if (fault is not null)
        {
            throw new InputException(fault, place);
        }
    }

    /// <summary>Whether there are too many different labels for them to be classes.</summary>
    public static bool HardlyRepeat(int labels, int rows) =>
        labels > MostClasses || (labels > 20 && 3L * labels > 2L * rows);

    /// <summary>The first of several parts speaks for the others, and none of them can judge the classes.</summary>
    public static IEnumerable<Diagnostic> Warnings(
        Schema schema, BoundRows rows, int[] labels, Repeats repeats, LearnOptions options) =>
    [
        .. options.Part.Count == 1 ? OnLooks(rows.Table, schema) : [],
        .. options.Part.Number == 0 ? OnCategories(rows.Table, schema) : [],
        .. options.Part.Count == 1 && schema.Chain is null ? OnClasses(schema, rows.Table, labels) : [],
        .. options is { Task: null, From: null } ? OnTask(schema, rows.Table.Name) : [],
        .. options.Part.Number == 0 ? repeats.OnConflicts(labels) : [],
        .. options is { Part.Number: 0, Group: null } ? repeats.OnCopies() : [],
        .. OnBreaches(schema, rows, labels),
    ];

    /// <param name="schema">Names the classes.</param>
    /// <param name="sizes">The number of rows of each class that has any.</param>
    /// <param name="file">The table's name.</param>
    /// <param name="lineOf">Gives the line of a class's row, or 0.</param>
    public static IEnumerable<Diagnostic> OnClasses(
        Schema schema, Dictionary<int, int> sizes, string file, Func<int, int> lineOf)
    {
        string Named(List<int> some) => $"{Phrase.Count(some.Count, "class", "classes")} "
            + $"({Phrase.List(some.Select(label => $"'{schema.Classes[label]}'"), some.Count, 5)})";
        if (sizes.Keys.Where(label => sizes[label] == 1).ToList() is [var first, ..] lone)
        {
            var message = $"found only one row for {Named(lone)}; it is learned from, but cannot be tested";
            yield return Diagnostic.Warning(message, new SourceLocation(file, lineOf(first)));
        }

        if (Enumerable.Range(0, schema.Classes.Length).Except(sizes.Keys).ToList() is [_, ..] absent)
        {
            var message = $"found no rows for {Named(absent)} of the earlier model, which will be predicted less";
            yield return Diagnostic.Warning(message, new SourceLocation(file));
        }

        var spellings = schema.Classes.Where(name => name.Length > 1).GroupBy(name => name.ToUpperInvariant());
        if (spellings.FirstOrDefault(group => group.Count() > 1)?.ToArray() is [var one, var other, ..])
        {
            var message = $"the labels '{one}' and '{other}' differ only in letter case, and are taken as two classes";
            yield return Diagnostic.Warning(message, new SourceLocation(file));
        }
    }

    /// <summary>Says which columns are left out, and what was guessed of others.</summary>
    public static IEnumerable<Diagnostic> OnLooks(Table table, Schema schema) =>
        from column in table.Columns
        let message = column.Traits.Look switch
        {
            ColumnLook.Codes => $"column '{column.Name}' holds codes, so it is read as categories; name it in "
                + "--categorical if that is right, and in --numeric if not",
            ColumnLook.Counting => $"column '{column.Name}' counts up with the rows; name it in --numeric if it is a "
                + "measurement, and in --ignore if not",
            _ => IsLeftOut(column, schema) ? $"left out {Described(column)}; --columns names the columns to use" : null,
        }
        where message is not null
        select Diagnostic.Warning(message, new SourceLocation(table.Name));

    public static InputException NothingToLearnFrom(Table table, Schema schema)
    {
        var unfit = table.Columns.Where(column => IsLeftOut(column, schema)).Select(Described).ToList();
        var reason = unfit.Count == 0
            ? $"no column besides '{schema.Target}' differs from row to row, so there is nothing to learn from"
            : $"there is nothing to learn from after leaving out {Phrase.List(unfit, unfit.Count, 5)}";
        return new InputException(reason, new SourceLocation(table.Name));
    }

    private static string Described(Column column) => column.Traits.Look == ColumnLook.FreeText
        ? $"column '{column.Name}', which holds free text, whose words are not used"
        : $"column '{column.Name}', which looks like a row id";

    private static bool IsLeftOut(Column column, Schema schema) => column.Traits.IsUnfit
        && !Array.Exists(schema.Inputs, input => input.Name.Equals(column.Name, StringComparison.OrdinalIgnoreCase));

    private static IEnumerable<Diagnostic> OnCategories(Table table, Schema schema) =>
        from column in table.Columns.OfType<CategoryColumn>()
        join input in schema.Inputs on column.Name equals input.Name
        let categories = column.Counts().Count(count => count > 0)
        where input.Kind == ColumnKind.Category && categories > input.Categories.Length
        select Diagnostic.Warning(
            $"column '{column.Name}' has {Phrase.Number(categories)} categories; the commonest "
            + $"{Phrase.Number(input.Categories.Length)} are told apart, and the others count as one",
            new SourceLocation(table.Name));

    private static IEnumerable<Diagnostic> OnTask(Schema schema, string file)
    {
        if (NumberTarget.MayBeOne(schema.Classes))
        {
            yield return Diagnostic.Warning(
                $"the {schema.Classes.Length} numbers in '{schema.Target}' are taken as classes; "
                + "give --task regression if they are a measurement, and --task classification if not",
                new SourceLocation(file));
        }
    }

    private static IEnumerable<Diagnostic> OnClasses(Schema schema, Table table, int[] labels) => OnClasses(
        schema,
        labels.CountBy(label => label).ToDictionary(),
        table.Name,
        label => table.Lines[Array.IndexOf(labels, label)]);

    private static IEnumerable<Diagnostic> OnBreaches(Schema schema, BoundRows rows, int[] labels)
    {
        var breaches = Enumerable.Range(0, rows.Count).Where(row => !rows.Allows(row, labels[row])).ToList();
        if (breaches.Count == 0)
        {
            yield break;
        }

        var judge = schema.Rules!.Value.CreateJudge(schema.Classes);
        foreach (var row in breaches.Take(MostBreachesListed))
        {
            var proof = judge.WhyNot(rows.RuleCells(row), labels[row]);
            var message = $"the label '{schema.Classes[labels[row]]}' breaks the rules: {proof}";
            yield return Diagnostic.Warning(message, rows.Table.Locate(row));
        }

        var rest = breaches.Skip(MostBreachesListed).Select(row => $"{rows.Table.Lines[row]}").ToList();
        var others = rest.Count == 0 ? "" : $"; the others are on lines {Phrase.List(rest, rest.Count, 200)}";
        yield return Diagnostic.Warning(
            $"left {Phrase.Count(breaches.Count, "row")} out of training for breaking the rules{others}",
            new SourceLocation(rows.Table.Name));
    }
}
