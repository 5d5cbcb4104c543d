using System.Runtime.CompilerServices;
using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Solving;

/// <summary>
/// The variables that wait for a decision, as a heap with the one most involved in recent conflicts on top. Ties go to
/// the earlier one, so an easy problem gets the solution that a reader would expect.
/// </summary>
/// <param name="pickCount">The variables that may be decided, which come before all others.</param>
internal sealed class PickOrder(int pickCount)
{
    private const double Growth = 1.025;
    private const double Huge = 1e100;
    private const int Unwanted = 0;
    private const int Waiting = -1;

    private readonly double[] activity = new double[pickCount];
    private readonly int[] heap = new int[pickCount + 2];

    // A pick's place in the heap, from 1; or that it waits to be put back, or is not wanted in this search.
    private readonly int[] places = new int[pickCount];
    private readonly List<int> wanted = [];
    private int[] deputies = [];
    private bool wantsAll;
    private double reward = 1;
    private int count;

    /// <summary>Lets a pick take the credit for a later variable that follows from it.</summary>
    public void SetDeputy(int variable, int pick)
    {
        SetList.Grow(ref deputies, variable - pickCount + 1L);
        deputies[variable - pickCount] = pick + 1;
    }

    /// <summary>Limits decisions to some picks; or with null, lifts that. It costs what changes.</summary>
    public void Want(IEnumerable<int>? picks)
    {
        if (picks is null && wantsAll)
        {
            return;
        }

        wanted.ForEach(pick => places[pick] = Unwanted);
        wanted.Clear();
        (count, wantsAll) = (0, picks is null);
        foreach (var pick in picks ?? Enumerable.Range(0, pickCount))
        {
            if (places[pick] == Unwanted)
            {
                MoveUp(pick, ++count);
                wanted.Add(pick);
            }
        }
    }

    /// <summary>Puts back a pick that has lost its value.</summary>
    public void Restore(int pick)
    {
        if (places[pick] == Waiting)
        {
            MoveUp(pick, ++count);
        }
    }

    /// <summary>The best pick without a value, or -1.</summary>
    public int Best(Trail trail)
    {
        while (count > 0 && !trail.IsOpen(Literal.Of(heap[1], true)))
        {
            var taken = heap[1];
            MoveDownFromTop(heap[count--]);
            places[taken] = Waiting;
        }

        return count > 0 ? heap[1] : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Precedes(int a, int b) => activity[a] > activity[b] || (activity[a] == activity[b] && a < b);

    public void Reward(int variable)
    {
        var pick = variable < pickCount ? variable
            : variable - pickCount < deputies.Length ? deputies[variable - pickCount] - 1
            : -1;
        if (pick >= 0)
        {
            activity[pick] += reward;
            if (places[pick] > 0)
            {
                MoveUp(pick, places[pick]);
            }
        }
    }

    /// <summary>Makes past conflicts count for less than future ones.</summary>
    public void Age()
    {
        reward *= Growth;
        if (reward > Huge)
        {
            reward /= Huge;
            for (var pick = 0; pick < activity.Length; pick++)
            {
                activity[pick] /= Huge;
            }
        }
    }

    private void MoveUp(int pick, int place)
    {
        for (; place > 1 && Precedes(pick, heap[place >> 1]); place >>= 1)
        {
            Put(heap[place >> 1], place);
        }

        Put(pick, place);
    }

    private void MoveDownFromTop(int pick)
    {
        var place = 1;
        for (var child = 2; child <= count; child = 2 * place)
        {
            child += child < count && Precedes(heap[child + 1], heap[child]) ? 1 : 0;
            if (!Precedes(heap[child], pick))
            {
                break;
            }

            Put(heap[child], place);
            place = child;
        }

        Put(pick, place);
    }

    private void Put(int pick, int place)
    {
        heap[place] = pick;
        places[pick] = place;
    }
}
