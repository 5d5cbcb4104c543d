using AmlDl.Core.Text;
using AmlDl.Tame.Rules;

namespace AmlDl.Tame.Packages;

/// <summary>Puts each classification after those that it reads, and settles its rank on the way.</summary>
internal static class EvaluationOrder
{
    /// <exception cref="InputException">Classifications read each other in a cycle.</exception>
    public static List<Classification> Of(IEnumerable<Classification> classes)
    {
        var order = new List<Classification>();
        var isPlaced = new Dictionary<Classification, bool>();

        // Chains of classifications may be longer than the call stack allows.
        var path = new Stack<(Classification Reader, Queue<(Classification Read, Match By)> Unvisited)>();
        foreach (var start in classes.Where(start => isPlaced.TryAdd(start, false)))
        {
            path.Push((start, ReadBy(start)));
            while (path.TryPeek(out var top))
            {
                if (!top.Unvisited.TryDequeue(out var next))
                {
                    path.Pop();
                    isPlaced[top.Reader] = true;
                    Append(order, top.Reader);
                }
                else if (isPlaced.TryAdd(next.Read, false))
                {
                    path.Push((next.Read, ReadBy(next.Read)));
                }
                else if (!isPlaced[next.Read])
                {
                    throw Cycle(path.Select(step => step.Reader).Reverse(), next.Read, next.By);
                }
            }
        }

        return order;
    }

    private static Queue<(Classification Read, Match By)> ReadBy(Classification reader) =>
        new(reader.Matches.SelectMany(match => match.Operands.OfType<Classification>().Select(read => (read, match))));

    private static void Append(List<Classification> order, Classification next)
    {
        next.Index = order.Count;
        next.Rank = Math.Min(next.CollapsesTo ?? 2, next.Matches.Select(match => match.Rank).DefaultIfEmpty().Max());
        order.Add(next);
    }

    private static InputException Cycle(IEnumerable<Classification> path, Classification first, Match closing)
    {
        var titles = path.SkipWhile(step => step != first).Append(first)
            .Where(step => !step.IsGroup).Select(step => step.Title).ToList();
        var cycle = Phrase.List(titles, titles.Count, 12, " -> ");
        return closing.Place.Error($"classifications read each other in a cycle: {cycle}");
    }
}
