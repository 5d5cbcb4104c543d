using AmlDl.Learning.Prediction;
using AmlDl.Learning.Tables.Cells;
using AmlDl.Tame.Analysis;
using AmlDl.Tame.Evaluation;
using AmlDl.Tame.Rules;

namespace AmlDl.Rules;

/// <summary>
/// Evaluates a row once for each class, all in one block. A row that the rules cannot read allows none.
/// </summary>
internal sealed class TameJudge : IRowJudge
{
    private readonly TameRowRules rules;
    private readonly IReadOnlyList<string> classes;
    private readonly BlockEvaluator evaluator;
    private readonly double[] row;
    private readonly double[] numberOfClass;
    private InputCheck? check;

    public TameJudge(TameRowRules rules, IReadOnlyList<string> classes)
    {
        this.rules = rules;
        this.classes = classes;
        evaluator = new BlockEvaluator(rules.Rules);
        row = [.. rules.Rules.Inputs.Select(input => input.Default)];

        // A merged model may have a class that the rules do not name, and so equals none that they do.
        numberOfClass = [.. classes.Select(label => rules.Target?.Read(TableShape.CellOf(label)) ?? double.MinValue)];
    }

    public void Judge(ReadOnlySpan<Cell> cells, Span<bool> features, Span<bool> allowed)
    {
        if (Read(cells) is not null)
        {
            features.Clear();
            allowed.Clear();
            return;
        }

        for (var input = 0; input < row.Length; input++)
        {
            evaluator.Column(input).Fill(row[input]);
        }

        var first = 0;
        do
        {
            var count = Math.Min(Block.Rows, allowed.Length - first);
            numberOfClass.AsSpan(first, rules.Target is null ? 0 : count).CopyTo(TargetColumn());
            evaluator.Evaluate(Math.Max(1, count));
            for (var lane = 0; lane < count; lane++)
            {
                allowed[first++] &= !evaluator.IsTerminated(lane);
            }
        }
        while (first < allowed.Length);

        for (var feature = 0; feature < features.Length; feature++)
        {
            features[feature] = evaluator.Holds(rules.Derived[feature], lane: 0);
        }
    }

    public string WhyNot(ReadOnlySpan<Cell> cells, int excludedClass)
    {
        if (Read(cells) is { } complaint)
        {
            return complaint;
        }

        if (rules.Target is { } target)
        {
            row[target.Input.Index] = numberOfClass[excludedClass];
        }

        check ??= new InputCheck(rules.Encoding.Value, CancellationToken.None);
        var inputs = rules.Rules.Inputs.Select(input => Value.OneCell(input.Rank, row[input.Index])).ToList();
        return check.Check(inputs, explain: 1).Findings is [{ Proof: { } proof, Classes: [var cause] }, ..]
            ? $"{(cause.Description is "" ? cause.Title : cause.Description)}: {string.Join("; ", proof)}"
            : throw new ArgumentException($"The rules allow '{classes[excludedClass]}'.", nameof(excludedClass));
    }

    private Span<double> TargetColumn() => rules.Target is { } target ? evaluator.Column(target.Input.Index) : [];

    /// <summary>Fills the row, or says which cell is outside its param's type.</summary>
    private string? Read(ReadOnlySpan<Cell> cells)
    {
        foreach (var (reader, column) in rules.Readers)
        {
            if (reader.Read(cells[column]) is not { } number)
            {
                return reader.Complaint(cells[column], rules.Columns[column]);
            }

            row[reader.Input.Index] = number;
        }

        return null;
    }
}
