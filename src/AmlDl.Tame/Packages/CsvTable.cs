using System.Text;
using AmlDl.Core.Files;
using AmlDl.Core.Text;
using AmlDl.Tables;
using AmlDl.Tame.Rules;
using AmlDl.Tame.Xml;

namespace AmlDl.Tame.Packages;

/// <summary>Reads a CSV file as the package that <c>t:create-table</c> would make, named after the file.</summary>
internal static class CsvTable
{
    public const string Extension = ".csv";

    public static bool IsOne(string path) => path.EndsWith(Extension, StringComparison.Ordinal);

    /// <exception cref="InputException">The file has no rows, or a column has numbers and other cells.</exception>
    public static Element Read(SourceText source, List<Diagnostic> warnings)
    {
        using var stream = new MemoryStream(Encoding.UTF8.GetBytes(source.Text));

        // A rate table is stored with the rules, and a bound such as ">100" in it must stay an error.
        using var reader = new RowReader(new InputFile(source.Name, stream), TableReading.First.Apply(new()));
        var rows = new List<double[]>();
        var faults = new InputException?[reader.Columns.Count];
        while (reader.Read())
        {
            rows.Add(RowOf(reader, faults));
        }

        if (rows.Count == 0)
        {
            throw new InputException("found only the headings, wanted a table with rows", reader.Header);
        }

        warnings.AddRange(reader.Warnings);
        var place = new Place(source, reader.Header.Line, 1);
        Element Constant(string name, Value value) =>
            new("const", place) { Attributes = [("name", name)], Given = value };

        var table = $"{UpperSnake(Path.GetFileNameWithoutExtension(source.Name))}_RATE_TABLE";
        var package = new Element("package", place);
        foreach (var (column, heading) in reader.Columns.Index())
        {
            if (faults[column] is { } fault)
            {
                // A column without any number holds remarks. It gets no name, so no query can read its zeros.
                warnings.Add(rows.TrueForAll(row => double.IsNaN(row[column]))
                    ? place.Warning($"the column '{heading}' has no numbers, so it is left out")
                    : throw fault);
                rows.ForEach(row => row[column] = 0);
                continue;
            }

            var name = $"{table}_{UpperSnake(heading)}";
            var isSorted = rows.Zip(rows.Skip(1)).All(pair => pair.First[column] <= pair.Second[column]);
            package.Children.Add(Constant(name, Value.Scalar(column)));
            package.Children.Add(Constant($"{name}_IS_SEQ", isSorted ? Value.True : Value.False));
        }

        package.Children.Add(Constant(table, Value.Matrix([.. rows])));
        return package;
    }

    private static string UpperSnake(string name) => name.ToUpperInvariant().Replace('-', '_').Replace(' ', '_');

    /// <summary>The current row, with not-a-number for other cells. It notes the first such of each column.</summary>
    private static double[] RowOf(RowReader reader, InputException?[] faults)
    {
        var row = new double[faults.Length];
        for (var column = 0; column < row.Length; column++)
        {
            row[column] = reader[column] is { Kind: CellKind.Number, Number: var number } && double.IsFinite(number)
                ? number
                : double.NaN;
            if (double.IsNaN(row[column]) && faults[column] is null)
            {
                var text = reader.Text(column);
                faults[column] = new InputException(
                    $"found {(text.IsEmpty ? "an empty cell" : $"'{text}'")} in column '{reader.Columns[column]}', "
                        + "wanted a number",
                    new SourceLocation(reader.Name, reader.Line));
            }
        }

        return row;
    }
}
