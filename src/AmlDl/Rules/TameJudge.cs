using AmlDl.Learning;
using AmlDl.Tables;
using AmlDl.Tame;

namespace AmlDl.Rules;

/// <summary>
/// Evaluates a row once for each class, all in one block. A row that the rules cannot read allows none, and
/// a class on which a calculation fails is not allowed.
/// </summary>
internal sealed class TameJudge(TameRowRules rules, IReadOnlyList<string> classes) : IRowJudge
{
    private readonly RowBlock block = new(rules.Package);
    private readonly double[] numberOfClass = [.. classes.Select(rules.NumberOf)];
    private InputAudit? audit;

    public void Judge(ReadOnlySpan<Cell> cells, Span<bool> features, Span<bool> allowed)
    {
        if (Fill(cells) is not null)
        {
            features.Clear();
            allowed.Clear();
            return;
        }

        try
        {
            Judge(features, allowed, first: 0);
        }
        catch (InputException)
        {
            JudgeSingly(features, allowed);
        }
    }

    /// <summary>
    /// Whether a classification holds for a row with a class. It does not where the rules cannot be run.
    /// </summary>
    public bool Holds(RuleClass named, ReadOnlySpan<Cell> cells, int classNumber)
    {
        if (Fill(cells) is not null)
        {
            return false;
        }

        FillClasses(classNumber, count: 1);
        try
        {
            block.Evaluate(1);
            return block.Holds(named, row: 0);
        }
        catch (InputException)
        {
            return false;
        }
    }

    public string WhyNot(ReadOnlySpan<Cell> cells, int excludedClass)
    {
        if (Fill(cells) is { } complaint)
        {
            return complaint;
        }

        FillClasses(excludedClass, count: 1);
        try
        {
            block.Evaluate(1);
        }
        catch (InputException failure)
        {
            return $"{failure.Diagnostics[0].Message} ({failure.Diagnostics[0].Location?.WholeLine})";
        }

        audit ??= rules.Package.StartAudit(CancellationToken.None);
        return audit.Check(block.ResultOf(0), explain: 1).Findings is [{ Proof: { } proof, Classes: [var cause] }, ..]
            ? $"{(cause.Description is "" ? cause.Title : cause.Description)}: {string.Join("; ", proof)}"
            : throw new ArgumentException($"The rules allow '{classes[excludedClass]}'.", nameof(excludedClass));
    }

    private void Judge(Span<bool> features, Span<bool> allowed, int first)
    {
        var done = 0;
        do
        {
            var count = Math.Min(RowBlock.Capacity, allowed.Length - done);
            FillClasses(first + done, count);
            block.Evaluate(Math.Max(1, count));
            for (var row = 0; row < count; row++)
            {
                allowed[done++] &= !block.IsTerminated(row);
            }
        }
        while (done < allowed.Length);

        for (var feature = 0; feature < features.Length; feature++)
        {
            features[feature] = block.Holds(rules.Derived[feature], row: 0);
        }
    }

    private void JudgeSingly(Span<bool> features, Span<bool> allowed)
    {
        features.Clear();
        for (var i = 0; i < allowed.Length; i++)
        {
            try
            {
                Judge(features, allowed.Slice(i, 1), first: i);
            }
            catch (InputException)
            {
                allowed[i] = false;
            }
        }
    }

    private void FillClasses(int first, int count)
    {
        if (rules.Target is { } target)
        {
            numberOfClass.AsSpan(first, count).CopyTo(block.Column(target));
        }
    }

    /// <summary>Puts the cells in every row of the block, or says which one is outside its param's type.</summary>
    private string? Fill(ReadOnlySpan<Cell> cells)
    {
        foreach (var (param, column) in rules.Given)
        {
            if (param.Read(cells[column]) is not { } number)
            {
                return param.Complaint(cells[column], rules.Columns[column]);
            }

            block.Column(param).Fill(number);
        }

        return null;
    }
}
