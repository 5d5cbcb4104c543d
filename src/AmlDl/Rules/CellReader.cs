using AmlDl.Core.Text;
using AmlDl.Learning.Tables.Cells;
using AmlDl.Tame.Rules;

namespace AmlDl.Rules;

/// <summary>
/// Reads a table's cells as the numbers of one param. Tables spell items more freely than packages do.
/// </summary>
internal sealed class CellReader
{
    private const double UnixEpochInDays = 25_569;
    private const double SecondsPerDay = 86_400;

    private readonly RuleSet rules;
    private readonly Dictionary<string, double> exact = [];

    // Null where a spelling would fit items of different values.
    private readonly Dictionary<string, double?> loose = new(StringComparer.OrdinalIgnoreCase);

    public CellReader(RuleSet rules, Input input)
    {
        this.rules = rules;
        Input = input;
        var items = input.Type.Items;
        foreach (var item in items)
        {
            exact.TryAdd(item.Name, item.Number);
        }

        // Earlier kinds of spelling win: the name, the description, and STATE_OH as OH.
        AddSpellings(items.Select(item => (item.Name, item.Number)));
        AddSpellings(items.Select(item => (item.Description ?? item.Name, item.Number)));
        AddSpellings(items.Select(item => (item.Name[(item.Name.IndexOf('_') + 1)..], item.Number)));
        AddSpellings([("true", 1), ("yes", 1), ("y", 1), ("false", 0), ("no", 0), ("n", 0)]);
    }

    public Input Input { get; }

    /// <summary>
    /// The cell's number, or null if it is no value of the param's type. An empty cell is the default.
    /// </summary>
    public double? Read(Cell cell)
    {
        var number = cell.Kind switch
        {
            CellKind.Missing => Input.Default,
            CellKind.Number => cell.Number,
            CellKind.Date => Math.Round((cell.Number - UnixEpochInDays) * SecondsPerDay),
            _ => Named(cell.Text!),
        };
        return cell.Kind == CellKind.Missing || (number is { } known && Input.Type.Contains(known)) ? number : null;
    }

    /// <summary>Says why <see cref="Read"/> refused a cell.</summary>
    public string Complaint(Cell cell, string column) =>
        $"found '{cell}' in column '{column}', wanted {Input.Type.Wanted}"
        + Spelling.Suggestion(cell.ToString(), exact.Keys);

    private static string Tidy(string text) => text.Replace(' ', '_').Replace('-', '_');

    private void AddSpellings(IEnumerable<(string Text, double Number)> spellings)
    {
        foreach (var alike in spellings.GroupBy(spelling => Tidy(spelling.Text), loose.Comparer))
        {
            var numbers = alike.Select(spelling => spelling.Number).Distinct().ToList();
            loose.TryAdd(alike.Key, numbers is [var only] ? only : null);
        }
    }

    private double? Named(string text) => exact.TryGetValue(text, out var number)
        ? number
        : loose.GetValueOrDefault(Tidy(text))
            ?? (rules.Operands.GetValueOrDefault(text) is Constant { Rank: 0 } constant ? constant.Number : null);
}
