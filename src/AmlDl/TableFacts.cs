using AmlDl.Core.Files;
using AmlDl.Tables;
using AmlDl.Tml;

namespace AmlDl;

/// <summary>Reads a table as a relation: a fact for each row, an argument for each column.</summary>
internal static class TableFacts
{
    // Enough rows to notice a header that is really a fact, and few enough that looking costs nothing.
    private const int RowsSearchedForNames = 10_000;

    public static void Add(TmlReader reader, string name, InputFile file, TableOptions options, Action<Diagnostic> warn)
    {
        using var rows = Open(file, options);
        var width = rows.Columns.Count;
        var facts = reader.AddRows(name, width, file.Name);
        var names = rows.Header.Line > 0 ? rows.Columns.ToHashSet() : [];
        var isHeaderDoubtful = names.Any(column => FactRows.IsInteger(column));
        var hasInteger = new bool[width];
        var firstSymbols = new (string? Text, int Line)[width];
        while (rows.Read())
        {
            for (var column = 0; column < width; column++)
            {
                if (facts.Set(column, rows.NameIn(column) ?? rows.Text(column)) is not { } symbol)
                {
                    hasInteger[column] = true;
                    continue;
                }

                isHeaderDoubtful |= facts.Count < RowsSearchedForNames && names.Contains(symbol);
                if (firstSymbols[column].Text is null)
                {
                    firstSymbols[column] = (symbol, rows.Line);
                }
            }

            facts.Add(rows.Line);
        }

        foreach (var warning in rows.Warnings.Concat(SymbolsMeantAsNumbers(rows, firstSymbols, hasInteger)))
        {
            warn(warning);
        }

        if (isHeaderDoubtful && rows.Warnings.All(warning => warning.Location != rows.Header))
        {
            warn(Diagnostic.Warning("took this line as the header; if it is a fact, pass --no-header", rows.Header));
        }
    }

    /// <summary>Arithmetic and order pass over a symbol in silence, so <c>625.0</c> or a gap is pointed out.</summary>
    private static IEnumerable<Diagnostic> SymbolsMeantAsNumbers(
        RowReader rows, (string? Text, int Line)[] firstSymbols, bool[] hasInteger) =>
        from column in Enumerable.Range(0, firstSymbols.Length)
        let cell = firstSymbols[column]
        where cell.Text is not null && (hasInteger[column] || Cell.IsNumber(cell.Text))
        select Diagnostic.Warning(
            $"read '{cell.Text}' in column '{rows.Columns[column]}' as a symbol; only plain integers are numbers",
            new SourceLocation(rows.Name, cell.Line));

    /// <summary>Edge lists seldom have a header, so a first row of integers alone is taken as a fact.</summary>
    private static RowReader Open(InputFile file, TableOptions options)
    {
        var open = Reopenable(file);
        var rows = new RowReader(open(), options);

        // The reader tells equal names apart by a suffix, so the row "1,1" has the names 1 and 1_2.
        if (options.HasHeader && rows.Columns.All(name => FactRows.IsInteger(name.Split('_')[0])))
        {
            rows.Dispose();
            return new RowReader(open(), options with { HasHeader = false });
        }

        return rows;
    }

    private static Func<InputFile> Reopenable(InputFile file)
    {
        if (file.Path is not null)
        {
            return () => file;
        }

        var bytes = file.ReadAllBytes(new Limits { MaxSourceBytes = Array.MaxLength });
        return () => new InputFile(file.Name, new MemoryStream(bytes));
    }
}
