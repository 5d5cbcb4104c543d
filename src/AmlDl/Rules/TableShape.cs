using AmlDl.Learning.Tables.Cells;

namespace AmlDl.Rules;

/// <summary>What rules are bound to: a table's columns, the one that holds the class, and the classes.</summary>
internal sealed record TableShape(IReadOnlyList<string> Columns, string Target, IReadOnlyList<string> Classes)
{
    /// <summary>The names of the columns, the target's too.</summary>
    public IReadOnlyList<string> AllNames => [.. Columns.Append(Target).Distinct()];

    /// <summary>A class, or a value written in a rule, as the cell that would hold it.</summary>
    public static Cell CellOf(string text) =>
        NumberText.TryParsePlain(text, out var number) ? Cell.OfNumber(number)
        : text is [_, _, _, _, '-', ..] && DateText.TryParse(text, dayFirst: false, out var days) ? Cell.OfDate(days)
        : Cell.OfText(text);
}
