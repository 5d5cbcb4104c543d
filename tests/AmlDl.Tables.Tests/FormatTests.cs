using System.IO.Compression;
using System.Text;
using AmlDl.Core.Text;
using static AmlDl.Tables.Tests.SampleRows;
using static AmlDl.Tables.Tests.SampleTables;

namespace AmlDl.Tables.Tests;

public sealed class FormatTests
{
    private const string Csv = "x,y\n1,a\n2,b\n";
    private const string CsvCells = "x|y / 1|a / 2|b";

    private static readonly TableOptions Small = new() { Limits = new Limits { MaxSourceBytes = 2000 } };

    [Theory]
    [InlineData("x   y\n 1  a\n  \n 2\tb\n", CsvCells, null)]
    [InlineData("x\ty\t\np\t1\ta\t\nq\t2\tb\t", "row|x|y / p|1|a / q|2|b", "taken as its name")]
    [InlineData("```\n// export\n{\"x\": -Infinity}\n```", "x / -Infinity", "t.csv:2: warning: skipped 1 comment")]
    [InlineData("# made by R, on Monday\n#\nx,y\n1,a\n# checked\n2,b", CsvCells, "t.csv:1: warning: skipped 3 comment")]
    [InlineData("#,y\n1,a\n2,b", "#|y / 1|a / 2|b", null)]
    [InlineData("x,y\n#12,a\n#ff0000,b", "x|y / #12|a / #ff0000|b", null)]
    [InlineData(Csv + "\nSource: a survey\nof two people", CsvCells, "t.csv:5: warning: skipped 2 lines of notes")]
    [InlineData("\"x\" \"y\"\n\"p\" 1 \"a b\"\n\"q\" 2 NA", "row|x|y / p|1|a b / q|2|", "taken as its name")]
    [InlineData("name\nAnn Lee\nBob Ray", "name / Ann Lee / Bob Ray", null)]
    [InlineData("{\"x\": 1, \"y\": \"a\"}\n\n{\"y\": \"b\", \"x\": 2}", CsvCells, null)]
    [InlineData("{\"a\": {\"b\": NaN}, \"c\": \"NA\"}\n{\"a\": null, \"d\": true}", "a.b|c|d / |NA| / ||true", null)]
    [InlineData("% toy\n@RELATION t\n@attribute x real\n@attribute 'y' {a,b}\n@data\n1,a\n2, 'b' %", CsvCells, null)]
    [InlineData("@relation t\n@attribute x real\n@attribute y {NA,b}\n@data\n{1 b}\n{0 ?}", "x|y / 0|b / |NA", null)]
    public void Text_is_read_in_the_format_that_it_has(string text, string cells, string? warning)
    {
        var (found, warnings) = Read(text);

        Assert.Equal(cells, found);
        Assert.Equal(warning is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, each => Assert.Contains(warning, each, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("{\"x\": 1}\n{\"x\": 2,,}", "t.csv:2:9: error: found text that is not one JSON object")]
    [InlineData("{\"x\": 1}\n[2]", "t.csv:2:1: error: found text that is not one JSON object")]
    [InlineData("@relation t\n@attribute x real\n1", "t.csv:3: error: found '1' in the head of ARFF")]
    [InlineData("@relation t\n@attribute x real\n@data\n{7 1}", "t.csv:4: error: found '7' in a sparse row")]
    public void A_fault_is_an_error_at_its_line(string text, string message) =>
        AssertRefused(message, () => Read(text));

    [Fact]
    public void The_separator_and_the_lines_to_skip_can_be_given()
    {
        var options = new TableOptions { Separator = ':', Skip = 2 };

        Assert.Equal(CsvCells, Read("p:q\r\nr:s\r\nx:y\r\n1:a\r\n2:b", options).Cells);
        AssertRefused("t.csv:5: error: found 3 cells", () => Read("p\nq\nx:y\n1:a\n2:b:c", options));
    }

    [Fact]
    public void A_code_page_is_named_or_else_guessed_with_a_warning()
    {
        var polish = TextDecoding.Named("windows-1250").GetBytes("town\nOslo\nŁódź");
        var russian = TextDecoding.Named("cp1251").GetBytes("город\nМосква\nКазань");

        Assert.Equal("town / Oslo / Łódź", Read(polish, new TableOptions { Encoding = "cp1250" }).Cells);
        Assert.Equal("город / Москва / Казань", Read(russian, new TableOptions { Encoding = "1251" }).Cells);
        Assert.StartsWith(
            "t.csv:3: warning: the text is not UTF-8, so it was read as Windows-1252, which gives '£ódŸ'",
            Assert.Single(Read(polish).Warnings),
            StringComparison.Ordinal);
        AssertRefused("name it with --encoding", () => Read(russian));
        AssertRefused("there is no encoding 'runes'", () => Read(polish, new TableOptions { Encoding = "runes" }));
    }

    [Fact]
    public void An_archive_gives_its_one_table_and_lists_several()
    {
        var fromMac = Zip(("d/", ""), ("d/t.csv", Csv), ("__MACOSX/d/._t.csv", "\0"), ("d/.DS_Store", "\0"));
        var several = Zip(("train.csv", "z\n1"), ("d/test.csv", Csv), ("README.txt", "Read me"));

        Assert.Equal(CsvCells, Read(fromMac).Cells);
        Assert.Equal(CsvCells, Read(several, new TableOptions { Sheet = "test.csv" }).Cells);
        AssertRefused("holds 2 tables: 'train.csv', 'd/test.csv'; name one of them with --sheet", () => Read(several));
        AssertRefused("holds no table, only 'a.png', 'b.png'", () => Read(Zip(("a.png", ""), ("b.png", ""))));
    }

    [Fact]
    public void What_unpacks_past_the_limit_is_refused_until_the_limit_is_moved()
    {
        var archive = Zip(("t.csv", Csv + new string('\n', 2000)));
        var workbook = Workbook.Of(("data", [["x"], [new string('a', 2000)]]));

        Assert.All(new[] { archive, workbook, Fixture("200-million-rows.parquet") }, bytes =>
            AssertSays("--max-source-bytes", Assert.Throws<LimitException>(() => Read(bytes, Small)).Diagnostics));
        Assert.Throws<LimitException>(() => Read(Fixture("200-million-rows.parquet")));
        Assert.Equal(CsvCells, Read(archive).Cells);
    }

    [Fact]
    public void A_file_that_is_cut_short_is_called_damaged()
    {
        AssertRefused("the zip archive or workbook is damaged", () => Read(Zip(("t.csv", Csv))[..^30]));
        AssertRefused("the Parquet file is damaged or cut short", () => Read(Fixture("arrow.parquet")[..^30]));
    }

    [Fact]
    public void A_changed_byte_in_an_archive_never_changes_the_cells()
    {
        var files = new[] { Zip(("t.csv", Csv)), Workbook.Of(("data", [["x", "y"], [1, "a"], [2, "b"]])) };
        Seeded.ForAll(600, random =>
        {
            var bytes = files[random.Next(files.Length)].ToArray();
            bytes[random.Next(4, bytes.Length)] ^= (byte)(1 << random.Next(8));

            var failure = Record.Exception(() => Assert.Equal(CsvCells, Read(bytes).Cells));

            Assert.True(failure is null or AmlException, failure?.ToString());
        });
    }

    [Fact]
    public void A_changed_byte_in_Parquet_gives_rows_or_a_message() => Seeded.ForAll(500, random =>
    {
        var bytes = Fixture("arrow.parquet");
        bytes[random.Next(5, bytes.Length)] ^= (byte)(1 << random.Next(8));

        var failure = Record.Exception(() => Read(bytes));

        Assert.True(failure is null or AmlException, failure?.ToString());
    });

    [Fact]
    public void Parquet_from_DuckDB_gives_cells_of_every_type()
    {
        var (cells, warnings) = Read(Fixture("duckdb.parquet"));

        Assert.Equal(
            [
                "tiny|int|big|float|double|price|wide|truth|text|day|moment|zoned|nanos|millis|clock|home.city|home.zip"
                    + "|uuid|ubyte|uint|ulong",
                "||||||||||||||||||||",
                "-2|-20|5|2.5||-0.05|-1|false|=1+1|1969-12-31|1960-05-01 00:00:01|2000-01-01|1969-12-31 23:59:59"
                    + "|2000-01-01|23:59:59||2||0|1|2",
            ],
            cells.Split(" / ").Where((_, row) => row != 1));
        Assert.Contains("|0.1|1.5|12.34|123456789012.5|true|NA|2024-01-31|", cells, StringComparison.Ordinal);
        Assert.Contains("left out 'list'", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Parquet_from_Arrow_is_read_but_for_booleans_that_the_library_gets_wrong()
    {
        var (cells, warnings) = Read(Fixture("arrow-pages-2.parquet"));

        Assert.Equal("|true|s1|9|2024-01-01 00:03:00|00:00:03", Read(Fixture("arrow.parquet")).Cells.Split(" / ")[4]);
        Assert.Equal("|s1|9|2024-01-01 00:03:00|00:00:03", cells.Split(" / ")[4]);
        Assert.Contains("left out 'flag'", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void Written_Parquet_reads_back_with_its_text_untouched(int rows)
    {
        using var bytes = new MemoryStream();
        var output = new ParquetOutput(bytes, [("name", false), ("name", true)]);
        (string Text, double Number)[] cells = [("=1+1", 0.5), ("", double.NaN), ("NA", -3)];
        foreach (var (text, number) in cells[..rows])
        {
            output.Write(text);
            output.Write(number);
            output.EndRow();
        }

        output.Finish();

        Assert.Equal(rows == 0 ? "name|name_2" : "name|name_2 / =1+1|0.5 / | / NA|-3", Read(bytes.ToArray()).Cells);
    }

    [Fact]
    public void A_number_that_a_workbook_shows_with_zeros_in_front_keeps_them()
    {
        using var rows = Open(Workbook.Of(("data", [["zip"], [1234u]])), null);

        Assert.True(rows.Read());
        Assert.Equal("01234", rows.Text(0).ToString());
    }

    private static byte[] Fixture(string name) =>
        File.ReadAllBytes(Repository.PathOf("tests", "AmlDl.Tables.Tests", "Fixtures", name));

    private static byte[] Zip(params (string Path, string Text)[] files)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (path, text) in files)
            {
                using var stream = zip.CreateEntry(path).Open();
                stream.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return bytes.ToArray();
    }
}
