using AmlDl.Core;
using AmlDl.Core.Text;
using AmlDl.Learning.Features;
using AmlDl.Tables;

namespace AmlDl.Learning.Proving;

/// <summary>Gives the rows of a file their sufficient reasons, and counts those that time cut short.</summary>
internal sealed class SufficientFinder(Classifier classifier, TimeSpan time)
{
    private readonly ScoreSums sums = new(classifier);
    private readonly Tally cutShort = new();

    public IEnumerable<Diagnostic> Warn(string file) => cutShort.Warn(
        file,
        count => $"for {Phrase.Count(count, "row")}, the reason suffices but is not proved to be minimal; "
            + "--time allows each row more");

    public void AddTo(RowPrediction[] predictions, BoundRows rows, int threads, CancellationToken cancellation)
    {
        Landmarks ForThread() => new(new RowSpace(sums, classifier.Schema));
        Workers.For(predictions.Length, threads, ForThread, (usual, row) =>
        {
            if (predictions[row].Class >= 0)
            {
                var values = Array.ConvertAll(rows.Columns, column => column[row]);
                using var deadline = Deadline.After(time, cancellation);
                var search = new ReasonSearch(Fitted(usual, values, rows.Table, row), values, deadline.Token);
                predictions[row].Sufficient = search.Find();
            }
        }, cancellation);
        cancellation.ThrowIfCancellationRequested();
        foreach (var (row, _) in predictions.Index().Where(each => each.Item.Sufficient?.IsMinimal == false))
        {
            cutShort.Add(rows.Table.Lines[row]);
        }
    }

    /// <summary>A category that the model has not seen is, for this row alone, one more of its column.</summary>
    private Landmarks Fitted(Landmarks usual, double[] values, Table table, int row)
    {
        var inputs = classifier.Schema.Inputs;
        bool IsNew(int column) =>
            inputs[column].Kind == ColumnKind.Category && values[column] >= inputs[column].Categories.Length;
        if (!Enumerable.Range(0, values.Length).Any(IsNew))
        {
            return usual;
        }

        string TextOf(Input input) => table.Column(input.Name) is CategoryColumn categories
            ? categories.Categories[categories.Codes[row]]
            : table.Column(input.Name).CellAt(row).ToString();
        var schema = classifier.Schema.WithCategories(each => IsNew(Array.IndexOf(inputs, each)) ? [TextOf(each)] : []);
        return new Landmarks(new RowSpace(sums, schema));
    }
}
