using AmlDl.Tables;

namespace AmlDl.Learning;

/// <summary>A witness in words.</summary>
internal static class WitnessText
{
    /// <summary>A cell as a table spells it; null if it is missing.</summary>
    public static string? TextOf(object? cell) => cell is double number ? $"{Cell.OfNumber(number)}" : (string?)cell;

    /// <summary>"age = 17" for each cell; or beside another row, for those that differ.</summary>
    public static List<string> CellsOf(WitnessRow row, WitnessRow? unlike) =>
    [
        .. from cell in row.Cells
           where unlike is null || !Equals(unlike.Cells[cell.Key], cell.Value)
           select TextOf(cell.Value) is { } text ? $"{cell.Key} = {text}" : $"{cell.Key} is missing",
    ];

    /// <summary>The number; or the class, and its score if there are two.</summary>
    public static string OutcomeOf(WitnessRow row)
    {
        var (label, score) = (row.Prediction.Label ?? "no class", Cell.OfNumber(row.ShownScore));
        return !double.IsNaN(row.Prediction.Value) ? $"{score}"
            : double.IsNaN(row.Score) ? label
            : $"{label}, score {score}";
    }
}
