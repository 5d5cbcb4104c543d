using AmlDl.Language.Values;

namespace AmlDl.Language.Commands;

/// <summary>The values used with <c>N</c>, and the order between their constants.</summary>
internal sealed class NumericFields(Declarations declarations, Budget budget)
{
    private const int StepsPerValue = 800;

    private static readonly Comparer<Point> ByValue =
        Comparer<Point>.Create((x, y) => Equality.CompareNumbers(x.Number, y.Number));

    private readonly OrderedDictionary<string, SortedSet<Point>> fields = [];
    private readonly List<(SortedSet<Point> Field, Point Point)> unlinked = [];

    /// <summary>The term <c>field&gt;=number ⊙ field&lt;=number</c>.</summary>
    public Term TermOf(string name, object number, long position)
    {
        // 8 and 8.0 are one value, so they must be one pair of constants.
        number = number switch
        {
            double real when !double.IsFinite(real) => throw Value.Mismatch(number, $"a finite number for '{name}'"),
            double real when double.IsInteger(real) && Math.Abs(real) < 9e18 => (long)real,
            bool truth => truth ? 1L : 0L,
            _ => number,
        };
        budget.Spend(200);
        if (!fields.TryGetValue(name, out var field))
        {
            fields[name] = field = new SortedSet<Point>(ByValue);
        }

        if (!field.TryGetValue(new Point(number, 0, 0, 0), out var point))
        {
            budget.Spend(StepsPerValue);
            var text = Printer.Str(number, budget);
            var atLeast = declarations.DeclareConstant($"{name}>={text}").Id;
            var atMost = declarations.DeclareConstant($"{name}<={text}").Id;
            field.Add(point = new Point(number, atLeast, atMost, position));
            unlinked.Add((field, point));
        }

        int[] ids = [Math.Min(point.AtLeast, point.AtMost), Math.Max(point.AtLeast, point.AtMost)];
        return new Term(declarations.Table, ids);
    }

    /// <summary>
    /// Gives each duple between neighbouring values, with the place where the later of them was first used.
    /// </summary>
    public void ForEachStep(Action<int, int, long> step)
    {
        foreach (var field in fields.Values)
        {
            Point? previous = null;
            foreach (var point in field)
            {
                Link(previous, point, step);
                previous = point;
            }
        }
    }

    /// <summary>Gives the duples that join the values used since the last call to their neighbours.</summary>
    public void ForEachNewStep(Action<int, int, long> step)
    {
        foreach (var (field, point) in unlinked)
        {
            budget.Spend(400);
            Link(Neighbour(field, point, field.Min!), point, step);
            Link(point, Neighbour(field, point, field.Max!), step);
        }

        unlinked.Clear();
    }

    private static Point? Neighbour(SortedSet<Point> field, Point point, Point end)
    {
        var onward = ByValue.Compare(point, end) < 0
            ? field.GetViewBetween(point, end)
            : field.GetViewBetween(end, point).Reverse();
        return onward.FirstOrDefault(other => other != point);
    }

    private static void Link(Point? lower, Point? upper, Action<int, int, long> step)
    {
        if (lower is not null && upper is not null)
        {
            var position = lower.AtLeast > upper.AtLeast ? lower.Position : upper.Position;
            step(lower.AtLeast, upper.AtLeast, position);
            step(upper.AtMost, lower.AtMost, position);
        }
    }

    private sealed record Point(object Number, int AtLeast, int AtMost, long Position);
}
