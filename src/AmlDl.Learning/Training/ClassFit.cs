using AmlDl.Learning.Features;

namespace AmlDl.Learning.Training;

/// <summary>
/// How well one class is told from the rest, or a number is met, while atoms are added. Each atom gets a shrunken
/// Newton step on the loss as its weight. That step is taken over all rows, so an atom that only flattered its sample
/// gets little.
/// </summary>
internal sealed class ClassFit
{
    private const double LongestStep = 3;
    private const double ShortestStep = 0.002;

    private readonly CodedRows rows;
    private readonly bool isSquared;
    private readonly double shrinkage;
    private readonly bool isBrisk;
    private readonly float[] errors;
    private readonly float[] weights;
    private readonly float[] changes;
    private readonly byte[] mask;
    private readonly byte[] wider;
    private readonly List<CodedAtom> atoms = [];
    private float headStart;

    public ClassFit(TrainingData data, CodedRows rows, WorkItem item, Growth growth)
    {
        this.rows = rows;
        RowCount = data.RowCount;
        isSquared = data.IsRegression;
        shrinkage = data.Settings.Shrinkage(growth);
        isBrisk = data.Settings.IsBrisk;
        Ridge = isSquared ? 4 : isBrisk ? 0.25f : 0.5f;
        errors = new float[CodeKernel.Padded(RowCount)];
        weights = new float[errors.Length];
        changes = new float[errors.Length];
        (mask, wider) = (new byte[errors.Length], new byte[errors.Length]);
        var fold = item.Member % data.Settings.Members;
        for (var row = 0; row < RowCount; row++)
        {
            errors[row] = (float)item.Errors[row];
            weights[row] = data.Trains(fold, row) ? data.WeightOf(row) : 0;
        }
    }

    public int RowCount { get; }

    /// <summary>Added to the curvature, so that an atom of a few rows gets a modest weight.</summary>
    public float Ridge { get; }

    /// <summary>A row's weighted error: positive if its score should rise, and 0 if it is held out.</summary>
    public float SlopeAt(int row) => weights[row] * errors[row];

    public float CurvatureAt(int row) =>
        weights[row] * (isSquared ? 1 : Math.Abs(errors[row]) - (errors[row] * errors[row]));

    /// <summary>Weighs an atom and adds it, unless it would change next to nothing or break a direction.</summary>
    public bool TryAdd(CodeTest[] conditions)
    {
        rows.Select(mask, conditions);
        var (inside, outside) = FloatKernel.Sum(errors, weights, mask, isSquared);

        // The rows that the atom passes over take a step of their own, through the head start.
        var (step, otherStep) = (StepOf(inside), isBrisk ? 0 : StepOf(outside));
        var rise = step - otherStep;
        if (Math.Abs(rise) < ShortestStep || rows.SignOf(conditions) is not { } sign || sign * rise < 0)
        {
            return false;
        }

        conditions = isBrisk ? conditions : WithoutIdle(conditions);
        var (change, otherChange) = ((float)(shrinkage * step), (float)(shrinkage * otherStep));
        var strength = (change * inside.Slope) + (otherChange * outside.Slope);
        atoms.Add(new CodedAtom(conditions, change - otherChange, (float)strength));
        headStart += otherChange;
        FloatKernel.Add(changes, mask, change - otherChange);
        FloatKernel.Move(errors, mask, change, otherChange, isSquared);
        return true;
    }

    public ItemResult ToResult() => new(
        headStart == 0 ? [.. atoms] : [.. atoms, new CodedAtom([], headStart, 0)],
        Array.ConvertAll(changes[..RowCount], change => (Half)(change + headStart)));

    /// <summary>Drops the conditions that later ones have made needless, so that more atoms are equal.</summary>
    private CodeTest[] WithoutIdle(CodeTest[] conditions)
    {
        for (var i = conditions.Length - 2; i >= 0; i--)
        {
            CodeTest[] others = [.. conditions[..i], .. conditions[(i + 1)..]];
            rows.Select(wider, others);
            conditions = wider.AsSpan(0, RowCount).SequenceEqual(mask.AsSpan(0, RowCount)) ? others : conditions;
        }

        return conditions;
    }

    private double StepOf((double Slope, double Curvature) side) => isSquared
        ? side.Slope / (side.Curvature + Ridge)
        : Math.Clamp(side.Slope / (side.Curvature + Ridge), -LongestStep, LongestStep);
}
