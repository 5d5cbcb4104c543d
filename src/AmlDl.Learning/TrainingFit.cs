namespace AmlDl.Learning;

/// <summary>How a classifier fits the rows that it learned from.</summary>
/// <param name="Score">Its score on them.</param>
/// <param name="Shape">Their table, which need not hold them.</param>
/// <param name="Atoms">The atoms to show.</param>
/// <param name="Support">For each, the rows that meet its conditions, and those that it is right about.</param>
internal sealed record TrainingFit(
    Evaluation Score, Table Shape, IReadOnlyList<ReadableAtom> Atoms, (int Rows, int Right)[] Support)
{
    public static TrainingFit Of(
        Classifier classifier, Table table, int shownAtoms, int threads, CancellationToken cancellation)
    {
        var outline = new ClassifierOutline(classifier);
        var atoms = outline.ShownAtoms(shownAtoms);
        var score = classifier.Score(table, threads, cancellation);
        return new TrainingFit(score, table, atoms, outline.Support(atoms, table, cancellation));
    }
}
