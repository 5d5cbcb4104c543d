namespace AmlDl.Core.Solving;

/// <summary>
/// Which value to try for each pick. It is the one that the pick had last, so that a restart loses no solved part. A
/// steady search aims instead at the longest trail that had no conflict.
/// </summary>
internal sealed class Phases(int pickCount)
{
    private readonly bool[] lastSaidNo = new bool[pickCount];
    private readonly bool[] aimSaysNo = new bool[pickCount];
    private int aimLength;

    public int Decision(int pick, bool aims) => Literal.Of(pick, !(aims ? aimSaysNo : lastSaidNo)[pick]);

    public void Save(int literal) => lastSaidNo[Literal.Variable(literal)] = !Literal.Value(literal);

    /// <summary>Has a literal tried first, if it is one of a pick.</summary>
    public void Prefer(int literal)
    {
        if (Literal.Variable(literal) < pickCount)
        {
            Save(literal);
            aimSaysNo[Literal.Variable(literal)] = !Literal.Value(literal);
            aimLength = 0;
        }
    }

    /// <summary>Aims at literals that propagate without a conflict, if they are more than the aim has.</summary>
    public void Offer(ReadOnlySpan<int> literals)
    {
        if (literals.Length <= aimLength)
        {
            return;
        }

        aimLength = literals.Length;
        foreach (var literal in literals)
        {
            if (Literal.Variable(literal) < pickCount)
            {
                aimSaysNo[Literal.Variable(literal)] = !Literal.Value(literal);
            }
        }
    }

    /// <summary>Lets the next offer replace the aim, however short it is.</summary>
    public void Loosen() => aimLength = 0;
}
