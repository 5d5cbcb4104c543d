using AmlDl.Tables;
using AmlDl.Tame;

namespace AmlDl.Rules;

/// <summary>Reads a table's cells as the numbers of a param.</summary>
internal static class ParamCells
{
    /// <summary>The cell's number, or null if it is not of the param's type. An empty cell is the default.</summary>
    public static double? Read(this RuleParam param, Cell cell)
    {
        if (cell.Kind == CellKind.Missing)
        {
            return param.Default;
        }

        var number = cell.Kind == CellKind.Text ? param.NumberOf(cell.Text!) : Measure(cell);
        return number is { } known && param.Accepts(known) ? known : null;
    }

    /// <summary>
    /// The number of a cell that is not text: for a date its Unix seconds, and for a time its seconds.
    /// </summary>
    public static double Measure(Cell cell) => cell.Kind switch
    {
        CellKind.Time => Math.Round(cell.Number * Cell.SecondsPerDay, 6),
        CellKind.Date or CellKind.Month => Math.Round((cell.Number - Cell.UnixEpochInDays) * Cell.SecondsPerDay),
        _ => cell.Number,
    };

    /// <summary>Says why <see cref="Read"/> refused a cell.</summary>
    public static string Complaint(this RuleParam param, Cell cell, string column) =>
        $"found '{cell}' in column '{column}', wanted {param.WantedFor(cell.ToString())}";
}
