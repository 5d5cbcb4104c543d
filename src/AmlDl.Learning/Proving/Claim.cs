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

    /// <summary>If it might say nothing: the search for a row that it is about, and the error if there is none.</summary>
    public virtual (Question Question, Diagnostic Error)? Subject => null;

    /// <summary>What to tell beside the verdict. The row is the witness, if there is one.</summary>
    public virtual IEnumerable<string> NotesOn(double[]? row) => [];

    /// <summary>Where a class is predicted.</summary>
    protected static Breach Wins(int winner, Proposition[] allows, Func<int, int, Inequality> beats) => new(
        allows[winner],
        [.. Enumerable.Range(0, allows.Length).Where(other => other != winner).Select(other => beats(winner, other) with { Guard = allows[other] })]);

    /// <summary>The search for any row that meets a proposition.</summary>
    protected Question RowsWhere(Proposition premise) =>
        new(Space, [new Breach(Proposition.True)], row => Space.Predict(row).Scores is not null)
        {
            Premise = Proposition.All(Space.Readable, premise),
        };
}
