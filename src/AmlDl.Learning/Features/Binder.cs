using AmlDl.Core.Text;
using AmlDl.Tables;

namespace AmlDl.Learning.Features;

/// <summary>
/// Matches tables to a schema by the names of their columns, and counts the cells that it has no place for.
/// </summary>
internal sealed class Binder(Schema schema)
{
    private readonly Tally[] unknown = Array.ConvertAll(schema.Inputs, _ => new Tally());
    private readonly Tally contradicted = new();
    private string file = "";

    /// <summary>Warnings on all the tables bound so far, which are taken to be parts of one file.</summary>
    public IEnumerable<Diagnostic> Warnings => schema.Inputs
        .SelectMany((input, i) => input.Kind != ColumnKind.Category
            ? NumberColumn.WarnOfStrays(unknown[i], file, input.Name, input.Kind)
            : unknown[i].Warn(file, count => $"column '{input.Name}' has {Phrase.Count(count, "cell")} with a category "
                + $"that the model has not seen, such as '{unknown[i].Example}'; it equals none that the model knows"))
        .Concat(contradicted.Warn(file, count => $"the rules allow no class for {Phrase.Count(count, "row")}"));

    /// <exception cref="InputException">The table lacks a column.</exception>
    public BoundRows Bind(Table table)
    {
        file = table.Name;
        ImageShape.RequireSame(table.Image, schema.Image, file);
        var index = new ColumnIndex(table.ColumnNames);
        Column Named(string name) => table.Columns[index.Require(name, new SourceLocation(file))];
        var ruleColumns = schema.Rules?.Value.Columns.Select(Named).ToArray() ?? [];
        var rows = new BoundRows(table, new NumberColumn[schema.Inputs.Length], ruleColumns, null);
        var derived = new Dictionary<string, byte[]>();
        if (schema.Rules is not null)
        {
            rows = rows with { Allowed = Judge(rows, schema.Rules.Value, derived) };
        }

        foreach (var (i, input) in schema.Inputs.Index())
        {
            rows.Columns[i] = input.IsDerived
                ? new NumberColumn(input.Name, derived.GetValueOrDefault(input.Name) ?? throw NotDerived(input))
                : Convert(Named(input.Name), input, table.Lines, unknown[i]);
        }

        return rows;
    }

    private static InputException NotDerived(Input input) =>
        new($"the model is damaged: it reads '{input.Name}' from its rules, which do not give it");

    /// <summary>A table that was read without the model in mind has 1234 for 01234, and 06:00 for 6:00 AM.</summary>
    private static double? OnlyCategoryWithValue(string plain, ColumnKind kind, Input input)
    {
        double? NumberOf(string name) => Cell.NumberOf(name, kind, ReadingEdition.Second);
        var value = NumberOf(plain);
        var same = input.Categories.Index().Where(category => NumberOf(category.Item) == value).Take(2).ToList();
        return value is not null && same is [var only] ? only.Index : null;
    }

    private NumberColumn Convert(Column column, Input input, int[] lines, Tally strays)
    {
        if (column is NumberColumn numbers && input.Kind != ColumnKind.Category)
        {
            return numbers;
        }

        var categories = (column as CategoryColumn)?.WithMarksAsIn(input.Categories)
            ?? CategoryColumn.Of((NumberColumn)column);
        var index = schema.IndexOf(input.Categories);
        double? ValueOf(string text) => input.Kind != ColumnKind.Category
            ? Cell.NumberOf(text, input.Kind, schema.Reading.Edition)
            : index.Find(text) is >= 0 and var found ? found
            : column is NumberColumn ? OnlyCategoryWithValue(text, column.Kind, input)
            : null;
        var valueOfCode = categories.Categories.Select(ValueOf).ToArray();
        var stranger = input.Kind == ColumnKind.Category ? input.Categories.Length : double.NaN;
        var values = new double[lines.Length];
        foreach (var (row, code) in categories.Codes.Index())
        {
            values[row] = code < 0 ? double.NaN : valueOfCode[code] ?? stranger;
            if (code >= 0 && valueOfCode[code] is null)
            {
                strays.Add(lines[row], 1, categories.Categories[code]);
            }
        }

        return new NumberColumn(input.Name, values);
    }

    private bool[][] Judge(BoundRows rows, IRowRules rules, Dictionary<string, byte[]> derived)
    {
        var judge = rules.CreateJudge(schema.Classes);
        var columns = rules.Features.Select(name => derived[name] = new byte[rows.Count]).ToArray();
        var features = new bool[columns.Length];
        var allowed = new bool[rows.Count][];
        for (var row = 0; row < rows.Count; row++)
        {
            allowed[row] = Array.ConvertAll(schema.Classes, _ => true);
            try
            {
                judge.Judge(rows.RuleCells(row), features, allowed[row]);
            }
            catch (InputException failure) when (failure.Diagnostics[0].Location is null)
            {
                throw new InputException(failure.Diagnostics[0].Message, rows.Table.Locate(row), failure);
            }

            for (var i = 0; i < columns.Length; i++)
            {
                columns[i][row] = features[i] ? (byte)1 : (byte)0;
            }

            if (!allowed[row].Contains(true))
            {
                contradicted.Add(rows.Table.Lines[row]);
            }
        }

        return allowed;
    }
}
