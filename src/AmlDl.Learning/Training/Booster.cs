using AmlDl.Learning.Prediction;

namespace AmlDl.Learning.Training;

/// <summary>
/// Trains the large model. A round is one <see cref="WorkItem"/> for each class of each member; their results move the
/// scores of all rows, from which the next round's errors follow. Each member holds some rows out, and those tell when
/// to stop, whether comparing columns gains, and how sure the model should be.
/// </summary>
internal sealed class Booster : ITraining
{
    private const int MostFavourites = 2048;

    // Rounds without a gain after which a team stops.
    private static readonly int Patience = (int)Knob.Of("patience", 3);

    private readonly TrainingData data;
    private readonly TrainingSettings settings;
    private readonly int[] classes;
    private readonly Team[] teams;
    private readonly List<RoundSummary> curve = [];
    private int grownAtoms;

    public Booster(TrainingData data)
    {
        this.data = data;
        settings = data.Settings;
        classes = data.Schema.Classes.Length == 2 && !settings.GrowsBothClasses ? [1] : [.. data.Labels.Distinct().Order()];
        teams = Array.ConvertAll(settings.Teams, growth => new Team(data, growth));
    }

    public int MostRounds => settings.MostRounds;

    public int ItemCount => teams.Length * ItemsOfTeam;

    public IReadOnlyList<RoundSummary> Curve => curve;

    public StopReason? Stopped =>
        curve.Count < MostRounds && !Array.TrueForAll(teams, team => team.HasStopped) ? null
        : settings.AskedRounds is null ? StopReason.Complete
        : StopReason.Rounds;

    private int ItemsOfTeam => settings.Members * classes.Length;

    // All classes move at once, and two that are confused with each other would each make the whole correction.
    private float Damping => classes.Length > 1 ? 0.6f : 1;

    public byte[] Item(int index)
    {
        var (member, position) = Math.DivRem(index, classes.Length);
        var team = teams[member / settings.Members];

        // Going on from a model takes up its schedule, and must not repeat its random choices.
        var round = data.Start.Record.Rounds + curve.Count + 1;
        var favourites = (team.Grown.LastOrDefault()?[index % ItemsOfTeam] ?? [])
            .SelectMany(atom => atom.Conditions, (_, test) => test.Coding)
            .Take(MostFavourites);
        var item = new WorkItem(
            ((long)round << 32) + index,
            member,
            classes[position],
            team.HasStopped ? 0 : settings.AtomsInRound(round, team.Growth),
            team.HasStopped ? [] : team.Members[member % settings.Members].Errors(classes[position]),
            [.. favourites]);
        return item.ToBytes();
    }

    public void Complete(IReadOnlyList<byte[]> results)
    {
        var working = teams.Index().Where(team => !team.Item.HasStopped).ToList();
        var fits = new HeldOutFit[working.Count];
        Core.Workers.For(fits.Length, data.Threads, i => fits[i] = Advance(working[i].Item, [.. results.Skip(working[i].Index * ItemsOfTeam).Take(ItemsOfTeam)]), CancellationToken.None);
        foreach (var (_, team) in working)
        {
            grownAtoms += team.Grown[^1].Skip(settings.FirstKeptMember * classes.Length).Sum(atoms => atoms.Length);
            team.HasStopped = team.Grown.Count >= Math.Max(team.BestRound, Math.Min(settings.LeastRounds, team.Grown.Count)) + (teams is [{ Growth: not Growth.Scanned }] ? 5 : Patience);
        }

        curve.Add(fits.MinBy(fit => fit.Loss)!.Summary(curve.Count + 1, grownAtoms));
    }

    /// <summary>The union of the members' atoms up to each team's best round, added to the model at the start.</summary>
    public Classifier ToClassifier()
    {
        if (curve.Count == 0)
        {
            return Finishing.Finish(data, data.Start.Atoms, fit: null, curve, rounds: 0);
        }

        var (shares, fit) = Blend();
        var kept = teams.Zip(shares).Where(team => team.Second > 0).ToList();
        var atoms = kept.SelectMany(team => AtomsOf(team.First, team.Second)).ToList();
        (atoms, fit) = settings.Teams is [Growth.Drawn or Growth.Exact] ? (atoms, fit) : Pruning.Prune(data, atoms, fit);
        var share = fit.Scale / (settings.Members - settings.FirstKeptMember);
        var all = data.Start.Atoms.Select(atom => atom.Scaled(fit.Scale)).Concat(atoms.Select(own => own.Atom.Scaled(share)));
        if (Knob.Of("say", 0) > 0) { Console.Write($"[{string.Join(' ', teams.Zip(shares).Select(t => $"r{t.First.BestRound}:{t.First.Best!.Loss:F4}x{t.Second}"))} s{fit.Scale:F2}] "); }
        return Finishing.Finish(data, all, fit, curve, kept.Max(team => team.First.BestRound));
    }

    private HeldOutFit Advance(Team team, byte[][] results)
    {
        var atoms = new CodedAtom[results.Length][];
        foreach (var (index, result) in results.Select(ItemResult.FromBytes).Index())
        {
            var (member, position) = Math.DivRem(index, classes.Length);
            team.Members[member].Add(classes[position], result.Changes, Damping);
            atoms[index] = result.Atoms;
        }

        team.Grown.Add(atoms);
        return team.Judge();
    }

    /// <summary>Each team's share of the model. The second compares columns, and must show that this gains.</summary>
    private (float[] Shares, HeldOutFit Fit) Blend()
    {
        var plain = teams[0].Best!;
        if (teams is not [_, { Best: { } paired }])
        {
            return ([1], plain);
        }

        var (share, fit) = ((float[])[0.5f, 0.75f, 1])
            .Select(part => (part, plain.Rows.Mixed(1 - part, paired.Rows.Scores, part).Calibrate(paired.Scale)))
            .MinBy(blend => blend.Item2.Loss);
        var shows = fit.Beats(plain, Knob.Of("se", 2)) && fit.Loss < Knob.Of("pairgain", 0.995) * plain.Loss;
        return shows ? ([1 - share, share], fit) : ([1, 0], plain);
    }

    private IEnumerable<(WeightedAtom Atom, int Fold)> AtomsOf(Team team, float share) =>
        from round in team.Grown.Take(team.BestRound)
        from item in round.Index().Skip(settings.FirstKeptMember * classes.Length)
        from atom in item.Item
        select (data.Decode(atom, classes[item.Index % classes.Length]).Scaled(share * Damping), item.Index / classes.Length);
}
