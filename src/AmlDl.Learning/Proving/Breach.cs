using AmlDl.Learning.Features;

namespace AmlDl.Learning.Proving;

/// <summary>A sum of atoms that is at least a value, wherever the guard holds.</summary>
internal sealed record Inequality(IEnumerable<Term> Terms, long Least)
{
    public Proposition Guard { get; init; } = Proposition.True;
}

/// <summary>
/// One way in which a claim could fail. Every row on which it fails in this way meets the requirement and the
/// inequalities; where floats round, a few others may too. Whether it fails on a row that meets the requirement
/// depends only on the guards and the atoms of the inequalities.
/// </summary>
/// <param name="Required">What the row must meet.</param>
/// <param name="Inequalities">What its scores must.</param>
internal sealed record Breach(Proposition Required, params IEnumerable<Inequality> Inequalities);

/// <summary>A claim about a model, put as the search for a row on which it fails.</summary>
/// <param name="Space">The rows.</param>
/// <param name="Breaches">All the ways in which it could.</param>
/// <param name="FailsOn">
/// Whether it does on a row, by the model's real prediction. It fills in the columns that follow from the others.
/// </param>
internal sealed record Question(RowSpace Space, Breach[] Breaches, Func<double[], bool> FailsOn)
{
    /// <summary>What all breaches require.</summary>
    public Proposition Premise { get; init; } = Space.Readable;

    /// <summary>The conditions that terms refer to.</summary>
    public Condition[] Conditions { get; init; } = Space.Sums.Conditions;

    public (int Column, Proposition IsYes)[] Definitions { get; init; } = Space.Definitions;

    public Extent[] Region { get; init; } = Space.All;

    /// <summary>For a question about two rows, the column in which they differ.</summary>
    public int? Varied { get; init; }

    /// <summary>The search for any row that meets a proposition.</summary>
    public static Question ForAnyRow(RowSpace space, Proposition premise)
    {
        bool Derive(double[] row)
        {
            space.Predict(row);
            return true;
        }

        return new Question(space, [new Breach(Proposition.True)], Derive) { Premise = premise };
    }

    /// <summary>Whether a row is in the range of the question, and shows that the claim fails.</summary>
    public bool IsWitness(double[] row) => FailsOn(row) && Premise.Holds(row);
}
