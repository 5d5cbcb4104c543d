using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;
using AmlDl.Tables;

namespace AmlDl.Learning.Training;

/// <summary>
/// The state of training between rounds. A round is one <see cref="WorkItem"/> for each class of each member; their
/// results move the scores of all rows, from which the next round's errors follow. Each member holds some rows out,
/// and those tell when to stop and how sure the model should be.
/// </summary>
internal sealed class Booster
{
    private const int MostFavourites = 2048;

    // Rounds without a gain after which training ends.
    private const int Patience = 5;

    // All classes move at once, and two that are confused with each other would each make the whole correction.
    private const float Damping = 0.6f;

    private readonly TrainingData data;
    private readonly int[] classes;
    private readonly MemberScores[] members;

    /// <summary>For each finished round, the atoms of each item.</summary>
    private readonly List<CodedAtom[][]> grown = [];
    private readonly List<RoundSummary> curve = [];
    private Evaluation? keptEvaluation;
    private int keptRounds;

    public Booster(TrainingData data)
    {
        this.data = data;
        classes = [.. data.Labels.Distinct().Order()];
        members = [.. Enumerable.Range(0, data.Settings.Members).Select(member => new MemberScores(data, member))];
    }

    /// <summary>The rounds that are finished.</summary>
    public int Rounds => grown.Count;

    public int MostRounds => data.Settings.MostRounds;

    public int ItemCount => members.Length * classes.Length;

    /// <summary>The figures of the last round, if there has been one.</summary>
    public RoundSummary? Latest => curve.LastOrDefault();

    /// <summary>Why no more rounds are wanted; null while they are.</summary>
    public StopReason? Stopped =>
        Rounds < Math.Min(MostRounds, keptRounds + Patience) ? null
        : data.Settings.AskedRounds is null ? StopReason.Complete
        : StopReason.Rounds;

    /// <summary>An item of the coming round. Several threads may ask at once.</summary>
    public WorkItem Item(int index)
    {
        var (member, position) = Math.DivRem(index, classes.Length);

        // Going on from a model takes up its schedule, and must not repeat its random choices.
        var round = data.Start.Record.Rounds + Rounds + 1;
        var favourites = (grown.LastOrDefault()?[index] ?? [])
            .SelectMany(atom => atom.Conditions, (_, range) => range.Coding)
            .Take(MostFavourites);
        return new WorkItem(
            ((long)round << 32) + index,
            member,
            classes[position],
            data.Settings.AtomsInRound(round),
            members[member].Errors(classes[position]),
            [.. favourites]);
    }

    /// <summary>Ends the round with the result of each item, in the order of the items.</summary>
    public void Complete(IReadOnlyList<ItemResult> results)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(results.Count, ItemCount);
        for (var index = 0; index < results.Count; index++)
        {
            var (member, position) = Math.DivRem(index, classes.Length);
            members[member].Add(classes[position], results[index].Changes, Damping);
        }

        Array.ForEach(members, member => member.Normalize());
        grown.Add([.. results.Select(result => result.Atoms)]);
        var heldOut = HeldOutRows.Of(data, members);
        var (scale, loss) = heldOut.Calibrate(Latest?.Scale ?? 1);
        var evaluation = heldOut.Evaluate();
        var atomCount = (Latest?.AtomCount ?? 0)
            + results.Skip(data.Settings.FirstKeptMember * classes.Length).Sum(result => result.Atoms.Length);
        curve.Add(new RoundSummary(Rounds, atomCount, evaluation?.Accuracy ?? double.NaN, loss, scale));
        if (Rounds <= data.Settings.LeastRounds || IsGain(loss, curve[keptRounds - 1].Loss))
        {
            keptRounds = Rounds;
            keptEvaluation = evaluation;
        }
    }

    /// <summary>The union of the members' atoms up to the best round, added to the model at the start.</summary>
    public Classifier ToClassifier()
    {
        var scale = keptRounds == 0 ? 1 : curve[keptRounds - 1].Scale;
        var conditions = new Dictionary<CodeRange, Condition>();
        Condition Decode(CodeRange range) =>
            conditions.TryGetValue(range, out var known) ? known : conditions[range] = ConditionOf(range);
        var atoms = grown.Take(keptRounds)
            .SelectMany(round => round.Index().Skip(data.Settings.FirstKeptMember * classes.Length))
            .SelectMany(item => item.Item, (item, atom) => new WeightedAtom(
                Condition.Simplify(atom.Conditions.Select(Decode)),
                classes[item.Index % classes.Length],
                atom.Weight,
                atom.Strength))
            .Select(atom => atom.Scaled(scale * Damping / (members.Length - data.Settings.FirstKeptMember)));
        var earlier = data.Start.Record;
        var record = new TrainingRecord(
            earlier.Rows + data.RowCount, earlier.Rounds + keptRounds, [.. curve], keptEvaluation, "held-out rows");
        var start = data.Start.Atoms.Select(atom => atom.Scaled(scale));
        return new Classifier(data.Schema, WeightedAtom.Combine(start.Concat(atoms)), record);
    }

    private static bool IsGain(double loss, double best) => loss < (0.999 * best) - 2e-4;

    private Condition ConditionOf(CodeRange range)
    {
        var condition = data.Codings[range.Coding].ConditionOf(range);
        var column = condition.Feature.Column;
        return data.Schema.Inputs[column].Kind == ColumnKind.Category && condition.HasHigh
            ? Condition.IsCategory(column, condition.Category, condition.Negated)
            : condition;
    }
}
