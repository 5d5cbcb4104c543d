using System.Runtime.CompilerServices;
using AmlDl.Core.Files;
using AmlDl.Tables.Reading;
using AmlDl.Tables.Workbooks;

namespace AmlDl.Tables.Formats;

/// <summary>Gives the records of a file in order. There is one for each format.</summary>
internal abstract class RecordSource(string name) : IDisposable
{
    /// <summary>The file's name as messages show it.</summary>
    public string Name => name;

    /// <summary>The character between cells, if the format has one.</summary>
    public virtual char? Separator => null;

    /// <summary>The names of the columns, if the format states them. Every record is then a row of data.</summary>
    public virtual IReadOnlyList<string>? Columns => null;

    /// <summary>A guess at the number of records, or 0.</summary>
    public virtual long ExpectedRecords => 0;

    /// <summary>What was skipped or guessed so far.</summary>
    public virtual IEnumerable<Diagnostic> Warnings => [];

    /// <summary>What to add to the message on a column that is not there.</summary>
    public virtual string Advice => "";

    /// <summary>Opens a file by what it holds, whatever its name.</summary>
    public static RecordSource Open(InputFile file, TableOptions options)
    {
        var head = file.Peek();
        return Archive.Starts(head) ? Archive.OpenTable(file, options)
            : head is [0xD0, 0xCF, 0x11, 0xE0, ..] ? SheetSource.OfBinary(file, options)
            : head is [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 0x20 and not (9 or 10 or 13), ..]
                ? OpenParquet(file, options)
            : OpenText(file, options);
    }

    /// <summary>Whether the format says that a column holds categories.</summary>
    public virtual bool IsCategorical(int column) => false;

    /// <summary>Fills <paramref name="record"/> with the next one; false at the end.</summary>
    public abstract bool Read(Record record);

    public abstract void Dispose();

    // In a method of its own, so that other files do not load the library.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static RecordSource OpenParquet(InputFile file, TableOptions options) =>
        ParquetSource.Open(file, options.Limits);

    private static RecordSource OpenText(InputFile file, TableOptions options)
    {
        var lines = new TextLines(file, options);
        try
        {
            return ArffSource.Starts(lines.Sample) ? new ArffSource(lines)
                : JsonLinesSource.Starts(lines.Sample) ? new JsonLinesSource(lines)
                : new DelimitedSource(lines, options);
        }
        catch
        {
            lines.Dispose();
            throw;
        }
    }
}
