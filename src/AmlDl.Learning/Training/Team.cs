namespace AmlDl.Learning.Training;

/// <summary>Members that grow atoms in one way, each without one fold. Their union is a model.</summary>
internal sealed class Team(TrainingData data, Growth growth)
{
    public Growth Growth => growth;

    public MemberScores[] Members { get; } =
        [.. Enumerable.Range(0, data.Settings.Members).Select(fold => new MemberScores(data, fold))];

    /// <summary>For each round that it took part in, the atoms of each of its items.</summary>
    public List<CodedAtom[][]> Grown { get; } = [];

    /// <summary>The best of its rounds so far, from 1.</summary>
    public int BestRound { get; private set; }

    /// <summary>The fit at that round.</summary>
    public HeldOutFit? Best { get; private set; }

    public bool HasStopped { get; set; }

    private HeldOutFit? Latest { get; set; }

    /// <summary>Scores each held-out row by the member that has not seen it, once the members have moved.</summary>
    public HeldOutFit Judge()
    {
        Latest = HeldOutRows.Of(data, (k, row) => Members[data.HeldOutBy[row]][k, row]).Calibrate(Latest?.Scale ?? 1);
        var isGain = Latest.Loss < (0.999 * Best?.Loss) - (data.IsRegression ? 1e-6 : 2e-4);
        if (Grown.Count <= data.Settings.LeastRounds || isGain)
        {
            (Best, BestRound) = (Latest, Grown.Count);
        }

        return Latest;
    }
}
