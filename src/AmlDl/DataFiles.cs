using AmlDl.Core.Files;
using AmlDl.Language;
using AmlDl.Tables;

namespace AmlDl;

/// <summary>Gives an AML-DL program the tables of <c>ROWS</c> and the TML relations of <c>FACTS</c>.</summary>
internal sealed class DataFiles(LoadOptions options, CancellationToken cancellation) : IDataFiles
{
    // Past this, a double no longer holds every whole number.
    private const double LargestExactWhole = 1L << 53;

    // Made when first needed, so that a program without FACTS does not load the TML assembly.
    private Dictionary<string, object>? results;

    public IEnumerable<IReadOnlyList<KeyValuePair<string, object?>>> Rows(string path)
    {
        using var rows = new RowReader(new InputFile(path), new TableOptions { Limits = options.Limits });
        while (rows.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            yield return [.. rows.Columns.Select((name, column) => KeyValuePair.Create(name, ValueOf(rows, column)))];
        }

        options.Report(rows.Warnings);
    }

    public IEnumerable<IReadOnlyList<object>> Facts(string path, string relation)
    {
        results ??= [];
        if (!results.TryGetValue(path, out var result))
        {
            using var printed = new StringWriter();
            var settings = new TmlOptions { Limits = options.Limits, Output = options.Print is null ? null : printed };
            var program = TmlProgram.Load(path, settings, cancellation);
            options.Report(program.Warnings);
            results[path] = result = program.Run(progress: null, cancellation);
            using var lines = new StringReader(printed.ToString());
            while (lines.ReadLine() is { } line)
            {
                options.Print?.Invoke(line);
            }
        }

        return ((TmlResult)result).Facts(relation);
    }

    private static object? ValueOf(RowReader rows, int column) => (rows.NameIn(column), rows[column]) switch
    {
        ({ Length: > 15 } digits, _) when digits[0] != '0' && long.TryParse(digits, out var whole) => whole,
        ({ } name, _) => name,
        (_, { Kind: CellKind.Missing }) => null,
        (_, { Kind: CellKind.Number, Number: var number })
            when double.IsInteger(number) && Math.Abs(number) <= LargestExactWhole => (long)number,
        (_, { Kind: CellKind.Number, Number: var number }) => number,

        // These sort as they are written, and programs compare them with that spelling.
        (_, { Kind: CellKind.Time }) when rows.Text(column) is [_, _, ':', .., >= '0' and <= '9'] =>
            rows.Text(column).ToString(),
        (_, var cell) => cell.ToString(),
    };
}
