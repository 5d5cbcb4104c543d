using AmlDl.Core;
using AmlDl.Core.Files;
using AmlDl.Learning.Parts;
using AmlDl.Learning.Training;
using AmlDl.Tables;

namespace AmlDl.Learning;

/// <summary>
/// Deals the rows of a file into parts, a stretch at a time. The rows of each class go to the parts in turn, so every
/// part is a fair sample however the file is sorted. A first pass settles the kinds of the columns.
/// </summary>
internal sealed class PartDealer
{
    public const int MostParts = 1024;

    // Smaller parts would save no memory to speak of, and learn less.
    private const int LeastRows = 2000;

    /// <summary>For each class, the turn of its first row, and the number of its rows so far.</summary>
    private readonly Dictionary<string, (int First, int Dealt)> turns = new(StringComparer.Ordinal);
    private readonly SeededRandom random = new(0);
    private readonly int parts;
    private readonly Action<int, byte[]> take;

    private PartDealer(int parts, Action<int, byte[]> take)
    {
        this.parts = parts;
        this.take = take;
    }

    /// <param name="file">The rows. A stream is copied to a temporary file, to be read twice.</param>
    /// <param name="options">How they are written.</param>
    /// <param name="mostParts">The number of parts, unless the table is too small for so many.</param>
    /// <param name="take">Gets the number of a part and its next chunk.</param>
    /// <param name="progress">Told of the rows read.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="InputException">The file is not a table with classes.</exception>
    public static PartHeader Deal(
        InputFile file,
        TableOptions options,
        int mostParts,
        Action<int, byte[]> take,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        if (options.Labels?.StartsWith("/dev/", StringComparison.Ordinal) == true)
        {
            throw new InputException("labels are read twice for parts; give a file, not a pipe", new(options.Labels));
        }

        using var copy = file.Path is null ? TemporaryFile.CopyOf(file, cancellation) : null;
        InputFile Input() => copy is null ? file : new InputFile(file.Name, copy.OpenRead());
        var (shape, rowCount) = Survey(Input(), options, progress, cancellation);
        var dealer = new PartDealer((int)Math.Clamp(rowCount / LeastRows, 1, mostParts), take);
        var columns = shape.Columns.Select(column => (column.Name, column.Kind));
        var wanted = new WantedColumns([.. columns], shape.Target!, shape.Image)
        {
            Reading = shape.Reading,
            AreOfTraining = true,
        };
        using var rows = new LabelledRows(Input(), options, wanted);
        foreach (var stretch in rows.Stretches(dealer.parts, cancellation))
        {
            dealer.Deal(stretch);
            progress?.Report(new WorkProgress("dealing rows", rows.Count, rowCount));
            if (dealer.turns.Count > 2 * TableReview.MostClasses)
            {
                // The target is a measurement, which is refused below before its values fill the memory.
                break;
            }
        }

        var header = dealer.HeaderOf(shape) with { Warnings = rows.Warnings };
        if (header.RowCount == 0 || header.ClassSizes.Length > TableReview.MostClasses)
        {
            TableReview.RequireClasses(shape.Target!, header.Shape.Labels!.Categories, rows.Count, new(file.Name));
        }

        return rows.Count >= rowCount
            ? header
            : throw new InputException("the file became shorter while it was read", new SourceLocation(file.Name));
    }

    private static (Table Shape, long RowCount) Survey(
        InputFile file, TableOptions options, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        using var source = TableSource.Open(file, options);
        Learner.RequireLabels(source.Read(0, cancellation));
        return source.Survey(rows => progress?.Report(new WorkProgress("reading rows", rows, 0)), cancellation);
    }

    private void Deal(Table stretch)
    {
        var labels = stretch.Labels!;
        var partOfRow = new int[stretch.RowCount];

        // At random, since turns in the order of the file could beat with a cycle in it.
        foreach (var row in random.Permutation(stretch.RowCount))
        {
            var label = labels.Categories[labels.Codes[row]];
            var (first, dealt) = turns.GetValueOrDefault(label, (turns.Count, 0));
            partOfRow[row] = (first + dealt) % parts;
            turns[label] = (first, dealt + 1);
        }

        foreach (var rows in Enumerable.Range(0, stretch.RowCount).GroupBy(row => partOfRow[row]))
        {
            take(rows.Key, TablePieces.Cut(stretch, [.. rows]).ToBytes());
        }
    }

    private PartHeader HeaderOf(Table shape)
    {
        var (classes, positions) = CategoryIndex.Unite([.. turns.Keys], shape.Reading.Edition);
        var sizes = new int[classes.Length];
        foreach (var (position, (_, dealt)) in positions.Zip(turns.Values))
        {
            sizes[position] += dealt;
        }

        var labels = new CategoryColumn(shape.Target!, classes, []);
        return new PartHeader(shape.With(shape.Columns, labels, []), sizes, parts);
    }
}
