namespace AmlDl.Core.Solving;

/// <summary>
/// The pairs that wait for a decision, as a heap with the one most involved in recent conflicts on top. Ties go to the
/// earlier pair, so an easy problem gets the solution that a reader would expect.
/// </summary>
internal sealed class PickOrder(int pairCount)
{
    private const double Growth = 1.05;
    private const double Huge = 1e100;

    private readonly double[] activity = new double[pairCount];
    private readonly int[] heap = new int[pairCount + 1];

    // A pair's place in the heap, from 1; or 0 when it is not there.
    private readonly int[] places = new int[pairCount];
    private double reward = 1;
    private int count;

    public void Clear()
    {
        for (; count > 0; count--)
        {
            places[heap[count]] = 0;
        }
    }

    public void Add(int pair)
    {
        if (places[pair] == 0)
        {
            MoveUp(pair, ++count);
        }
    }

    public bool TryTake(out int pair)
    {
        pair = count == 0 ? -1 : heap[1];
        if (count == 0)
        {
            return false;
        }

        MoveDownFromTop(heap[count--]);
        places[pair] = 0;
        return true;
    }

    public void Reward(int pair)
    {
        activity[pair] += reward;
        if (places[pair] != 0)
        {
            MoveUp(pair, places[pair]);
        }
    }

    /// <summary>Makes past conflicts count for less than future ones.</summary>
    public void Age()
    {
        reward *= Growth;
        if (reward > Huge)
        {
            reward /= Huge;
            for (var pair = 0; pair < activity.Length; pair++)
            {
                activity[pair] /= Huge;
            }
        }
    }

    private bool Precedes(int a, int b) => activity[a] > activity[b] || (activity[a] == activity[b] && a < b);

    private void MoveUp(int pair, int place)
    {
        for (; place > 1 && Precedes(pair, heap[place / 2]); place /= 2)
        {
            Put(heap[place / 2], place);
        }

        Put(pair, place);
    }

    private void MoveDownFromTop(int pair)
    {
        var place = 1;
        for (var child = 2; child <= count; child = 2 * place)
        {
            child += child < count && Precedes(heap[child + 1], heap[child]) ? 1 : 0;
            if (!Precedes(heap[child], pair))
            {
                break;
            }

            Put(heap[child], place);
            place = child;
        }

        Put(pair, place);
    }

    private void Put(int pair, int place)
    {
        heap[place] = pair;
        places[pair] = place;
    }
}
