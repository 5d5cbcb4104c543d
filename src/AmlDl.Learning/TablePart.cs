using AmlDl.Learning.Features;
using AmlDl.Learning.Parts;
using AmlDl.Learning.Training;

namespace AmlDl.Learning;

/// <summary>
/// The rows of one part, which answer the requests of a <see cref="PartTraining"/>. It never changes, and an answer
/// depends on nothing but the request and the rows, unless time runs out or the work is cancelled.
/// </summary>
internal sealed class TablePart
{
    // Of the whole table one row in twenty is set aside to test the union on, or about this many if that is fewer.
    private const int MostSetAside = 10_000;
    private const int LeastSpacing = 20;

    private readonly Table table;
    private readonly PartRole role;
    private readonly RulesReader readRules;

    /// <param name="header">The whole table.</param>
    /// <param name="number">The part, from 0.</param>
    /// <param name="chunks">Its chunks, in the order in which they were dealt.</param>
    /// <param name="readRules">Reads the rules that come with a request.</param>
    /// <exception cref="InvalidDataException">The chunks are damaged, or of another version.</exception>
    public TablePart(PartHeader header, int number, IEnumerable<byte[]> chunks, RulesReader readRules)
    {
        table = TablePieces.Join(header.Shape, chunks.Select(Table.FromBytes));
        role = new PartRole(number, header.Parts, header.Parts == 1 ? [] : SetAside(table, header.RowCount));
        this.readRules = readRules;
    }

    /// <summary>Does what is asked. Learning that is cancelled may still answer, with the rounds so far.</summary>
    /// <exception cref="AmlException">The rows do not fit the model or its rules, or pass a limit.</exception>
    public byte[] Answer(byte[] request, int threads, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        var asked = PartRequest.FromBytes(request, readRules);
        switch (asked.Task)
        {
            case PartTask.Learn:
                var options = asked.Options with { From = asked.Classifier, Threads = threads };
                return Learn(options, progress, cancellation).ToBytes();
            case PartTask.Test:
                progress?.Report(new WorkProgress("calibrating", 0, 0));
                return Test(asked.Classifier, threads, cancellation).ToBytes();
            default:
                progress?.Report(new WorkProgress("scoring", 0, 0));
                var fit = TrainingFit.Of(asked.Classifier, table, asked.ShownAtoms, threads, cancellation);
                return new PartFit(fit.Score, fit.Support).ToBytes();
        }
    }

    private static int[] SetAside(Table table, int rowsOfAllParts)
    {
        var spacing = Math.Max(LeastSpacing, rowsOfAllParts / MostSetAside);
        var places = table.PlacesByClass(long.MinValue);
        var sizes = table.Labels!.Counts();
        bool IsAside(int row) => places[row] % spacing == 0 && sizes[table.Labels.Codes[row]] > 2;
        return [.. Enumerable.Range(0, table.RowCount).Where(IsAside)];
    }

    private PartModel Learn(LearnOptions options, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        // Parts that make different random choices make a better union.
        var seed = options.Seed ^ ((long)role.Number << 48);
        var own = options with { Seed = seed, Part = role, Task = LearnTask.Classification };
        var result = Learner.Learn(table, own, progress, cancellation);
        var where = role.Count == 1 ? "" : $"in part {role.Number + 1} of {role.Count}, ";
        var warnings = result.Warnings.Select(warning => (where + warning.Message, warning.Location?.Line ?? 0));
        return new PartModel(result.Classifier, result.Stopped, [.. warnings]);
    }

    private PartScores Test(Classifier classifier, int threads, CancellationToken cancellation)
    {
        var rows = new Binder(classifier.Schema).Bind(TablePieces.Cut(table, role.SetAside));
        var labels = classifier.Schema.ClassesOf(rows.Table.Labels!);
        var scores = Preparation.Scores(classifier, rows, threads, cancellation);
        var lawful = Enumerable.Range(0, rows.Count).Where(row => rows.Allows(row, labels[row]));
        return new([.. lawful.Select(row => (labels[row], Array.ConvertAll(scores, ofClass => ofClass[row])))]);
    }
}
