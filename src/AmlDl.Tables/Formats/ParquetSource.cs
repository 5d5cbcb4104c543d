using AmlDl.Core.Files;
using AmlDl.Core.Text;
using AmlDl.Tables.Cells;
using AmlDl.Tables.Reading;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;

namespace AmlDl.Tables.Formats;

/// <summary>Records of a Parquet file, unpacked one row group at a time. A row's line is its number, from 1.</summary>
internal sealed class ParquetSource : RecordSource
{
    private const int BytesOfCell = 8;

    private readonly Stream content;
    private readonly Limits limits;
    private readonly ParquetReader reader;
    private readonly DataField[] fields;
    private Action<Record, int>[] columns = [];
    private string current = "";
    private int nextGroup;
    private int groupRows;
    private int row;
    private int line;

    private ParquetSource(string name, ParquetContent content, Limits limits)
        : base(name)
    {
        this.content = content;
        this.limits = limits;
        reader = Guard(() =>
        {
            content.CheckFooter();
            return Wait(() => ParquetReader.CreateAsync(content));
        });
        var all = Guard(() => reader.Schema.GetDataFields());
        var lists = Array.FindAll(all, field => field.MaxRepetitionLevel > 0);
        var runs = Guard(() => all.Except(lists).Where(HasRunsOfTruths).ToArray());
        var odd = all.Except(lists).Where(field => ReaderOf(field) is null).ToArray();
        fields = [.. all.Except(lists).Except(runs).Except(odd)];
        Columns = Array.ConvertAll(fields, field => string.Join('.', field.Path.ToList()));
        Warnings =
        [
            .. LeftOut(lists, "a cell cannot hold a list or a map"),
            .. LeftOut(runs, "booleans in run-length encoding cannot be read; save them as whole numbers"),
            .. LeftOut(odd, "only numbers, booleans, dates, times and text can be read"),
        ];
        Advice = string.Concat(Warnings.Select(warning => $" ({warning.Message})"));
    }

    /// <summary>Unpacks a column of a row group, and gives what adds a row's cell to its record.</summary>
    private delegate Task<Action<Record, int>> ColumnReader(ParquetRowGroupReader group);

    public override string Advice { get; }

    public override IReadOnlyList<string> Columns { get; }

    public override long ExpectedRecords => reader.Metadata?.NumRows ?? 0;

    public override IEnumerable<Diagnostic> Warnings { get; }

    public static RecordSource Open(InputFile file, Limits limits)
    {
        var content = new ParquetContent(file.OpenSeekable(limits));
        try
        {
            return new ParquetSource(file.Name, content, limits);
        }
        catch
        {
            content.Dispose();
            throw;
        }
    }

    /// <summary>Runs the library's work on the pool, where it cannot wait for the caller's own thread.</summary>
    private static T Wait<T>(Func<Task<T>> work) => Task.Run(work).GetAwaiter().GetResult();

    public override bool Read(Record record)
    {
        while (row == groupRows)
        {
            if (nextGroup == reader.RowGroupCount)
            {
                return false;
            }

            columns = [];
            columns = Guard(() => Wait(ReadGroupAsync));
        }

        record.Start(++line);
        foreach (var add in columns)
        {
            add(record, row);
        }

        row++;
        return true;
    }

    public override void Dispose() => content.Dispose();

    private IEnumerable<Diagnostic> LeftOut(DataField[] some, string reason)
    {
        var names = some.Select(field => $"'{field.Path.FirstPart}'").Distinct().ToList();
        var message = $"left out {Phrase.List(names, names.Count, 8)}: {reason}";
        return names.Count == 0 ? [] : [Diagnostic.Warning(message, new SourceLocation(Name))];
    }

    // The library decodes these with the wrong width, and so fails or gives other values.
    private bool HasRunsOfTruths(DataField field) => field.ClrType == typeof(bool) && reader.RowGroups.Any(group =>
        group.RowCount > 0 && group.GetMetadata(field)!.MetaData! is var chunk
        && (!chunk.Encodings.Contains(Encoding.PLAIN)
            || chunk.EncodingStats?.Exists(pages => pages.Encoding == Encoding.RLE) == true));

