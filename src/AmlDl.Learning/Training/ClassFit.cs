using AmlDl.Learning.Features;

namespace AmlDl.Learning.Training;

/// <summary>
/// How well one class is told from the rest, while atoms are added. Each atom gets a shrunken Newton step on the
/// logistic loss as its weight. That step is taken over all rows, so an atom that only flattered its sample gets
/// little.
/// </summary>
internal sealed class ClassFit
{
    private const double Shrinkage = 0.4;

    // Added to the curvature, so that an atom of a few rows that are already right gets a modest weight.
    private const double Ridge = 0.25;
    private const double LongestStep = 3;
    private const double ShortestStep = 0.002;

    private readonly CodedRows rows;
    private readonly int rowCount;
    private readonly float[] errors;
    private readonly float[] changes;
    private readonly byte[] mask;
    private readonly List<CodedAtom> atoms = [];

    public ClassFit(CodedRows rows, Half[] startErrors)
    {
        this.rows = rows;
        rowCount = startErrors.Length;
        errors = new float[CodeKernel.Padded(rowCount)];
        changes = new float[errors.Length];
        mask = new byte[errors.Length];
        for (var row = 0; row < rowCount; row++)
        {
            errors[row] = (float)startErrors[row];
        }
    }

    /// <summary>Each row's error: positive for the class's own rows, negative for the others, 0 if held out.</summary>
    public ReadOnlySpan<float> Errors => errors.AsSpan(0, rowCount);

    /// <summary>Weighs an atom and adds it, unless it would change next to nothing.</summary>
    public bool TryAdd(CodeRange[] conditions)
    {
        rows.Select(mask, conditions);
        var (slope, curvature) = FloatKernel.Sum(errors, mask);
        var step = Math.Clamp(slope / (curvature + Ridge), -LongestStep, LongestStep);
        var weight = (float)(Shrinkage * step);
        if (Math.Abs(step) < ShortestStep)
        {
            return false;
        }

        atoms.Add(new CodedAtom(conditions, weight, (float)(weight * slope)));
        FloatKernel.Add(changes, mask, weight);
        FloatKernel.ScaleOdds(errors, mask, (float)Math.Exp(weight));
        return true;
    }

    public ItemResult ToResult() => new([.. atoms], Array.ConvertAll(changes[..rowCount], change => (Half)change));
}
