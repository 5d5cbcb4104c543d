using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;
using AmlDl.Tables;

namespace AmlDl.Learning.Proving;

/// <summary>What a model makes of a row.</summary>
/// <param name="Scores">The score of each class, or the one of a number.</param>
/// <param name="Prediction">The answer.</param>
internal readonly record struct Outcome(float[] Scores, RowPrediction Prediction)
{
    /// <summary>The number, or the log-odds of the second of two classes; NaN for more.</summary>
    public double Score => Scores is [var first, var second] ? second - first : Prediction.Value;
}

/// <summary>
/// The rows that questions about a model range over. A row is a value for each input, with a category as its number
/// and NaN for a missing cell. A question about two rows takes them as one of twice the length. One thread may use it.
/// </summary>
internal sealed class RowSpace
{
    private readonly Ruler[] rulers;
    private readonly IRowJudge? judge;
    private readonly int[] ruleColumns = [];
    private readonly int[] derivedColumns = [];

    /// <param name="sums">The model.</param>
    /// <param name="schema">Its schema, perhaps with further categories.</param>
    /// <param name="standard">Further rules, to whose types the rows must keep as well.</param>
    public RowSpace(ScoreSums sums, Schema schema, RuleLogic? standard = null)
    {
        Sums = sums;
        Schema = schema;
        var own = RuleLogic.None(schema.Classes.Length);
        if (schema.Rules?.Value is { } rules)
        {
            var tests = new RowTests(schema);
            own = rules.ToLogic(tests, schema.Classes);
            judge = rules.CreateJudge(schema.Classes);
            ruleColumns = [.. rules.Columns.Select(tests.ColumnOf)];
            derivedColumns = [.. rules.Features.Select(tests.ColumnOf)];
        }

        Rules = own;
        Definitions = [.. derivedColumns.Zip(own.Features)];
        Readable = Proposition.All(own.Readable, standard?.Readable ?? Proposition.True);
        var whole = own.WholeColumns.Concat(standard?.WholeColumns ?? []).ToHashSet();
        Calculates = own.Calculates || standard?.Calculates == true;
        Ruler Fitted(Ruler ruler, int i) => ruler with { Input = schema.Inputs[i], IsWhole = whole.Contains(i) };
        rulers = [.. sums.Rulers.Select(Fitted)];
        All = Array.ConvertAll(rulers, ruler => ruler.All);
    }

    public ScoreSums Sums { get; }

    public Schema Schema { get; }

    /// <summary>The model's own rules. Without any, they allow every class.</summary>
    public RuleLogic Rules { get; }

    /// <summary>Each derived column, and where it is yes.</summary>
    public (int Column, Proposition IsYes)[] Definitions { get; }

    /// <summary>Where the rules can read a row.</summary>
    public Proposition Readable { get; }

    /// <summary>Whether some rules calculate, which may fail on a row.</summary>
    public bool Calculates { get; }

    public int Width => rulers.Length;

    /// <summary>What each column ranges over. Nobody may change it.</summary>
    public Extent[] All { get; }

    /// <summary>The columns of the table, without those that the rules derive.</summary>
    public IEnumerable<int> GivenColumns => Enumerable.Range(0, Width).Except(derivedColumns);

    public Ruler this[int column] => rulers[column % rulers.Length];

    public Cell[] CellsOf(double[] row, int[] columns) =>
        Array.ConvertAll(columns, column => this[column].Input.CellOf(row[column]));

    /// <summary>Sets the derived columns of a row, and predicts it just as <c>predict</c> would.</summary>
    public Outcome Predict(double[] row)
    {
        bool[]? allowed = null;
        if (judge is not null)
        {
            allowed = Array.ConvertAll(Schema.Classes, _ => true);
            var features = new bool[derivedColumns.Length];
            judge.Judge(CellsOf(row, ruleColumns), features, allowed);
            for (var i = 0; i < features.Length; i++)
            {
                row[derivedColumns[i]] = features[i] ? 1 : 0;
            }
        }

        var scores = Sums.Model.Scorer.Score(row);
        return new Outcome(scores, Predictor.Decide(Schema, scores, allowed));
    }
}
