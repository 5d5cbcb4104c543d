using AmlDl.Tables;

namespace AmlDl.Learning.Parts;

/// <summary>Cuts pieces from a table, and joins pieces of one file into a table.</summary>
internal static class TablePieces
{
    /// <summary>Some rows, with only the categories that they use.</summary>
    public static Table Cut(Table table, int[] rows)
    {
        var edition = table.Reading.Edition;
        var columns = table.Columns.Select(column => column.Select(rows))
            .Select(column => column is CategoryColumn categories ? Join([categories], edition) : column);
        var labels = Join([(CategoryColumn)table.Labels!.Select(rows)], edition);
        return table.With([.. columns], labels, Array.ConvertAll(rows, row => table.Lines[row]));
    }

    /// <summary>The rows of all pieces in order, as a table like <paramref name="shape"/>.</summary>
    public static Table Join(Table shape, IEnumerable<Table> pieces)
    {
        var waiting = shape.Columns.Select(_ => new List<Column>()).ToArray();
        var labels = new List<CategoryColumn>();
        var lines = new List<int>();
        foreach (var piece in pieces)
        {
            labels.Add(piece.Labels!);
            lines.AddRange(piece.Lines);
            foreach (var (list, column) in waiting.Zip(piece.Columns))
            {
                list.Add(column);
            }
        }

        var columns = new Column[waiting.Length];
        foreach (var (i, column) in shape.Columns.Index())
        {
            Column joined = column is CategoryColumn
                ? Join([.. waiting[i].Cast<CategoryColumn>()], shape.Reading.Edition)
                : Join([.. waiting[i].Cast<NumberColumn>()], column.Kind);
            columns[i] = joined.With(column.Traits);

            // The pieces can then be collected while the next columns are joined.
            waiting[i].Clear();
        }

        return shape.With(columns, Join(labels, shape.Reading.Edition), [.. lines]);
    }

    private static NumberColumn Join(List<NumberColumn> pieces, ColumnKind kind)
    {
        var values = new double[pieces.Sum(piece => piece.Length)];
        var filled = 0;
        foreach (var piece in pieces)
        {
            for (var row = 0; row < piece.Length; row++)
            {
                values[filled++] = piece[row];
            }
        }

        return new NumberColumn(pieces[0].Name, values, kind);
    }

    private static CategoryColumn Join(List<CategoryColumn> pieces, ReadingEdition edition)
    {
        static IEnumerable<int> Used(CategoryColumn piece) => piece.Codes.Distinct().Where(code => code >= 0);
        var used = pieces.SelectMany(Used, (piece, code) => piece.Categories[code]).Distinct().ToList();
        var (names, places) = CategoryIndex.Unite(used, edition);
        var positions = used.Zip(places).ToDictionary();
        var codes = new List<int>(pieces.Sum(piece => piece.Codes.Length));
        foreach (var piece in pieces)
        {
            var moved = Used(piece).ToDictionary(code => code, code => positions[piece.Categories[code]]);
            codes.AddRange(piece.Codes.Select(code => code < 0 ? -1 : moved[code]));
        }

        var marks = pieces.Exists(piece => piece.Marks.Length > 0)
            ? pieces.SelectMany(piece => piece.Marks.Length > 0 ? piece.Marks : new string?[piece.Codes.Length])
            : [];
        return new CategoryColumn(pieces[0].Name, names, [.. codes]) { Marks = [.. marks] };
    }
}
