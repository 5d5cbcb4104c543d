using AmlDl.Core.Files;
using AmlDl.Tables.Formats;
using AmlDl.Tables.Reading;

namespace AmlDl.Tables;

/// <summary>The columns that a model reads from a table; other columns are passed over.</summary>
/// <param name="Columns">The name and kind of each column that must be there.</param>
/// <param name="Target">The column of classes, which is read if it is there.</param>
/// <param name="Image">The size that images must have, if the model is of images.</param>
internal sealed record WantedColumns(
    IReadOnlyList<(string Name, ColumnKind Kind)> Columns, string Target, ImageShape? Image)
{
    /// <summary>Columns to give as they are written, in <see cref="Table.Copied"/>.</summary>
    public IReadOnlyList<string> Copied { get; init; } = [];

    /// <summary>How the model's own table was read.</summary>
    public TableReading Reading { get; init; } = TableReading.Usual;

    /// <summary>Further columns, which are read if they are there.</summary>
    public IReadOnlyList<(string Name, ColumnKind Kind)> Optional { get; init; } = [];

    /// <summary>Whether these are the rows to learn from, so that no model has settled what <c>NA</c> is.</summary>
    public bool AreOfTraining { get; init; }
}

/// <summary>Reads a file of any kind as a table, whole or a stretch of rows at a time.</summary>
internal abstract class TableSource : IDisposable
{
    /// <summary>What was skipped or guessed so far.</summary>
    public abstract IReadOnlyList<Diagnostic> Warnings { get; }

    /// <summary>Opens a file by what it holds, whatever its name.</summary>
    public static TableSource Open(InputFile file, TableOptions options, WantedColumns? wanted = null)
    {
        if (IdxFile.Starts(file.Peek()))
        {
            return new ImageSource(file, options, wanted);
        }

        if (options.Labels is not null)
        {
            throw new InputException(
                "a file of labels goes with IDX images, and this is not an IDX file; name its column with --target",
                new SourceLocation(file.Name));
        }

        return new RecordTableSource(reading => RecordSource.Open(file, reading), options, wanted);
    }

    /// <summary>The next rows, with those that have no label; none at the end of the file.</summary>
    public abstract Table Read(int mostRows, CancellationToken cancellation);

    /// <summary>
    /// Goes through the whole file in memory that does not grow with it. The columns get the kinds and traits that
    /// reading it whole gives them.
    /// </summary>
    /// <param name="report">Takes the number of rows so far.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <returns>The table without its rows, and the number of those that have a label.</returns>
    public abstract (Table Shape, long RowCount) Survey(Action<long> report, CancellationToken cancellation);

    public abstract void Dispose();
}
