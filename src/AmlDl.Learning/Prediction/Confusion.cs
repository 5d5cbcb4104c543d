using System.Runtime.InteropServices;
using AmlDl.Core.Text;

namespace AmlDl.Learning.Prediction;

/// <summary>Counts rows by their actual and their predicted class.</summary>
internal sealed class Confusion(string[] classes)
{
    private const int MostExamples = 5;

    private readonly Dictionary<(int Actual, int Predicted), int> counts = [];
    private readonly List<string> examples = [];
    private int unknownLabels;
    private int firstUnknownLine;
    private long rowCount;
    private int unanswered;

    /// <summary>Whether there were labels, and none of them was a class.</summary>
    public bool KnowsNoLabel => unknownLabels > 0 && unknownLabels == rowCount;

    /// <param name="actual">The row's class, or the number of classes for a label that is none of them.</param>
    /// <param name="predicted">The predicted class, or -1 for none.</param>
    /// <param name="rows">The number of such rows.</param>
    public void Add(int actual, int predicted, int rows = 1)
    {
        unknownLabels += actual == classes.Length ? rows : 0;
        rowCount += rows;
        unanswered += predicted < 0 ? rows : 0;
        var cell = (actual, predicted < 0 ? classes.Length + 1 : predicted);
        CollectionsMarshal.GetValueRefOrAddDefault(counts, cell, out _) += rows;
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

    /// <summary>Notes a label that is none of the classes, to show it.</summary>
    public void NoteUnknown(string label, int line)
    {
        firstUnknownLine = examples.Count == 0 ? line : firstUnknownLine;
        if (examples.Count < MostExamples && !examples.Contains(label))
        {
            examples.Add(label);
        }
    }

    /// <summary>The warning on labels that the model does not know, if there were any.</summary>
    public IEnumerable<Diagnostic> Warn(string file)
    {
        static string Listed(IReadOnlyList<string> names) =>
            Phrase.List(names.Select(name => $"'{name}'"), names.Count, 10);
        if (unknownLabels > 0)
        {
            var finding = KnowsNoLabel
                ? $"no accuracy can be given, since the model knows none of the labels, such as {Listed(examples)}"
                : $"found {Phrase.Count(unknownLabels, "row")} with a label that the model does not know, such as "
                    + $"{Listed(examples)}, counted as wrong";
            yield return Diagnostic.Warning(
                $"{finding}; its classes are {Listed(classes)}", new SourceLocation(file, firstUnknownLine));
        }
    }

    /// <exception cref="InputException">There were labels, and none of them was a class.</exception>
    public void RequireKnownLabel(string file)
    {
        if (KnowsNoLabel)
        {
            throw new InputException(Warn(file).Single().Message, new SourceLocation(file, firstUnknownLine));
        }
    }

    public Evaluation ToEvaluation(Figures figures, IEnumerable<Diagnostic>? warnings = null)
    {
        string[] names = [.. classes, "(unknown)", "(none)"];
        var shown = Enumerable.Range(0, names.Length)
            .Where(i => i < classes.Length || (i == classes.Length ? unknownLabels : unanswered) > 0)
            .ToArray();
        var matrix = Array.ConvertAll(
            shown, actual => Array.ConvertAll(shown, predicted => counts.GetValueOrDefault((actual, predicted))));
        var labels = Array.ConvertAll(shown, i => names[i]);
        return new Evaluation(labels, matrix, figures) { Warnings = [.. warnings ?? []] };
    }
}
