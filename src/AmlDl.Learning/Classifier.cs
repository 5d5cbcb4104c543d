using AmlDl.Core.Files;
using AmlDl.Core.Models.Storage;
using AmlDl.Learning;
using AmlDl.Learning.Exports;
using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;

namespace AmlDl;

/// <summary>
/// A model learned from a table: weighted atoms, each a readable reason against some classes, or for regression a
/// step along the target's range. It never changes, and any number of threads may use it.
/// </summary>
public sealed class Classifier
{
    private readonly Lazy<Scorer> scorer;
    private RowPredictor? rowPredictor;
    private WeightedAtom[][]? twins;

    internal Classifier(Schema schema, WeightedAtom[] atoms, TrainingRecord record)
    {
        Schema = schema;
        Atoms = atoms;
        Record = record;
        scorer = new Lazy<Scorer>(() => new Scorer(atoms, schema.ScoreCount));
    }

    /// <summary>The name of the column that it predicts.</summary>
    public string Target => Schema.Target;

    /// <summary>Whether it predicts a class or a number.</summary>
    public LearnTask Task => Schema.Chain is null ? LearnTask.Classification : LearnTask.Regression;

    /// <summary>The labels that it can predict; none for a number.</summary>
    public IReadOnlyList<string> Classes => Schema.Classes.AsReadOnly();

    /// <summary>The columns that a table must have, in any order.</summary>
    public IReadOnlyList<string> ColumnNames => [.. Schema.Wanted.Columns.Select(column => column.Name)];

    /// <summary>The number of atoms. The base points of a score card are none.</summary>
    public int AtomCount => Record.IsCard ? Atoms.Count(atom => atom.Conditions.Length > 0) : Atoms.Length;

    /// <summary>The whole model as text, if it was learned with a <see cref="LearnOptions.Size"/>; else null.</summary>
    public string? ScoreCard => field ??= Learning.ScoreCard.Of(this)?.ToString();

    /// <summary>The names of the columns that conditions may test, with those that rules derive.</summary>
    internal string[] InputNames => field ??= Array.ConvertAll(Schema.Inputs, input => input.Name);

    internal Schema Schema { get; }

    internal WeightedAtom[] Atoms { get; }

    internal TrainingRecord Record { get; }

    internal Scorer Scorer => scorer.Value;

    /// <inheritdoc cref="WeightedAtom.Twins"/>
    internal WeightedAtom[][] Twins => twins ??= WeightedAtom.Twins(Atoms);

    /// <summary>Whether it carries rules that its predictions obey.</summary>
    internal bool HasRules => Schema.Rules is not null;

    /// <summary>
    /// The union of classifiers that were trained apart. The log-odds of a class become their mean over the models that
    /// know the class, each counting by its number of training rows.
    /// </summary>
    /// <exception cref="InputException">They differ in their target, their rules or the kind of a column.</exception>
    public static Classifier Merge(params IEnumerable<Classifier> classifiers) => ClassifierUnion.Of([.. classifiers]);

    /// <summary>Writes a model file, whole or not at all. <c>Aml.LoadClassifier</c> reads it back.</summary>
    /// <exception cref="UnavailableException">It could not be written. An older file is untouched.</exception>
    public void Save(string path) => AtomicFile.Write(path, Write);

    /// <summary>
    /// Reads a file as <c>amldl predict</c> does: only the model's columns, each as the kind that it had in training,
    /// and by the rules of the release that saved the model.
    /// </summary>
    /// <param name="path">The rows.</param>
    /// <param name="options">How they are written. With a target, the table has labels to score against.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="InputException">The file is not a table, or lacks a column.</exception>
    public Table LoadTable(string path, TableOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Table.Load(new InputFile(path), options ?? new TableOptions(), Schema.Wanted, cancellation);
    }

    /// <summary>Predicts one row in memory.</summary>
    /// <param name="row">A dictionary, or an object whose properties are the columns; see <see cref="Table"/>.</param>
    /// <param name="reasons">The most reasons to give.</param>
    /// <exception cref="InputException">The row lacks a column. A cell that is missing is null.</exception>
    public RowPrediction PredictRow(object row, int reasons = 0)
    {
        ArgumentNullException.ThrowIfNull(row);
        return (rowPredictor ??= new RowPredictor(this)).Predict(row, reasons);
    }

    /// <summary>
    /// What makes the predictions for a table doubtful: categories that the model has not seen, and columns whose form,
    /// range or share of missing cells is far from training.
    /// </summary>
    /// <exception cref="InputException">The table lacks a column.</exception>
    public IReadOnlyList<Diagnostic> Review(Table table)
    {
        ArgumentNullException.ThrowIfNull(table);
        var binder = new Binder(Schema);
        var drift = new Drift(this);
        drift.Add(binder.Bind(table));
        return [.. binder.Warnings, .. drift.Warn(table.Name)];
    }

