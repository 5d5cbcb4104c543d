using AmlDl.Learning.Parts;
using AmlDl.Learning.Prediction;
using AmlDl.Learning.Training;

namespace AmlDl.Learning;

/// <summary>
/// Has every <see cref="TablePart"/> answer a request, and gives the answers in the order of the parts. When it is
/// cancelled it may give some of them before it throws.
/// </summary>
internal delegate IEnumerable<byte[]> PartRunner(byte[] request, CancellationToken cancellation);

/// <summary>
/// Learns from a table that is dealt into parts, and holds none of its rows. Each part learns a model from a common
/// start. Their union is less sure than it may be, so it is calibrated again, on rows that the parts set aside.
/// </summary>
internal sealed class PartTraining(PartHeader header, PartRunner ask, RulesReader readRules)
{
    /// <summary>How to learn from a table, as bytes for <see cref="Learn"/>, which may run elsewhere.</summary>
    /// <exception cref="InputException">Nothing can be learned from the table, or not with these options.</exception>
    public static byte[] Plan(PartHeader header, LearnOptions options) =>
        new PartRequest(PartTask.Learn, StartOf(header, options)) { Options = options }.ToBytes();

    /// <summary>Learns in two requests. Cancellation gives the union of the parts that are finished.</summary>
    /// <param name="plan">What <see cref="Plan"/> gave.</param>
    /// <param name="atOnce">The parts that work at the same time; those that take turns share the time.</param>
    /// <param name="cancellation">Ends training.</param>
    /// <exception cref="InputException">Nothing can be learned from the table.</exception>
    public LearnResult Learn(byte[] plan, int atOnce, CancellationToken cancellation)
    {
        var request = PartRequest.FromBytes(plan, readRules);
        var (start, options) = (request.Classifier, request.Options);
        var turns = (header.Parts + atOnce - 1) / atOnce;
        request = request with { Options = options with { Time = options.Time / turns } };
        var models = new List<PartModel>();
        try
        {
            foreach (var answer in ask(request.ToBytes(), cancellation))
            {
                models.Add(PartModel.FromBytes(answer, readRules));
            }

            var stopped = models.Select(model => model.Stopped).MaxBy(Urgency);
            var union = Unite(start, models);
            var isFinal = header.Parts == 1 || stopped == StopReason.Interrupted;
            var classifier = isFinal ? union : Calibrate(start, union, cancellation);
            return new LearnResult(classifier, stopped, Warnings(start, models));
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return new LearnResult(Unite(start, models), StopReason.Interrupted, Warnings(start, models));
        }
    }

    /// <summary>The fit of a classifier to the rows of all parts, in one request.</summary>
    public TrainingFit Measure(Classifier classifier, int shownAtoms, CancellationToken cancellation)
    {
        var atoms = new ClassifierOutline(classifier).ShownAtoms(shownAtoms);
        var confusion = new Confusion(classifier.Schema.Classes);
        var support = new (int Rows, int Right)[atoms.Count];
        var request = new PartRequest(PartTask.Measure, classifier) { ShownAtoms = shownAtoms };
        foreach (var fit in ask(request.ToBytes(), cancellation).Select(PartFit.FromBytes))
        {
            confusion.Add(fit.Score);
            support = [.. support.Zip(fit.Support, (sum, own) => (sum.Rows + own.Rows, sum.Right + own.Right))];
        }

        return new TrainingFit(confusion.ToEvaluation(Figures.None), header.Shape, atoms, support);
    }

    private static int Urgency(StopReason reason) =>
        reason == StopReason.Interrupted ? 2 : reason == StopReason.Time ? 1 : 0;

    private static Classifier Unite(Classifier start, List<PartModel> models)
    {
        // A part that was cut short would only blur those that are finished.
        var finished = models.FindAll(model => model.Stopped != StopReason.Interrupted);
        if (finished.Count < 2)
        {
            return finished.Concat(models).FirstOrDefault()?.Classifier ?? start;
        }

        // Each part counts the rows of an earlier model as its own.
        var union = Classifier.Merge(finished.Select(model => model.Classifier));
        var rows = union.Record.Rows - ((finished.Count - 1) * start.Record.Rows);
        return new Classifier(union.Schema, union.Atoms, union.Record with { Rows = rows });
    }

    /// <summary>A model that knows every class, also those that some part lacks.</summary>
    private static Classifier StartOf(PartHeader header, LearnOptions options)
    {
        if (options.Exact)
        {
            throw new InputException("exact atoms must meet every row, so they cannot be learned in parts");
        }

        var schema = Preparation.SchemaOf(header.Shape, header.ClassSizes, options);
        TableReview.RequireClasses(schema.Target, schema.Classes, header.RowCount, new(header.Shape.Name));
        return Preparation.StartOf(schema, Array.ConvertAll(header.ClassSizes, size => (double)size), options);
    }

    private Classifier Calibrate(Classifier start, Classifier union, CancellationToken cancellation)
    {
        var answers = ask(new PartRequest(PartTask.Test, union).ToBytes(), cancellation);
        var rows = answers.SelectMany(answer => PartScores.FromBytes(answer).Rows).ToArray();
        var heldOut = new HeldOutRows(
            start,
            Array.ConvertAll(rows, row => (double)row.Label),
            Array.ConvertAll(rows, _ => 1f),
            [.. rows.SelectMany(row => row.Scores)]);
        var scale = heldOut.Calibrate(1).Scale;
        var (_, evaluation) = heldOut.Evaluate(scale);
        var record = union.Record with { Evaluation = evaluation, EvaluatedOn = "held-out rows" };
        var atoms = ExactWeights.Rounded(Array.ConvertAll(union.Atoms, atom => atom.Scaled(scale)));
        return new Classifier(union.Schema, atoms, record);
    }

    private Diagnostic[] Warnings(Classifier start, List<PartModel> models)
    {
        var file = header.Shape.Name;
        var classes = header.Shape.Labels!.Categories.Select(start.Schema.IndexOf(start.Schema.Classes).Find);
        var sizes = classes.Zip(header.ClassSizes)
            .AggregateBy(size => size.First, 0, (sum, size) => sum + size.Second)
            .ToDictionary();
        return
        [
            .. header.Parts > 1 ? TableReview.OnLooks(header.Shape, start.Schema) : [],
            .. header.Parts > 1 ? TableReview.OnClasses(start.Schema, sizes, file, _ => 0) : [],
            .. models.SelectMany(model => model.Warnings)
                .Select(warning => Diagnostic.Warning(warning.Message, new SourceLocation(file, warning.Line))),
        ];
    }
}
