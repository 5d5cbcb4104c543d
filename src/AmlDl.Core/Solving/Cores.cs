namespace AmlDl.Core.Solving;

/// <summary>
/// Shrinks a core: assumptions that cannot hold together. Each in turn is left out, and stays out if the rest still
/// fail; so do all that this failure did not draw on. It costs a question for each assumption that remains, at least.
/// </summary>
internal sealed class Cores(Search search)
{
    /// <summary>Assumptions that every question has, and that are not in doubt.</summary>
    public IReadOnlyList<int> Given { get; init; } = [];

    /// <summary>The conflicts after which one question is left open, and its assumption kept.</summary>
    public long ConflictBudget { get; init; } = long.MaxValue;

    /// <summary>
    /// Whether what is decided about an assumption becomes a fact. That speeds up the questions that follow, and spoils
    /// the search for any others. It suits only guards, whose opposites require nothing.
    /// </summary>
    public bool Commits { get; init; }

    /// <summary>Gets how many assumptions are known to be needed, and how many are left in all.</summary>
    public Action<int, int>? Report { get; init; }

    /// <summary>
    /// Drops assumptions from the list, the later ones first. What remains is always a core. Gives whether none of it
    /// can be dropped, which may be unknown if a question was left open.
    /// </summary>
    public bool Shrink(List<int> core, CancellationToken stop)
    {
        var isMinimal = true;
        var needed = new List<int>();
        while (core.Count > 0 && !stop.IsCancellationRequested)
        {
            Report?.Invoke(needed.Count, needed.Count + core.Count);
            var doubted = core[^1];
            core.RemoveAt(core.Count - 1);
            var verdict = search.Find([.. Given, .. Commits ? [] : needed, .. core], ConflictBudget, stop);
            isMinimal &= verdict != Verdict.OutOfBudget;
            if (verdict == Verdict.None)
            {
                KeepWhatFailed(core);
                Commit(Literal.Not(doubted));
            }
            else
            {
                needed.Add(doubted);
                Commit(doubted);
            }
        }

        isMinimal &= core.Count == 0;
        needed.Reverse();
        core.AddRange(needed);
        return isMinimal;
    }

    /// <summary>After <see cref="Verdict.None"/>: drops the assumptions that had no part in it.</summary>
    public void KeepWhatFailed(List<int> assumptions)
    {
        var failed = new HashSet<int>(search.Core);
        foreach (var literal in assumptions)
        {
            if (!failed.Contains(literal))
            {
                Commit(Literal.Not(literal));
            }
        }

        assumptions.RemoveAll(literal => !failed.Contains(literal));
    }

    private void Commit(int literal)
    {
        if (Commits)
        {
            search.AddClause([literal]);
        }
    }
}