    /// <summary>
    /// Predicts each row. Columns are matched by name, and those that the model lacks are passed over.
    /// </summary>
    /// <param name="table">The rows.</param>
    /// <param name="reasons">The most reasons to give for each prediction.</param>
    /// <param name="threads">Threads to use; 0 for every core.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">The table lacks a column.</exception>
    public IReadOnlyList<RowPrediction> Predict(
        Table table, int reasons = 0, int threads = 0, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(table);
        return new Predictor(this, new PredictionWishes(reasons, threads)).Predict(table, cancellation);
    }

    /// <summary>Predicts each row, with its reasons and its <see cref="RowPrediction.Contributions"/>.</summary>
    /// <inheritdoc cref="Predict"/>
    public IReadOnlyList<RowPrediction> Explain(
        Table table, int reasons = 3, int threads = 0, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(table);
        var wishes = new PredictionWishes(reasons, threads) { Contributions = true };
        return new Predictor(this, wishes).Predict(table, cancellation);
    }

    /// <summary>Predicts each row, with a <see cref="RowPrediction.Sufficient"/> reason.</summary>
    /// <param name="table">The rows.</param>
    /// <param name="time">
    /// The time for each row, after which its reason is left as it is; one second by default.
    /// </param>
    /// <param name="threads">Threads to use; 0 for every core.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">The table lacks a column.</exception>
    public IReadOnlyList<RowPrediction> Justify(
        Table table, TimeSpan? time = null, int threads = 0, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(table);
        var wishes = new PredictionWishes(Reasons: 0, threads) { Sufficient = time ?? SufficientReason.UsualTime };
        return new Predictor(this, wishes).Predict(table, cancellation);
    }

    /// <summary>The whole model in another language.</summary>
    /// <exception cref="InputException">Its rules, or one of its names, cannot be put in that language.</exception>
    public string Export(ExportFormat format, ExportOptions? options = null) => format switch
    {
        ExportFormat.Text => AtomList.ToText(this),
        ExportFormat.Json => AtomList.ToJson(this),
        ExportFormat.Sql => new SqlExport(new Portable(this, "SQL", options?.Warn), options ?? new()).ToString(),
        ExportFormat.Tame => new TameExport(new Portable(this, "TAME", options?.Warn)).ToString(),
        _ => throw new ArgumentOutOfRangeException(nameof(format)),
    };

    /// <summary>Compares the predictions for a table with its labels.</summary>
    /// <exception cref="InputException">The table lacks a column, or has no label that is a class.</exception>
    public Evaluation Score(Table table, int threads = 0, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(table);
        if (table.Labels is null)
        {
            throw new InputException("the table has no labels to score against", new SourceLocation(table.Name));
        }

        return ScoreStretches([table], threads, cancellation);
    }

    /// <summary>Whether a model holds a classifier, and not the atoms of an embedding.</summary>
    internal static bool IsIn(Model model) => ClassifierFile.IsClassifier(model);

    internal static Classifier Load(InputFile file, RulesReader readRules) =>
        FromModel(ModelFile.Read(file), file.Name, readRules);

    internal static Classifier FromBytes(byte[] bytes, RulesReader readRules) =>
        Load(new InputFile("classifier", new MemoryStream(bytes)), readRules);

    internal static Classifier FromModel(Model model, string file, RulesReader readRules) =>
        ClassifierFile.FromModel(model, file, readRules);

    /// <summary>Scores the stretches of one file, and holds only one of them at a time.</summary>
    internal Evaluation ScoreStretches(IEnumerable<Table> stretches, int threads, CancellationToken cancellation)
    {
        var predictor = new Predictor(this, new PredictionWishes(Reasons: 0, threads));
        foreach (var stretch in stretches)
        {
            predictor.Predict(stretch, cancellation);
        }

        predictor.RequireKnownLabel();
        return predictor.Evaluation;
    }

    /// <summary>What is doubtful about this classifier as the union of <paramref name="parts"/>.</summary>
    internal IEnumerable<Diagnostic> DoubtsAsUnionOf(IReadOnlyList<Classifier> parts) =>
        ClassifierUnion.Warnings(parts, this);

    internal Model ToModel() => ClassifierFile.ToModel(this);

    /// <summary>The bytes of its model file.</summary>
    internal byte[] ToBytes() => BinaryParts.ToBytes(writer => Write(writer.BaseStream));

    internal void Write(Stream stream) => ModelFile.Write(ToModel(), stream);

    /// <summary>The same classifier, remembering how it did on other rows than those held out.</summary>
    internal Classifier EvaluatedOn(string rows, Evaluation evaluation) =>
        new(Schema, Atoms, Record with { Evaluation = evaluation, EvaluatedOn = rows });
}
