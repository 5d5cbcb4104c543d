using Parquet;
using Parquet.Schema;

namespace AmlDl.Tables;

/// <summary>Writes rows of text and numbers as Parquet, a row group at a time.</summary>
internal sealed class ParquetOutput : IRowWriter
{
    private const int GroupCells = 1 << 20;

    private readonly Stream stream;
    private readonly DataField[] fields;
    private readonly List<string?>[] texts;
    private readonly List<double?>[] numbers;
    private ParquetWriter? writer;
    private int column;
    private int rows;

    /// <param name="stream">Where the file goes. It stays open.</param>
    /// <param name="columns">The name of each column, and whether it holds numbers. A repeat gets a suffix.</param>
    public ParquetOutput(Stream stream, IReadOnlyList<(string Name, bool IsNumber)> columns)
    {
        this.stream = stream;
        var taken = new HashSet<string>();
        string Distinct(string name) => taken.Add(name) ? name : Distinct(name + "_2");
        fields = [.. columns.Select(
            column => new DataField(Distinct(column.Name), column.IsNumber ? typeof(double?) : typeof(string)))];
        texts = Array.ConvertAll(fields, _ => new List<string?>());
        numbers = Array.ConvertAll(fields, _ => new List<double?>());
    }

    public void Write(string text) => texts[column++].Add(text.Length == 0 ? null : text);

    public void Write(double number) => numbers[column++].Add(double.IsNaN(number) ? null : number);

    public void EndRow()
    {
        column = 0;
        if (++rows * fields.Length >= GroupCells)
        {
            Task.Run(WriteGroupAsync).GetAwaiter().GetResult();
        }
    }

    /// <summary>Writes the last rows and the footer, without which the file cannot be read.</summary>
    public void Finish() => Task.Run(async () =>
    {
        await WriteGroupAsync();
        await writer!.DisposeAsync();
    }).GetAwaiter().GetResult();

    private async Task WriteGroupAsync()
    {
        writer ??= await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream);
        if (rows == 0)
        {
            return;
        }

        using var group = writer.CreateRowGroup();
        for (var i = 0; i < fields.Length; i++)
        {
            await (texts[i].Count > 0
                ? group.WriteAsync(fields[i], texts[i])
                : group.WriteAsync<double>(fields[i], numbers[i].ToArray().AsMemory()));
            texts[i].Clear();
            numbers[i].Clear();
        }

        rows = 0;
    }
}
