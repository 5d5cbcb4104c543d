using AmlDl.Core.Bits;

namespace AmlDl.Core.Models.Crossing;

/// <summary>
/// Chooses the duple that full crossing takes next. The result does not depend on the order, but the size of the models
/// on the way does. An atom that breaks a duple becomes up to one atom for each owner of a right constant, so it takes
/// the duple with the fewest such owners, and then the fewest atoms to replace, judged on a sample. Taking the fewest
/// unions instead puts off the duples that shrink the model, and can cost a thousand times as much.
/// </summary>
internal sealed class CrossingOrder(Embedding positives)
{
    private const int SampledAtoms = 2048;
    private const int SampledDuples = 1024;

    private readonly List<int> pending = [.. Enumerable.Range(0, positives.DupleCount)];
    private readonly BitMatrix holders = new(positives.ConstantCount, SampledAtoms);
    private readonly BitMatrix owners = new(positives.ConstantCount, SampledAtoms);

    public int PendingCount => pending.Count;

    public int? TakeCheapest(BitMatrix atoms, int width)
    {
        var stride = (atoms.Count + SampledAtoms - 1) / SampledAtoms;
        holders.Clear();
        owners.Clear();
        for (var atom = 0; atom < atoms.Count; atom += stride)
        {
            holders.AddToRows(atoms[atom][..width], atom / stride);
            owners.AddToRows(atoms[atom][width..], atom / stride);
        }

        Span<ulong> set = stackalloc ulong[holders.Width];
        var cheapest = -1;
        var lowestCost = long.MaxValue;
        for (var i = 0; i < Math.Min(pending.Count, SampledDuples) && lowestCost > 0; i++)
        {
            holders.Separating(positives.Left(pending[i]), positives.Right(pending[i]), set);
            var breaking = set.CountBits();
            owners.Union(positives.Right(pending[i]), set);
            var cost = breaking == 0 ? 0 : (set.CountBits() * (SampledAtoms + 1L)) + breaking;
            if (cost < lowestCost)
            {
                cheapest = i;
                lowestCost = cost;
            }
        }

        if (cheapest < 0)
        {
            return null;
        }

        var duple = pending[cheapest];
        pending[cheapest] = pending[^1];
        pending.RemoveAt(pending.Count - 1);
        return duple;
    }
}
