using AmlDl.Core;
using AmlDl.Learning.Prediction;

namespace AmlDl.Learning.Training;

/// <summary>
/// Trains the large model. A round is one <see cref="WorkItem"/> for each class of each member of each team at work;
/// their results move the scores of all rows, from which the next round's errors follow. Each member holds some rows
/// out, and those tell when to stop, whether comparing columns gains, and how sure the model should be.
/// </summary>
internal sealed class Booster : ITraining
{
    // Comparing columns is harder to read, so it must lower the loss: a little and beyond chance, or else much, since
    // on a small table whose rows are mostly easy nothing is beyond chance.
    private const double SmallGain = 0.995;
    private const double StandardErrors = 1.5;
    private const double LargeGain = 0.97;

    // A team gives up if after so many rounds it has so many times the loss of the other.
    private const int RoundsOfGrace = 12;
    private const double HopelessRatio = 1.25;

    private static readonly float[] SharesOfSecond = [0.5f, 0.75f, 1];

    private readonly TrainingData data;
    private readonly TrainingSettings settings;
    private readonly Team[] teams;
    private readonly List<RoundSummary> curve = [];
    private Team[] working;

    public Booster(TrainingData data)
    {
        this.data = data;
        settings = data.Settings;
        var isOneEnough = data.Schema.Classes.Length == 2 && !settings.GrowsBothClasses;
        int[] classes = isOneEnough ? [1] : [.. data.Labels.Distinct().Order()];
        teams = [.. settings.Teams.Select((_, number) => new Team(data, number, classes))];
        working = teams;
    }

    public int MostRounds => settings.MostRounds;

    public int ItemCount => working.Length * teams[0].ItemCount;

    public IReadOnlyList<RoundSummary> Curve => curve;

    public StopReason? Stopped => curve.Count < MostRounds && working.Length > 0 ? null
        : settings.AskedRounds is null ? StopReason.Complete
        : StopReason.Rounds;

    public byte[] Item(int index) => working[index / teams[0].ItemCount].Item(index % teams[0].ItemCount).ToBytes();

    public void Complete(IReadOnlyList<byte[]> results)
    {
        var ofTeams = results.Chunk(teams[0].ItemCount).ToList();
        void CompleteOne(int i) => working[i].Complete(Array.ConvertAll(ofTeams[i], ItemResult.FromBytes));
        Workers.For(working.Length, data.Threads, CompleteOne, CancellationToken.None);
        var leader = working.Select(team => team.Latest!).MinBy(fit => fit.Loss)!;
        curve.Add(leader.Summary(curve.Count + 1, teams.Sum(team => team.AtomCount)));
        foreach (var team in working.Where(_ => curve.Count >= RoundsOfGrace))
        {
            team.IsOutrun = team.Best!.Loss > HopelessRatio * leader.Loss && leader.Beats(team.Best, standardErrors: 3);
        }

        working = Array.FindAll(working, team => !team.HasStopped);
    }

    /// <summary>The union of the atoms up to each team's best round, added to the model at the start.</summary>
    public Classifier ToClassifier()
    {
        if (curve.Count == 0)
        {
            return Finishing.Finish(data, data.Start.Atoms, fit: null, curve, rounds: 0);
        }

        var (shares, fit) = Blend();
        var kept = teams.Zip(shares, (team, share) => (Team: team, Share: share)).Where(own => own.Share > 0).ToList();
        var atoms = kept.SelectMany(own => own.Team.Atoms(own.Share)).ToList();
        (atoms, fit) = settings.IsBrisk ? (atoms, fit) : Pruning.Prune(data, atoms, fit);
        var ofMember = fit.Scale / (settings.Members - settings.FirstKeptMember);
        var start = data.Start.Atoms.Select(atom => atom.Scaled(fit.Scale));
        var union = start.Concat(atoms.Select(own => own.Atom.Scaled(ofMember)));
        return Finishing.Finish(data, union, fit, curve, kept.Max(own => own.Team.BestRound));
    }

    /// <summary>The atoms of each member of the first team, up to its best round.</summary>
    public IEnumerable<IEnumerable<WeightedAtom>> MemberAtoms()
    {
        var atoms = teams[0].Atoms(share: 1).ToLookup(own => own.Fold, own => own.Atom);
        return Enumerable.Range(0, settings.Members).Select(fold => atoms[fold]);
    }

    /// <summary>Each team's share of the model.</summary>
    private (float[] Shares, HeldOutFit Fit) Blend()
    {
        var plain = teams[0].Best!;
        if (teams is not [_, { Best: { } drawn }])
        {
            return ([1], plain);
        }

        HeldOutFit FitWith(float part) => plain.Rows.Mixed(1 - part, drawn.Rows.Scores, part).Calibrate(drawn.Scale);
        var (share, fit) = SharesOfSecond.Select(part => (part, Fit: FitWith(part))).MinBy(blend => blend.Fit.Loss);
        var gains = Array.Exists(data.Codings, coding => coding.Feature.IsPair)
            ? fit.Loss < (fit.Beats(plain, StandardErrors) ? SmallGain : LargeGain) * plain.Loss
            : fit.Loss < plain.Loss;
        return gains ? ([1 - share, share], fit) : ([1, 0], plain);
    }
}
