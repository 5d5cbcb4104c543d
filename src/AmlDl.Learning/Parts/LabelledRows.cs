using AmlDl.Core.Files;
using AmlDl.Core.Text;
using AmlDl.Tables;

namespace AmlDl.Learning.Parts;

/// <summary>The rows of a file that have a label, a stretch at a time.</summary>
internal sealed class LabelledRows(InputFile file, TableOptions options, WantedColumns wanted) : IDisposable
{
    // Four megabytes of numbers.
    private const int CellsInChunk = 1 << 19;

    private readonly TableSource source = TableSource.Open(file, options, wanted);
    private readonly Tally unlabelled = new();
    private string? target;

    /// <summary>The rows so far.</summary>
    public int Count { get; private set; }

    /// <summary>What was skipped or guessed so far.</summary>
    public IReadOnlyList<Diagnostic> Warnings =>
    [
        .. source.Warnings,
        .. unlabelled.Warn(file.Name, count => $"left out {Phrase.Count(count, "row")} with no label in '{target}'"),
    ];

    /// <summary>Stretches large enough to be cut into so many chunks, after a first one that is empty.</summary>
    /// <exception cref="InputException">The file is not a table with classes.</exception>
    public IEnumerable<Table> Stretches(int chunks, CancellationToken cancellation)
    {
        var empty = source.Read(0, cancellation);
        Learner.RequireLabels(empty);
        target = empty.Target;
        yield return empty;
        var mostRows = Math.Max(1, Math.Clamp(chunks, 4, 16) * CellsInChunk / (empty.Columns.Count + 4));
        while (source.Read(mostRows, cancellation) is { RowCount: > 0 } stretch)
        {
            var codes = stretch.Labels!.Codes;
            var missing = codes.AsSpan().Count(-1);
            if (missing > 0)
            {
                unlabelled.Add(stretch.Lines[Array.IndexOf(codes, -1)], missing);
            }

            Count += stretch.RowCount - missing;
            yield return missing > 0 ? stretch.Where(row => codes[row] >= 0) : stretch;
        }
    }

    public void Dispose() => source.Dispose();
}
