using AmlDl.Learning.Features;
using AmlDl.Tables;

namespace AmlDl.Learning.Training;

/// <summary>
/// The columns in which the score may only rise, or only fall. It then does so in every atom: each condition on such a
/// column has one bound, on the side that fits the sign of the atom's weight.
/// </summary>
internal static class Directions
{
    /// <summary>For each input, 1 if it is increasing, -1 if decreasing, and otherwise 0.</summary>
    /// <exception cref="InputException">A column cannot have a direction, or an earlier model breaks it.</exception>
    public static int[] Of(Table table, Classifier start, LearnOptions options)
    {
        var schema = start.Schema;
        var index = new ColumnIndex(start.InputNames);
        var directions = new int[schema.Inputs.Length];
        foreach (var (names, direction) in new[] { (options.Increasing, 1), (options.Decreasing, -1) })
        {
            foreach (var column in index.RequireAll(names, new SourceLocation(table.Name)))
            {
                var input = schema.Inputs[column];
                RequireOrder(table, input);
                var fault = directions[column] == -direction ? "it is named as both increasing and decreasing"
                    : schema.Classes.Length > 2
                        ? $"'{schema.Target}' has {schema.Classes.Length} classes; wanted two, or a number"
                    : schema.Rules?.Value.Columns.Contains(input.Name, StringComparer.OrdinalIgnoreCase) == true
                        ? "the rules read it, and they may go either way"
                    : new ClassifierOutline(start).DirectionOf(column) is { } earlier && earlier != direction
                        ? "the atoms of the earlier model do not keep to it"
                    : null;
                directions[column] = fault is null ? direction : throw new InputException(
                    $"column '{input.Name}' cannot have a direction: {fault}", new SourceLocation(table.Name));
            }
        }

        return directions;
    }

    private static void RequireOrder(Table table, Input input)
    {
        if (input.Kind != ColumnKind.Category)
        {
            return;
        }

        var cells = input.IsDerived ? [] : Enumerable.Range(0, table.RowCount).Select(table.Column(input.Name).CellAt);
        var (row, cell) = cells.Index().Where(each => each.Item.Kind != CellKind.Missing)
            .OrderBy(each => each.Item.Kind != CellKind.Text)
            .FirstOrDefault();
        var example = cell.Kind == CellKind.Missing ? "" : $", such as '{cell}'";
        throw new InputException(
            $"column '{input.Name}' holds categories{example}, which have no order; a direction needs numbers or dates",
            table.Locate(row));
    }
}
