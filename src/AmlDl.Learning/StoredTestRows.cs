using AmlDl.Core.Files;
using AmlDl.Learning.Parts;

namespace AmlDl.Learning;

/// <summary>Rows to test on, which wait in a temporary file, so that a fault in them shows before training.</summary>
internal sealed class StoredTestRows : IDisposable
{
    private readonly TemporaryFile stored = new();
    private readonly List<(long, int)> places = [];

    /// <exception cref="InputException">None of their labels will be a class.</exception>
    public StoredTestRows(
        InputFile file, TableOptions options, Table training, Classifier? earlier, CancellationToken cancellation)
    {
        try
        {
            var wanted = Learner.ColumnsOf(training, earlier);
            using var rows = new LabelledRows(file, options with { Target = training.Target }, wanted);
            Learner.RequireKnownLabel(rows.Stretches(chunks: 1, cancellation).Select(Store), training, earlier);
            Learner.RequireTestRows(rows.Count, file.Name);
            Warnings = rows.Warnings;
        }
        catch
        {
            stored.Dispose();
            throw;
        }
    }

    /// <summary>What was skipped or guessed when the file was read.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; }

    /// <summary>The rows, as tables of a few megabytes.</summary>
    public IEnumerable<byte[]> Stretches => places.Select(stored.Read);

    public Evaluation Score(Classifier classifier, int threads, CancellationToken cancellation) =>
        classifier.ScoreStretches(Stretches.Select(Table.FromBytes), threads, cancellation);

    public void Dispose() => stored.Dispose();

    private Table Store(Table stretch)
    {
        places.Add(stored.Append(stretch.ToBytes()));
        return stretch;
    }
}
