using AmlDl.Learning.Prediction;

namespace AmlDl.Learning.Training;

/// <summary>Members that grow atoms in one way, each without one fold. Their union is a model.</summary>
/// <param name="data">The table.</param>
/// <param name="number">The team's place among those of the settings.</param>
/// <param name="classes">The classes for which each member has an item in a round.</param>
internal sealed class Team(TrainingData data, int number, int[] classes)
{
    private const int MostFavourites = 2048;
    private const double LeastGain = 2e-4;

    private readonly TrainingSettings settings = data.Settings;
    private readonly MemberScores[] members =
        [.. Enumerable.Range(0, data.Settings.Members).Select(fold => new MemberScores(data, fold))];

    /// <summary>For each round that it took part in, the atoms of each of its items.</summary>
    private readonly List<CodedAtom[][]> grown = [];

    public int ItemCount => members.Length * classes.Length;

    /// <summary>The atoms grown so far that could be kept.</summary>
    public int AtomCount => grown.Sum(round => round.Skip(FirstKeptItem).Sum(atoms => atoms.Length));

    /// <summary>The best of its rounds so far, from 1.</summary>
    public int BestRound { get; private set; }

    /// <summary>The fit at that round.</summary>
    public HeldOutFit? Best { get; private set; }

    public HeldOutFit? Latest { get; private set; }

    /// <summary>Whether it is so far behind another team that it need not go on.</summary>
    public bool IsOutrun { get; set; }

    public bool HasStopped => IsOutrun || grown.Count >= BestRound + settings.Patience;

    private int FirstKeptItem => settings.FirstKeptMember * classes.Length;

    // All classes move at once, and two that are confused with each other would each make the whole correction.
    private float Damping => classes.Length > 1 ? 0.6f : 1;

    /// <summary>An item of the coming round. Several threads may ask at once.</summary>
    public WorkItem Item(int index)
    {
        var (member, position) = Math.DivRem(index, classes.Length);

        // Going on from a model takes up its schedule, and must not repeat its random choices.
        var round = data.Start.Record.Rounds + grown.Count + 1;
        var favourites = (grown.LastOrDefault()?[index] ?? [])
            .SelectMany(atom => atom.Conditions, (_, test) => test.Coding)
            .Take(MostFavourites);
        return new WorkItem(
            ((long)round << 32) + (number * ItemCount) + index,
            (number * members.Length) + member,
            classes[position],
            settings.AtomsInRound(round, settings.Teams[number]),
            members[member].Errors(classes[position]),
            [.. favourites]);
    }

    /// <summary>Moves the members by the results of their items, and scores them on held-out rows.</summary>
    public void Complete(ItemResult[] results)
    {
        foreach (var (index, result) in results.Index())
        {
            var (member, position) = Math.DivRem(index, classes.Length);
            members[member].Add(classes[position], result.Changes, Damping);
        }

        grown.Add(Array.ConvertAll(results, result => result.Atoms));
        Latest = HeldOutRows.Of(data, (k, row) => members[data.HeldOutBy[row]][k, row]).Calibrate(Latest?.Scale ?? 1);

        // A number that is nearly explained may still be worth a further digit.
        var least = data.IsRegression ? Math.Min(LeastGain, Latest.Loss / 50) : LeastGain;
        if (grown.Count <= settings.LeastRounds || Latest.Loss < (0.999 * Best?.Loss) - least)
        {
            (Best, BestRound) = (Latest, grown.Count);
        }
    }

    /// <summary>The atoms up to the best round, each with the fold of its member.</summary>
    public IEnumerable<(WeightedAtom Atom, int Fold)> Atoms(float share) =>
        from round in grown.Take(BestRound)
        from item in round.Index().Skip(FirstKeptItem)
        from atom in item.Item
        let decoded = data.Decode(atom, classes[item.Index % classes.Length])
        select (decoded.Scaled(share * Damping), item.Index / classes.Length);
}
