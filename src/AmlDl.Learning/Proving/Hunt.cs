using AmlDl.Core.Solving;

namespace AmlDl.Learning.Proving;

/// <summary>
/// The search for a witness to a question. Each breach gets the same effort in a round, and four times as much in the
/// next, so that a hard one cannot hide an easy one. Effort is counted in steps, so only the time limit makes two runs
/// differ.
/// </summary>
internal sealed class Hunt(Question question, Means means = Means.All)
{
    private const long FirstEffort = 64;

    private readonly List<Pursuit> open = [.. question.Breaches.Select(breach => new Pursuit(question, breach, means))];
    private long effort = FirstEffort;

    /// <summary>A row on which the claim fails, once one is found.</summary>
    public double[]? Witness { get; private set; }

    /// <summary>Whether there is no such row.</summary>
    public bool IsProved => open is [];

    /// <summary>Whether it is undecided, and more time would not help.</summary>
    public bool IsStuck => !IsProved && open.TrueForAll(pursuit => pursuit.IsStuck);

    public bool IsOver => Witness is not null || IsProved || IsStuck;

    /// <summary>Goes on for so many rounds at most, or until it is told to stop.</summary>
    public Hunt Run(int rounds, CancellationToken stop)
    {
        for (; rounds > 0 && !IsOver && !stop.IsCancellationRequested; rounds--, effort *= 4)
        {
            for (var i = 0; i < open.Count && Witness is null && !stop.IsCancellationRequested; i++)
            {
                var verdict = open[i].Advance(effort, out var row, stop);
                Witness = verdict == Verdict.Found ? row : null;
                if (verdict == Verdict.None)
                {
                    open.RemoveAt(i--);
                }
            }
        }

        return this;
    }
}

/// <summary>The ways to search. Either of the last two is right alone, which the tests make use of.</summary>
[Flags]
internal enum Means
{
    None = 0,
    Walk = 1,
    Boxes = 2,
    Circuit = 4,
    All = Walk | Boxes | Circuit,
}
