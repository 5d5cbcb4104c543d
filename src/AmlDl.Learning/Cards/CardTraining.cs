using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;
using AmlDl.Learning.Training;

namespace AmlDl.Learning.Cards;

/// <summary>
/// Trains a score card. Each round grows it to the next size, and beside it a card without each fold that is held out.
/// Those rows tell which size to keep, and how sure the card should be.
/// </summary>
internal sealed class CardTraining : ITraining
{
    // Sizes without a gain after which the search for one ends.
    private const int Patience = 3;

    private static readonly int[] AutoSizes = [1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50];

    private readonly TrainingData data;
    private readonly bool isAuto;
    private readonly int[] sizes;
    private readonly List<(CardItem Card, HeldOutFit Fit)> rounds = [];
    private readonly List<RoundSummary> curve = [];

    /// <summary>The card of each fold, and last that of all rows.</summary>
    private CardItem[] cards;

    public CardTraining(TrainingData data)
    {
        this.data = data;
        var size = data.Settings.Card!.Value.Size;
        isAuto = size == LearnOptions.AutoSize;
        int SizeAt(int step) => (int)Math.Ceiling((double)size * step / ScoreCard.StepsToASize);
        sizes = isAuto ? AutoSizes : [.. Enumerable.Range(1, ScoreCard.StepsToASize).Select(SizeAt).Distinct()];
        cards = [.. Enumerable.Range(0, data.Settings.TestedFolds + 1).Select(fold => new CardItem(fold, 0, []))];
    }

    public int ItemCount => cards.Length;

    public int MostRounds => sizes.Length;

    public IReadOnlyList<RoundSummary> Curve => curve;

    public StopReason? Stopped =>
        rounds.Count == sizes.Length || IsExhausted || (isAuto && rounds.Count > Best + Patience)
            ? StopReason.Complete
            : null;

    private bool IsExhausted => curve is [.., var before, var last] && last.AtomCount <= before.AtomCount;

    /// <summary>The round of the least held-out loss, from 0.</summary>
    private int Best => rounds.Count == 0 ? 0 : rounds.Index().MinBy(round => round.Item.Fit.Loss).Index;

    public byte[] Item(int index) => (cards[index] with { Size = sizes[rounds.Count] }).ToBytes();

    public void Complete(IReadOnlyList<byte[]> results)
    {
        cards = [.. results.Select(CardItem.FromBytes)];
        var heldOut = data.Columns.Pick(data.HeldOut);
        var scores = Array.ConvertAll(cards[..^1], card =>
            new Scorer(AtomsOf(card), data.Schema.ScoreCount).Score(heldOut, data.Threads, CancellationToken.None));
        float ScoreOf(int k, int row) => data.Allows(row, k)
            ? (float)(scores[data.HeldOutBy[row]][k][Array.BinarySearch(data.HeldOut, row)] / data.Unit)
            : Preparation.Excluded;
        var fit = HeldOutRows.Of(data, ScoreOf).Calibrate(1);
        rounds.Add((cards[^1], fit));
        curve.Add(fit.Summary(rounds.Count, cards[^1].AtomCount));
    }

    public Classifier ToClassifier()
    {
        if (rounds.Count == 0)
        {
            return Finishing.Finish(data, data.Start.Atoms, fit: null, curve, rounds: 0);
        }

        var kept = Kept();
        var (card, fit) = rounds[kept];
        var point = data.IsRegression ? Math.Pow(10, Math.Floor(Math.Log10(data.Unit / 20))) : ScoreCard.LogOddsOfPoint;
        var (bases, rules) = InPoints([.. AtomsOf(card).Select(atom => atom.Scaled(fit.Scale))], point);
        var model = Finishing.Finish(data, data.IsRegression ? rules : [.. bases, .. rules], fit, curve, kept + 1);
        var schema = model.Schema;
        if (schema.Chain is { } chain)
        {
            var centre = Math.Round((chain.Centre + bases[0].Weight) / point) * point;
            schema = schema with { Chain = chain with { Centre = centre } };
        }

        return new Classifier(schema, model.Atoms, model.Record with { Point = point });
    }

    /// <summary>The smallest size within chance of the best; or if the user gave one, the largest.</summary>
    private int Kept()
    {
        var best = rounds[Best].Fit;
        bool IsWithinChance((CardItem Card, HeldOutFit Fit) round) => !best.Beats(round.Fit, standardErrors: 2);
        return isAuto && data.HeldOut is not []
            ? rounds.FindIndex(IsWithinChance)
            : rounds.FindLastIndex(IsWithinChance);
    }

    private WeightedAtom[] AtomsOf(CardItem card) => [.. card.Atoms.Select(own => data.Decode(own.Atom, own.Class))];

    /// <summary>Rounds the weights to whole points. The bases take up what that does to the average row.</summary>
    private (WeightedAtom[] Bases, WeightedAtom[] Rules) InPoints(WeightedAtom[] exact, double point)
    {
        float Rounded(double weight) => (float)(Math.Round(weight / point) * point);
        var rules = Finishing.WithSupport(data, Array.FindAll(exact, atom => atom.Conditions is not []));
        var bases =
            from start in exact
            where start.Conditions is []
            let own = rules.Where(rule => rule.Class == start.Class)
            let weight = start.Weight + own.Sum(rule => rule.Support * (rule.Weight - Rounded(rule.Weight)))
            select start with { Weight = data.IsRegression ? weight : Rounded(weight) };
        return ([.. bases], Array.ConvertAll(rules, rule => rule with { Weight = Rounded(rule.Weight) }));
    }
}
