using AmlDl.Core.Text;
using AmlDl.LangX.Values;
using AmlDl.Learning;

namespace AmlDl.LangX.Experiments;

/// <summary>Reading and splitting tables, and learning and scoring classifiers.</summary>
internal sealed class LearningPrimitives(Laboratory lab)
{
    public static ScriptType TableType { get; } = new("Table", "a table");

    public static ScriptType ClassifierType { get; } = new("Classifier", "a classifier");

    public Primitive[] All() =>
    [
        Primitive.OfParts("read_table", "path, target", a => Read(a[0], new TableOptions { Target = a[1].AsText() })),
        Primitive.OfParts("read_numbers", "path, target", a =>
            Read(a[0], new TableOptions { Target = a[1].AsText() }, LearnTask.Regression)),
        Primitive.OfParts("read_images", "path, labels", a =>
            Read(a[0], new TableOptions { Labels = lab.PathOf(a[1]) })),
        new("row_count", "table", table => (ScriptValue)TableOf(table).RowCount),
        Primitive.OfParts("head", "table, count", a =>
            Like(a[0], TableOf(a[0]).Take(a[1].AsWhole(0, TableOf(a[0]).RowCount)))),
        Primitive.OfParts("shuffle", "table, seed", a =>
            Like(a[0], TableOf(a[0]).Shuffle(StatisticsPrimitives.SeedOf(a[1])))),
        Primitive.OfParts("split", "table, test share, seed", a => Split(a[0], a[1], a[2])),
        Primitive.OfParts("learn", "table, seed", a => Learn(a[0], new LearnOptions(), a[1])),
        Primitive.OfParts("learn_rounds", "table, rounds, seed", a =>
            Learn(a[0], new LearnOptions { Rounds = a[1].AsWhole(least: 1) }, a[2])),
        Primitive.OfParts("learn_card", "table, size, seed", a =>
            Learn(a[0], new LearnOptions { Size = a[1].AsWhole(0, OptionReview.MostCardAtoms) }, a[2])),
        Primitive.OfParts("score", "classifier, table", a => Score(ClassifierOf(a[0]), a[1])),
        Primitive.OfParts("predict", "classifier, table", a => Predict(ClassifierOf(a[0]), TableOf(a[1]))),
    ];

    private static Table TableOf(ScriptValue value) => value.As<ScriptTable>(TableType).Table;

    private static Classifier ClassifierOf(ScriptValue value) => value.As<ScriptClassifier>(ClassifierType).Classifier;

    /// <summary>Rows of a table, whose target is taken as that table's is.</summary>
    private static ScriptValue Like(ScriptValue table, Table rows) =>
        new(TableType, table.As<ScriptTable>(TableType) with { Table = rows });

    private static ScriptValue Split(ScriptValue table, ScriptValue share, ScriptValue seed)
    {
        var (train, test) = share.AsNumber() is >= 0 and <= 1
            ? TableOf(table).Split(share.Number, StatisticsPrimitives.SeedOf(seed))
            : throw share.Unwanted("a share from 0 to 1");
        return ScriptValue.Product(Like(table, train), Like(table, test));
    }

    private ScriptValue Read(ScriptValue path, TableOptions options, LearnTask? task = null)
    {
        var table = Table.Load(lab.PathOf(path), options, lab.Cancellation);
        lab.Warn(table.Warnings);
        return new ScriptValue(TableType, new ScriptTable(table, task));
    }

    private ScriptValue Learn(ScriptValue rows, LearnOptions asked, ScriptValue seed)
    {
        var (table, task) = rows.As<ScriptTable>(TableType);
        var options = asked with
        {
            Task = task,
            Seed = StatisticsPrimitives.SeedOf(seed),
            Threads = lab.Settings.Threads,
        };
        var result = lab.Run(engine => engine.Learn(table, options, lab.Settings.Progress, lab.Cancellation));
        lab.Warn(result.Warnings);
        return new ScriptValue(ClassifierType, new ScriptClassifier(result.Classifier));
    }

    private ScriptValue Score(Classifier classifier, ScriptValue table)
    {
        var evaluation = TableOf(table).RowCount > 0
            ? classifier.Score(TableOf(table), lab.Settings.Threads, lab.Cancellation)
            : throw table.Unwanted("a table with a row");
        lab.Warn(evaluation.Warnings);
        return evaluation.IsOfNumbers ? evaluation.RSquared : evaluation.Accuracy;
    }

    private ScriptValue Predict(Classifier classifier, Table table)
    {
        var predictions = classifier.Predict(table, reasons: 0, lab.Settings.Threads, lab.Cancellation);
        var form = new PredictionForm(classifier, new PredictionWishes(0, 0), HasProbabilities: false);
        return form.IsRegression
            ? ScriptValue.List(predictions.Select(row => (ScriptValue)form.Round(row.Value)))
            : EmbeddingPrimitives.Texts(predictions.Select(row => row.Label ?? ""));
    }

    private sealed record ScriptTable(Table Table, LearnTask? Task)
    {
        public override string ToString() => $"table of {Phrase.Count(Table.RowCount, "row")}";
    }
}

/// <summary>A classifier as a script holds it.</summary>
internal sealed record ScriptClassifier(Classifier Classifier)
{
    public override string ToString() => Classifier.ScoreCard is { } card
        ? $"score card\n{card}\n"
        : $"classifier of {Phrase.Count(Classifier.AtomCount, "atom")}";
}
