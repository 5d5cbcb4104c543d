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
    private readonly int rowCount;
    private readonly bool isSquared;
    private readonly double shrinkage;

    // Added to the curvature, so that an atom of a few rows that are already right gets a modest weight.
    private readonly double ridge;
    private readonly bool movesOthers;
    private readonly float[] errors;
    private readonly float[] weights;
    private readonly float[] changes;
    private readonly byte[] mask;
    private readonly List<CodedAtom> atoms = [];
    private float headStart;

    public ClassFit(TrainingData data, CodedRows rows, WorkItem item, Growth growth)
    {
        this.rows = rows;
        rowCount = data.RowCount;
        isSquared = data.IsRegression;
        var old = data.Settings.Teams is [Growth.Drawn or Growth.Exact];
        shrinkage = old ? 0.4 : growth == Growth.Scanned ? Knob.Of("sshrink", 0.2) : Knob.Of("dshrink", 0.3);
        ridge = old ? 0.25 : isSquared ? Knob.Of("rridge", 4) : Knob.Of("cridge", 1);
        movesOthers = !old;
        errors = new float[CodeKernel.Padded(rowCount)];
        weights = new float[errors.Length];
        changes = new float[errors.Length];
        mask = new byte[errors.Length];
        var member = item.Member % data.Settings.Members;
        for (var row = 0; row < rowCount; row++)
        {
            errors[row] = (float)item.Errors[row];
            weights[row] = data.Trains(member, row) ? data.WeightOf(row) : 0;
        }
    }

    public int RowCount => rowCount;

    public double Ridge => ridge;

    public bool IsSquared => isSquared;

    /// <summary>A row's weighted error: positive if its score should rise, and 0 if it is held out.</summary>
    public float SlopeAt(int row) => weights[row] * errors[row];

    public float CurvatureAt(int row) =>
        weights[row] * (isSquared ? 1 : Math.Abs(errors[row]) - (errors[row] * errors[row]));

    /// <summary>Weighs an atom and adds it, unless it would change next to nothing, or go against a direction.</summary>
    public bool TryAdd(CodeTest[] conditions)
    {
        rows.Select(mask, conditions);
        var (inside, outside) = FloatKernel.Sum(errors, weights, mask, isSquared);
        double StepOf((double Slope, double Curvature) side) => isSquared
            ? side.Slope / (side.Curvature + ridge)
            : Math.Clamp(side.Slope / (side.Curvature + ridge), -LongestStep, LongestStep);
        var (step, otherStep) = (StepOf(inside), movesOthers ? StepOf(outside) : 0);
        if (Math.Abs(step - otherStep) < ShortestStep || rows.SignOf(conditions) is not { } sign || sign * (step - otherStep) < 0)
        {
            return false;
        }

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
        Array.ConvertAll(changes[..rowCount], change => (Half)(change + headStart)));
}
