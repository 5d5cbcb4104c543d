using AmlDl.Core.Text;
using AmlDl.Learning.Features;

namespace AmlDl.Learning.Prediction;

/// <summary>Holds predictions against the labels of their rows.</summary>
internal sealed class Marker(Schema schema)
{
    private readonly Confusion confusion = new(schema.Classes);
    private readonly Measures measures = new(schema.Classes.Length, schema.Chain?.Cuts ?? []);
    private readonly Tally notNumbers = new();
    private bool hasNumber;

    /// <summary>Adds the rows that have a label. The predictions have the classes of the schema.</summary>
    public void Add(Table table, IReadOnlyList<RowPrediction> predictions)
    {
        if (table.Labels is not { } labels)
        {
            return;
        }

        var classes = schema.Chain is null ? schema.ClassesOf(labels) : null;
        foreach (var (row, code) in labels.Codes.Index())
        {
            if ((classes?[row] ?? code) < 0)
            {
                continue;
            }

            var target = classes?[row] ?? labels.NumberOf(code);
            if (!double.IsFinite(target))
            {
                notNumbers.Add(table.Lines[row], 1, labels.Categories[code]);
                continue;
            }

            Add(target, predictions[row]);
            if (classes?[row] == schema.Classes.Length)
            {
                confusion.NoteUnknown(labels.Categories[code], table.Lines[row]);
            }
        }
    }

    /// <summary>Adds a row by its number, or by its class, which is the number of classes if it is none.</summary>
    public void Add(double target, RowPrediction prediction)
    {
        if (schema.Chain is not null)
        {
            hasNumber = true;
            measures.Add(target, prediction.Value, (prediction.Low, prediction.High));
            return;
        }

        confusion.Add((int)target, prediction.Class);
        if (target < schema.Classes.Length && prediction.Class >= 0)
        {
            measures.Add((int)target, prediction.Chances);
        }
    }

    public IEnumerable<Diagnostic> Warn(string file) => confusion.Warn(file).Concat(notNumbers.Warn(file, count =>
        $"'{schema.Target}' is no finite number in {Phrase.Count(count, "row")}, such as '{notNumbers.Example}'; "
        + "they are not scored"));

    /// <exception cref="InputException">There were labels, and none of them was a class, or a number.</exception>
    public void RequireKnownLabel(string file)
    {
        confusion.RequireKnownLabel(file);
        if (!hasNumber && notNumbers.Count > 0)
        {
            throw new InputException(Warn(file).Single().Message, new SourceLocation(file, notNumbers.FirstLine));
        }
    }

    /// <summary>The score so far. Labels of which none is a class are no labels.</summary>
    public Evaluation ToEvaluation(IEnumerable<Diagnostic>? warnings = null)
    {
        var counted = confusion.KnowsNoLabel ? new Confusion(schema.Classes) : confusion;
        return counted.ToEvaluation(measures.ToFigures(), warnings);
    }
}
