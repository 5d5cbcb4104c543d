using static AmlDl.Tables.Tests.SampleTables;

namespace AmlDl.Tables.Tests;

public sealed class TableTests
{
    [Fact]
    public void Each_column_gets_the_kind_of_its_cells()
    {
        var table = Parse("n,d,c,doors,e,class\n1.5,2024-01-31,x,2,,a\n-,2024-02-01,?,5 or more,,b\n3,,y,4,,a");

        Assert.Equal(
            [ColumnKind.Number, ColumnKind.Date, ColumnKind.Category, ColumnKind.Category, ColumnKind.Category],
            table.Columns.Select(column => column.Kind));
        Assert.Equal("1.5,2024-01-31,x,2, ,2024-02-01,,5 or more, 3,,y,4,", TextOf(table));
        Assert.Empty(table.Warnings);
    }

    [Theory]
    [InlineData(30)]
    [InlineData(5000)]
    public void A_word_among_many_numbers_is_missing_and_its_cell_is_named(int rows)
    {
        var table = Parse("x,class\n" + string.Concat(Enumerable.Range(0, rows).Select(i => $"{i}.5,a\n")) + "ask,b");

        var column = Assert.IsType<NumberColumn>(table.Columns[0]);
        Assert.Equal(
            [.. Enumerable.Range(0, rows).Select(i => i + 0.5), double.NaN],
            Enumerable.Range(0, column.Length).Select(row => column[row]));
        AssertSays(
            $"t.csv:{rows + 2}: warning: column 'x' holds numbers, but for 1 cell such as 'ask'", table.Warnings);
    }

    [Fact]
    public void Options_leave_columns_out_and_keep_codes_as_they_are_written()
    {
        var options = new TableOptions { Target = " CLASS", Ignore = ["ID,when"], Categorical = ["zip"] };

        var table = Parse("id,when,zip,class\n1,01/02/2024,0123,1.0\n2,02/01/2024,123,1", options);

        Assert.Equal(["0123", "123"], Assert.IsType<CategoryColumn>(Assert.Single(table.Columns)).Categories);
        Assert.Equal(["1"], table.Labels.Categories);
    }

    [Fact]
    public void Rows_without_a_label_are_counted()
    {
        var table = Parse("x,class\n1,a\n2,\n3,b\n4,?");

        Assert.Equal([2, 4], table.Lines);
        AssertSays("t.csv:3: warning: left out 2 rows with no label in 'class'", table.Warnings);
    }

    [Fact]
    public void A_missing_target_is_an_error_that_suggests_a_name() =>
        AssertRefused("t.csv:1: error: there is no column 'class'; did you mean 'clas'?", () => Parse("x,clas\n1,a"));

    [Fact]
    public void A_split_gives_each_class_its_share_and_loses_no_row()
    {
        var (train, test) = Iris.Split(0.2, seed: 4);

        Assert.Equal([10, 10, 10], test.Labels.Counts());
        Assert.Equal(Iris.Lines, train.Lines.Concat(test.Lines).Order());
        Assert.Equal(test.Lines, Iris.Split(0.2, seed: 4).Test.Lines);
        Assert.NotEqual(test.Lines.Order(), Iris.Split(0.2, seed: 5).Test.Lines.Order());
    }

    [Fact]
    public void Shuffling_keeps_the_cells_of_a_row_together()
    {
        var table = Mixed(40, seed: 1);
        var rows = TextOf(table).Split(' ');

        var shuffled = table.Shuffle(3).Take(10);

        Assert.NotEqual(table.Lines[..10], shuffled.Lines);
        Assert.Equal(shuffled.Lines.Select(line => rows[line - 2]), TextOf(shuffled).Split(' '));
    }

    [Fact]
    public void A_table_comes_back_from_its_bytes()
    {
        var table = Mixed(40, seed: 1);

        var copy = Table.FromBytes(table.ToBytes());

        Assert.Equal(TextOf(table), TextOf(copy));
        Assert.Equal(table.Labels.Codes, copy.Labels.Codes);
        Assert.Throws<InvalidDataException>(() => Table.FromBytes(table.ToBytes()[..^9]));
    }

    [Fact]
    public void Images_become_a_column_for_each_pixel()
    {
        var table = LoadImages(Idx([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12], 2, 2, 3), Idx([7, 3], 2));

        Assert.Equal(new ImageShape(Width: 3, Height: 2), table.Image);
        Assert.Equal("pixel_1_0", table.ColumnNames[3]);
        Assert.Equal("1,2,3,4,5,6 7,8,9,10,11,12", TextOf(table));
        Assert.Equal(["7", "3"], table.Labels.Codes.Select(code => table.Labels.Categories[code]));
    }

    [Fact]
    public void Faulty_image_files_are_refused_with_the_cause()
    {
        var images = Idx(new byte[8], 2, 2, 2);
        var labels = Idx([0, 1], 2);

        AssertRefused("it ends after 1 of the 2 items", () => LoadImages(images[..^1], labels));
        AssertRefused("it goes on after the 2 items", () => LoadImages([.. images, 0], labels));
        AssertRefused("found 3 labels, wanted one for each of the 2", () => LoadImages(images, Idx([0, 1, 2], 3)));
        AssertRefused("found IDX labels, wanted images", () => LoadImages(labels, images));
        AssertRefused("found sizes 2 x 9999 x 9999", () => LoadImages(Idx([], 2, 9999, 9999), labels));
        AssertRefused("it ends after 0 of", () => LoadImages(Idx([], int.MaxValue, 28, 28), Idx([], int.MaxValue)));
        AssertRefused("found no IDX header", () => LoadImages(images, "0,1"u8.ToArray()));
    }

    private static Table LoadImages(byte[] images, byte[] labels)
    {
        using var folder = new ScratchFolder();
        return Table.Load(folder.Write("images", images), new TableOptions { Labels = folder.Write("labels", labels) });
    }
}
