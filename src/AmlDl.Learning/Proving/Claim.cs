namespace AmlDl.Learning.Proving;

/// <summary>Something to prove of a model.</summary>
/// <param name="Text">It in words.</param>
/// <param name="Space">The rows that it is about.</param>
internal abstract record Claim(string Text, RowSpace Space)
{
    protected ScoreSums Sums => Space.Sums;

    /// <summary>The search for a row on which it fails.</summary>
    /// <param name="isPlain">Whether a failure counts only if it shows in the figures as they are printed.</param>
    public abstract Question ToQuestion(bool isPlain);

    /// <summary>
    /// If it might say nothing: the search for a row that it is about, and the error if there is none.
    /// </summary>
    public virtual (Question Question, Diagnostic Error)? Subject => null;

    /// <summary>What to tell beside the verdict. The row is the witness, if there is one.</summary>
    public virtual IEnumerable<string> NotesOn(double[]? row) => [];

    /// <summary>Where a class is predicted.</summary>
    protected Breach Wins(int winner) => new(
        Space.Rules.Allows[winner],
        RivalsOf(winner).Select(rival => Sums.Beats(winner, rival) with { Guard = Space.Rules.Allows[rival] }));

    protected IEnumerable<int> RivalsOf(int winner) =>
        Enumerable.Range(0, Space.Schema.Classes.Length).Where(rival => rival != winner);

    /// <summary>The search for any row that the rules can read, and that meets a proposition.</summary>
    protected Question RowsWhere(Proposition premise) =>
        Question.ForAnyRow(Space, Proposition.All(Space.Readable, premise));
}