    private async Task<Action<Record, int>[]> ReadGroupAsync()
    {
        using var group = reader.OpenRowGroupReader(nextGroup++);
        var bytes = fields.Sum(field =>
            Math.Max((double)group.RowCount * BytesOfCell, group.GetMetadata(field)!.MetaData!.TotalUncompressedSize));
        if (Math.Max(bytes, group.RowCount) > limits.MaxSourceBytes)
        {
            throw LimitException.Passed(
                "bytes in a row group when unpacked", limits.MaxSourceBytes, "--max-source-bytes", new(Name));
        }

        (row, groupRows) = (0, (int)group.RowCount);
        var read = new Action<Record, int>[groupRows == 0 ? 0 : fields.Length];
        for (var i = 0; i < read.Length; i++)
        {
            current = $" in column '{Columns[i]}'";
            read[i] = await ReaderOf(fields[i])!(group);
        }

        return groupRows >= 0 ? read : throw new InvalidDataException("The count of rows is negative.");
    }

    private ColumnReader? ReaderOf(DataField field)
    {
        ColumnReader As<T>(Action<Record, T> add)
            where T : struct => group => ReadColumnAsync(group, field, add);
        ColumnReader AsValue<T>()
            where T : struct => As<T>((record, value) => record.AddValue(value));

        var type = field.ClrType;
        var perDay = TimeText.SecondsPerDay * UnitsPerSecond(field);
        void AddTime(Record record, long units) => record.Add(TimeText.Format(units / perDay));
        return type switch
        {
            _ when type == typeof(double) => As<double>((record, number) => record.Add(number)),
            _ when type == typeof(float) => As<float>((record, number) => record.Add(ValueText.Widened(number))),
            _ when type == typeof(long) && perDay > 0 => As<long>(AddTime),
            _ when type == typeof(int) && perDay > 0 => As<int>((record, units) => AddTime(record, units)),
            _ when type == typeof(long) => As<long>((record, number) => record.Add(number)),
            _ when type == typeof(int) => As<int>((record, number) => record.Add(number)),
            _ when type == typeof(ReadOnlyMemory<char>) =>
                As<ReadOnlyMemory<char>>((record, text) => record.Add(text.Span, isQuoted: true)),
            _ when type == typeof(ReadOnlyMemory<byte>) =>
                As<ReadOnlyMemory<byte>>((record, bytes) => record.Add(TextOf(bytes.Span), isQuoted: true)),
            _ when type == typeof(bool) => AsValue<bool>(),
            _ when type == typeof(DateTime) => AsValue<DateTime>(),
            _ when type == typeof(decimal) => AsValue<decimal>(),
            _ when type == typeof(Guid) => AsValue<Guid>(),
            _ when type == typeof(sbyte) => AsValue<sbyte>(),
            _ when type == typeof(byte) => AsValue<byte>(),
            _ when type == typeof(short) => AsValue<short>(),
            _ when type == typeof(ushort) => AsValue<ushort>(),
            _ when type == typeof(uint) => AsValue<uint>(),
            _ when type == typeof(ulong) => AsValue<ulong>(),
            _ => null,
        };
    }

    private async Task<Action<Record, int>> ReadColumnAsync<T>(
        ParquetRowGroupReader group, DataField field, Action<Record, T> add)
        where T : struct
    {
        var values = new T[groupRows];
        var levels = field.MaxDefinitionLevel > 0 ? new int[groupRows] : null;
        await group.ReadRawAsync<T>(field, values, levels is null ? null : (Memory<int>?)levels, null);

        // The values leave out the nulls, and the rows are asked for in order.
        var isNull = levels?.Select(level => level < field.MaxDefinitionLevel).ToArray();
        var next = 0;
        return (record, at) =>
        {
            if (isNull is not null && isNull[at])
            {
                record.Add("");
            }
            else
            {
                add(record, values[next++]);
            }
        };
    }

    /// <summary>For a time of day, how many of its units make a second; otherwise 0.</summary>
    private static double UnitsPerSecond(DataField field) => (field as TimeDataField)?.Precision switch
    {
        TimeUnitPrecision.Millis => 1e3,
        TimeUnitPrecision.Micros => 1e6,
        TimeUnitPrecision.Nanos => 1e9,
        _ => 0,
    };

    // Older programs store text as plain bytes.
    private static string TextOf(ReadOnlySpan<byte> bytes) => System.Text.Unicode.Utf8.IsValid(bytes)
        ? System.Text.Encoding.UTF8.GetString(bytes)
        : Convert.ToHexString(bytes);

    // A damaged file fails in the library with exceptions of many kinds.
    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is not (AmlException or OutOfMemoryException))
        {
            var reason = failure is NotSupportedException or NotImplementedException
                ? $"is damaged, or uses what amldl cannot read{current} ({failure.Message})"
                : "is damaged or cut short";
            throw new InputException($"cannot read it: the Parquet file {reason}", new SourceLocation(Name), failure);
        }
    }
}
