using AmlDl.Tml.Storage;
using AmlDl.Tml.Syntax;

namespace AmlDl.Tml.Evaluation;

/// <summary>
/// A query that is planned when it is first needed, and again when its relations have changed in size.
/// </summary>
internal sealed class AdaptiveJoin(Func<Query> createQuery, Database database)
{
    private const int Factor = 4;
    private const int Slack = 32;

    private Query? query;
    private TupleSet[] read = [];
    private int[] plannedSizes = [];
    private Join? join;

    /// <summary>The join to run now, or null if it needs a fact of a relation that has none.</summary>
    public Join? Current()
    {
        if (query is null)
        {
            query = createQuery();
            var positive = query.Goals.OfType<Atom>().Where(atom => !atom.IsNegated);
            read = [.. positive.Select(atom => database[atom.Relation].Tuples).Distinct()];
            plannedSizes = new int[read.Length];
        }

        for (var i = 0; i < read.Length; i++)
        {
            var size = read[i].Count;
            if (size == 0)
            {
                return null;
            }

            if (Math.Max(size, plannedSizes[i]) > ((long)Factor * Math.Min(size, plannedSizes[i])) + Slack)
            {
                join = null;
            }
        }

        if (join is null)
        {
            join = Planner.Plan(query, database);
            plannedSizes = Array.ConvertAll(read, tuples => tuples.Count);
        }

        return join;
    }
}
