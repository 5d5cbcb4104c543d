using AmlDl.Core.Ordering;
using AmlDl.Tables;

namespace AmlDl.Rules;

/// <summary>A constant whose name is a test of a column, such as <c>age&gt;=65</c> or <c>state=OH</c>.</summary>
/// <param name="Column">The column's position.</param>
/// <param name="Relation">The comparison.</param>
/// <param name="Value">What the cell is compared with.</param>
internal sealed record CellCondition(int Column, Relation Relation, Cell Value)
{
    private static readonly (string Symbol, Relation Relation)[] Symbols =
    [
        (">=", Relation.AtLeast), ("<=", Relation.AtMost), ("!=", Relation.Unequal), ("==", Relation.Equal),
        ("=", Relation.Equal), (">", Relation.Greater), ("<", Relation.Less),
    ];

    public bool IsOrder => Relation is not (Relation.Equal or Relation.Unequal);

    /// <summary>The number that cells are compared with, if the value is or spells one.</summary>
    public double? Mark => NumberOf(Value);

    /// <summary>The texts that equal the value.</summary>
    public IEnumerable<string> Words => Mark switch
    {
        1 => ["1", "true", "yes", "y"],
        0 => ["0", "false", "no", "n"],
        _ => [Value.ToString()],
    };

    /// <summary>
    /// Each way to read a name as a column, a comparison and a value. A column's name may hold a symbol.
    /// </summary>
    public static IEnumerable<(string Column, Relation Relation, string Value)> Readings(string name)
    {
        for (var at = 1; at < name.Length; at++)
        {
            var (symbol, relation) = Array.Find(Symbols, known => name.AsSpan(at).StartsWith(known.Symbol));
            if (symbol is not null)
            {
                yield return (name[..at].Trim(), relation, name[(at + symbol.Length)..].Trim());
                at += symbol.Length - 1;
            }
        }
    }

    /// <summary>The test that a name spells, or null. A column's name alone says that its cell is yes.</summary>
    public static CellCondition? Parse(string name, ColumnIndex columns) =>
        Readings(name).Append((Column: name, Relation: Relation.Equal, Value: "true"))
            .Select(read => new CellCondition(columns.Find(read.Column), read.Relation, Cell.OfPlain(read.Value)))
            .FirstOrDefault(condition => condition.Column >= 0);

    /// <summary>Null where the cell is empty, or is text and so has no order.</summary>
    public bool? Holds(Cell cell)
    {
        if (cell.Kind == CellKind.Missing)
        {
            return null;
        }

        if (NumberOf(cell) is { } left && Mark is { } right)
        {
            return Relation.Holds(left, right);
        }

        var isSame = string.Equals(cell.Text, Value.Text, StringComparison.OrdinalIgnoreCase);
        return IsOrder ? null : isSame == (Relation == Relation.Equal);
    }

    private static double? NumberOf(Cell cell) => cell.Text?.ToUpperInvariant() switch
    {
        null => cell.Number,
        "TRUE" or "YES" or "Y" => 1,
        "FALSE" or "NO" or "N" => 0,
        _ => Cell.OfTimeOrMonth(cell.Text!)?.Number,
    };
}
