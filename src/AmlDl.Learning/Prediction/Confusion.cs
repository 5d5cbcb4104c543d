using AmlDl.Core.Text;

namespace AmlDl.Learning.Prediction;

/// <summary>Counts rows by their actual and their predicted class.</summary>
internal sealed class Confusion(string[] classes)
{
    private readonly int[,] counts = new int[classes.Length + 2, classes.Length + 2];
    private int unknownLabels;
    private int unanswered;

    /// <param name="actual">The row's class, or the number of classes for a label that is none of them.</param>
    /// <param name="predicted">The predicted class, or -1 for none.</param>
    /// <param name="rows">The number of such rows.</param>
    public void Add(int actual, int predicted, int rows = 1)
    {
        unknownLabels += actual == classes.Length ? rows : 0;
        unanswered += predicted < 0 ? rows : 0;
        counts[actual, predicted < 0 ? classes.Length + 1 : predicted] += rows;
    }

    /// <summary>Adds the score of further rows, whose labels are all among the classes.</summary>
    public void Add(Evaluation evaluation)
    {
        for (var actual = 0; actual < classes.Length; actual++)
        {
            foreach (var (predicted, rows) in evaluation.Confusion[actual].Index())
            {
                Add(actual, predicted < classes.Length ? predicted : -1, rows);
            }
        }
    }

    /// <summary>The warning on labels that the model does not know, if there were any.</summary>
    public IEnumerable<Diagnostic> Warn(string file) => unknownLabels == 0 ? [] :
    [
        Diagnostic.Warning(
            $"found {Phrase.Count(unknownLabels, "row")} with a label that the model does not know, counted as wrong; "
            + $"its classes are {Phrase.List(classes.Select(name => $"'{name}'"), classes.Length, 10)}",
            new SourceLocation(file)),
    ];

    public Evaluation ToEvaluation(IEnumerable<Diagnostic>? warnings = null)
    {
        string[] names = [.. classes, "(unknown)", "(none)"];
        var shown = Enumerable.Range(0, names.Length)
            .Where(i => i < classes.Length || (i == classes.Length ? unknownLabels : unanswered) > 0)
            .ToArray();
        var matrix = Array.ConvertAll(shown, actual => Array.ConvertAll(shown, predicted => counts[actual, predicted]));
        return new Evaluation(Array.ConvertAll(shown, i => names[i]), matrix) { Warnings = [.. warnings ?? []] };
    }
}
