using AmlDl.Core.Text;
using AmlDl.Learning.Features;
using AmlDl.Tables;

namespace AmlDl.Learning.Prediction;

/// <summary>
/// Holds new rows against those of training. A model is as sure of a number in the wrong unit as of any other, so only
/// this can tell. Columns that no atom tests are passed over.
/// </summary>
internal sealed class Drift(Classifier classifier)
{
    // A long tail puts a few cells of any large file far out.
    private const double FarShare = 0.02;
    private const int LeastRowsForSize = 20;

    private readonly Watch[] watches =
    [
        .. classifier.Scorer.TestedColumns
            .Where(column => classifier.Schema.Inputs[column].Profile is not null)
            .Select(column => new Watch(column, classifier.Schema.Inputs[column])),
    ];

    private long rows;

    public void Add(BoundRows stretch)
    {
        rows += stretch.Count;
        Array.ForEach(watches, watch => watch.Add(stretch));
    }

    public IEnumerable<Diagnostic> Warn(string file) => rows == 0 ? [] : watches.SelectMany(
        watch => watch.Doubts(rows),
        (watch, doubt) => Diagnostic.Warning($"column '{watch.Name}' {doubt.Text}", new(file, doubt.Line)));

    private sealed class Watch(int column, Input input)
    {
        private readonly ColumnProfile trained = input.Profile!;
        private readonly Tally far = new();
        private long missing;
        private long nonZero;
        private double largest;
        private string? form;

        public string Name => input.Name;

        public void Add(BoundRows stretch)
        {
            var values = stretch.Columns[column];
            form ??= values.Traits.Form;
            for (var row = 0; row < values.Length; row++)
            {
                var value = values[row];
                missing += double.IsNaN(value) ? 1 : 0;
                nonZero += Math.Abs(value) > 0 ? 1 : 0;
                largest = Math.Abs(value) > largest ? Math.Abs(value) : largest;
                if (trained.IsFar(value, input.Kind))
                {
                    far.Add(stretch.Table.Lines[row], 1, far.Count == 0 ? Show(value) : "");
                }
            }
        }

        public IEnumerable<(string Text, int Line)> Doubts(long rows)
        {
            // A unit or currency that is left off changes no number, but a percent sign does.
            var differs = form is not null && trained.Form is not null && form != trained.Form;
            if (differs && (form == "%" || trained.Form == "%" || (form != "" && trained.Form != "")))
            {
                var meaning = form == "%" || trained.Form == "%" ? "; 14% is read as 0.14" : "";
                yield return ($"is written {Wording(form!)}, but was {Wording(trained.Form!)} in training{meaning}", 0);
            }

            if (far.Count > 0 && far.Count >= FarShare * (rows - missing))
            {
                yield return ($"has {Phrase.Count(far.Count, "cell")} far outside the range of training, "
                    + $"{Show(trained.Low)} to {Show(trained.High)}, such as {far.Example}", far.FirstLine);
            }
            else if (nonZero >= LeastRowsForSize && double.IsFinite(trained.Size) && largest < trained.Size / 10)
            {
                yield return ($"reaches only {Show(largest)}, where {Show(trained.Size)} was usual in training", 0);
            }

            if (trained.IsFarShare(missing, rows))
            {
                yield return ($"is missing in {Phrase.Percent((double)missing / rows)} of the rows, but was in "
                    + $"{Phrase.Percent((double)trained.Missing / trained.Rows)} in training", 0);
            }
        }

        private static string Wording(string form) => form == "" ? "as plain numbers" : $"with '{form}'";

        private string Show(double value) =>
            Cell.Of(input.Kind, input.Kind == ColumnKind.Number ? Thresholds.Rounded(value, 12) : value).ToString();
    }
}
