using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;
using AmlDl.Learning.Training;

namespace AmlDl.Learning.Cards;

/// <summary>An atom of a card before it has a weight.</summary>
/// <param name="Class">The class that it gives points to.</param>
/// <param name="Conditions">None for the class's base points.</param>
/// <param name="Mask">For each of the <see cref="CardRows"/>, 255 if it meets the conditions and otherwise 0.</param>
/// <param name="Sign">The sign that its weight must have, or 0.</param>
internal sealed record Term(int Class, CodeTest[] Conditions, byte[] Mask, int Sign);

/// <summary>The rows that one card learns from, with their codes side by side.</summary>
internal sealed class CardRows
{
    // A card has so few weights that more rows would not change it.
    private const int MostRows = 100_000;

    // The share of a target that comes from the teacher, if there is one.
    private const double Trust = 0.8;

    public CardRows(TrainingData data, CodedRows all, int fold)
    {
        Data = data;
        bool Counts(int row) => data.Trains(fold, row) && data.WeightOf(row) > 0;
        int[] own = [.. Enumerable.Range(0, data.RowCount).Where(Counts)];
        Rows = Array.ConvertAll(RowPicks.Spread(own.Length, MostRows), place => own[place]);
        Places = [.. Enumerable.Range(0, Rows.Length)];
        Coded = all.Pick(Rows);
        ThresholdCosts = Array.ConvertAll(
            data.Codings, coding => Wording.CostsOf(coding, data.Schema.Inputs[coding.Feature.Column].Kind));
        Weights = Array.ConvertAll(Rows, data.WeightOf);
        Targets = [.. Rows.SelectMany(row => TargetsOf(row, data.TeacherScores.ElementAtOrDefault(fold)))];
        Classes = data.Schema.Classes.Length == 2 ? [1] : [.. Enumerable.Range(0, data.Schema.ScoreCount)];
        Bases = Array.ConvertAll(Classes, classNumber => TermOf(classNumber, []));
        Start = Cells.Whole(Rows.Length);
        for (var k = 0; k < data.Schema.Classes.Length && data.Schema.Rules is not null; k++)
        {
            Start = Start.Split(Array.ConvertAll(Rows, row => data.Allows(row, k) ? byte.MaxValue : (byte)0));
        }
    }

    public TrainingData Data { get; }

    /// <summary>The row of the table at each place.</summary>
    public int[] Rows { get; }

    /// <summary>Every place, in order.</summary>
    public int[] Places { get; }

    /// <summary>The codes, by place.</summary>
    public CodedRows Coded { get; }

    /// <inheritdoc cref="ConditionFinder.ThresholdCosts"/>
    public float[][] ThresholdCosts { get; }

    public float[] Weights { get; }

    /// <summary>For each place, the share of each class in its row; or its number in spreads from the centre.</summary>
    public float[] Targets { get; }

    /// <summary>The classes that get points. The first of two needs none.</summary>
    public int[] Classes { get; }

    public Term[] Bases { get; }

    /// <summary>The rows by the classes that the rules allow them.</summary>
    public Cells Start { get; }

    public Term TermOf(int classNumber, CodeTest[] conditions)
    {
        var mask = new byte[CodeKernel.Padded(Rows.Length)];
        Coded.Select(mask, conditions);
        mask.AsSpan(Rows.Length).Clear();
        return new Term(classNumber, conditions, mask, Coded.SignOf(conditions) ?? 0);
    }

    private float[] TargetsOf(int row, float[][]? teacher)
    {
        var trust = teacher is null ? 0 : Trust;
        if (Data.IsRegression)
        {
            return [(float)(((1 - trust) * Data.StandardNumber(row)) + (trust * (teacher?[0][row] ?? 0) / Data.Unit))];
        }

        var targets = new float[Data.Schema.ScoreCount];
        if (teacher is not null)
        {
            var allowed = targets.Select((_, k) => Data.Allows(row, k)).ToArray();
            var answer = Predictor.Decide(Data.Schema, Array.ConvertAll(teacher, scores => scores[row]), allowed);
            targets = Array.ConvertAll(answer.Chances, chance => (float)(trust * chance));
        }

        targets[Data.Labels[row]] += (float)(1 - trust);
        return targets;
    }
}
