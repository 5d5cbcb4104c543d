using System.Text;
using AmlDl.Core.Files;
using AmlDl.Tables;
using AmlDl.Tables.Tests;
using static AmlDl.Learning.Tests.Samples;

namespace AmlDl.Learning.Tests.Parts;

public sealed class PartTests
{
    private static readonly TableOptions Target = new() { Target = "class" };
    private static readonly LearnOptions Quick = new() { Rounds = 3 };
    private static readonly string Sorted = Csv(6000, seed: 1);

    [Fact]
    public void A_small_table_is_one_part_and_gives_the_plain_model()
    {
        var csv = Csv(300, seed: 1) + "\n1,red,2024-01-01,lone\n2,red,2024-01-01,";
        var dealt = new Dealt(csv, 500);

        var (inParts, plain) = (dealt.Learn(Quick), Run(Parse(csv), Quick));

        Assert.Equal(1, dealt.Header.Parts);
        Assert.Equal(plain.Classifier.ToBytes(), inParts.Classifier.ToBytes());
        Assert.Equal(string.Join('\n', plain.Warnings), string.Join('\n', inParts.Warnings));
        Assert.Equal(string.Join('\n', Parse(csv).Warnings), string.Join('\n', dealt.Header.Warnings));
    }

    [Fact]
    public void The_parts_of_many_stretches_hold_the_cells_and_kinds_of_the_whole_table()
    {
        // So wide that a stretch has some 4,100 rows, and the columns below change after the first.
        const int Rows = 5000;
        var padding = string.Concat(Enumerable.Repeat(",", 500));
        var names = string.Concat(Enumerable.Range(0, 500).Select(i => $",p{i}"));
        var lines = Enumerable.Range(0, Rows).Select(row => row < 4400
            ? $"0{row % 3},{row % 50}.5,,{row % 2}{padding}"
            : $"many,ask us,2024-02-{10 + (row % 9)},{row % 3}.0{padding}");
        var csv = string.Join('\n', lines.Prepend($"doors,price,late,class{names}"));
        static IEnumerable<(int, string)> Cells(Table table) => table.Lines.Select((line, row) => (line, string.Join(
            '|',
            table.Columns.Take(4).Append(table.Labels).Select(column => $"{column.Kind} {column.CellAt(row)}"))));

        var dealt = new Dealt(csv, 2);
        var whole = Parse(csv);
        var parts = dealt.Chunks.Select(
            chunks => Learning.Parts.TablePieces.Join(dealt.Header.Shape, chunks.Select(Table.FromBytes))).ToList();

        Assert.All(dealt.Chunks, chunks => Assert.Equal(2, chunks.Count));
        Assert.Equal(Cells(whole), parts.SelectMany(Cells).OrderBy(row => row.Item1));
        Assert.Equal(["00", "01", "02", "many"], ((CategoryColumn)parts[1].Columns[0]).Categories);
        Assert.Equal(whole.Labels.Categories, dealt.Header.Shape.Labels.Categories);
        Assert.Equal(whole.Labels.Counts(), dealt.Header.ClassSizes);
        Assert.Equal(string.Join('\n', whole.Warnings), string.Join('\n', dealt.Header.Warnings));
    }

    [Fact]
    public void The_parts_of_a_messy_table_hold_what_the_whole_table_holds() => Seeded.ForAll(6, random =>
    {
        var csv = MessyTables.Csv(random, rows: 5200 + random.Next(2000), columns: 14);
        static IEnumerable<string> Rows(Table table) => table.Lines.Select((line, row) =>
            $"{line}: {string.Join('|', table.Columns.Append(table.Labels).Select(column => TextAt(column, row)))}");
        static IEnumerable<object> Shape(Table table) =>
            table.Columns.Select(column => (object)(column.Name, column.Kind, column.Traits));

        var dealt = new Dealt(csv, 2);
        var whole = Parse(csv);
        var parts = dealt.Chunks.Select(
            chunks => Learning.Parts.TablePieces.Join(dealt.Header.Shape, chunks.Select(Table.FromBytes))).ToList();

        Assert.All(parts, part => Assert.Equal(Shape(whole), Shape(part)));
        Assert.Equal(Rows(whole).Order(), parts.SelectMany(Rows).Order());
        Assert.Equal(whole.MissingWords, dealt.Header.Shape.MissingWords);
        Assert.Equal(whole.Labels.Categories, dealt.Header.Shape.Labels.Categories);
        Assert.Equal(whole.Warnings.Select(each => $"{each}"), dealt.Header.Warnings.Select(each => $"{each}"));
    });

    [Fact]
    public void Row_ids_are_left_out_of_every_part_and_named_once()
    {
        var lines = Sorted.Split('\n').Select((line, row) => row == 0 ? $"ref,{line}" : $"R-{row},{line}");

        var result = new Dealt(string.Join('\n', lines), 3).Learn(Quick);

        Assert.Equal(["size", "colour", "day"], result.Classifier.ColumnNames);
        Assert.Single(result.Warnings, warning => warning.Message.Contains("left out column 'ref'"));
    }

    [Fact]
    public void A_table_sorted_by_class_is_learned_with_its_late_and_lone_classes()
    {
        var late = string.Concat(Enumerable.Repeat("\n5,gold,2024-03-01,rare", 30));
        var dealt = new Dealt($"{Sorted}{late}\n1,red,2024-01-01,lone", 3);

        var result = dealt.Learn(new LearnOptions { Rounds = 5 });

        Assert.Equal(3, dealt.Header.Parts);
        Assert.Equal(["a", "b", "lone", "rare"], result.Classifier.Classes);
        Assert.InRange(result.Classifier.Score(Parse(Csv(1000, seed: 2))).Accuracy, 0.97, 1);
        Assert.Equal(1, result.Classifier.Score(Parse($"size,colour,day,class{late}")).Accuracy);
        Assert.InRange(result.Classifier.Record.Evaluation.RowCount, 295, 305);
        AssertSays("found only one row for 1 class ('lone')", result.Warnings);
        Assert.DoesNotContain(result.Warnings, warning => warning.Message.Contains("no rows for"));
    }

    [Fact]
    public void The_fit_to_the_parts_is_the_fit_to_the_whole_table()
    {
        var dealt = new Dealt(Sorted, 3);
        var classifier = dealt.Learn(Quick).Classifier;

        var inParts = new PartTraining(dealt.Header, dealt.Ask, null).Measure(classifier, 10, default);
        var plain = TrainingFit.Of(classifier, Parse(Sorted), 10, 0, default);

        Assert.Equal(plain.Score.Confusion, inParts.Score.Confusion);
        Assert.Equal(plain.Support, inParts.Support);
    }

    [Fact]
    public void The_model_depends_on_the_seed_and_not_on_where_or_how_often_a_part_answers()
    {
        var dealt = new Dealt(Sorted, 2);
        var parts = Enumerable.Range(0, 2).Select(dealt.Load).ToList();
        IEnumerable<byte[]> Twice(byte[] request, CancellationToken stop) =>
            parts.Select(part => Enumerable.Range(1, 2).Select(n => part.Answer(request, n, null, stop)).ToList()[1]);

        var once = dealt.Learn(Quick).Classifier.ToBytes();

        var plan = PartTraining.Plan(dealt.Header, Quick);
        Assert.Equal(once, new PartTraining(dealt.Header, Twice, null).Learn(plan, 2, default).Classifier.ToBytes());
        Assert.NotEqual(once, dealt.Learn(Quick with { Seed = 1 }).Classifier.ToBytes());
    }

    [Fact]
    public void Going_on_counts_the_earlier_rows_and_rounds_once()
    {
        var earlier = Learn(Parse(Csv(200, seed: 3)), Quick);

        var record = new Dealt(Sorted, 3).Learn(Quick with { From = earlier }).Classifier.Record;

        Assert.Equal((6200, 6), (record.Rows, record.Rounds));
    }

    [Fact]
    public void When_time_is_up_every_part_has_had_a_round()
    {
        var result = new Dealt(Sorted, 3).Learn(new LearnOptions { Time = TimeSpan.Zero });

        Assert.Equal(StopReason.Time, result.Stopped);
        Assert.Equal((6000, 1), (result.Classifier.Record.Rows, result.Classifier.Record.Rounds));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(2, 3)]
    public void Cancelling_gives_the_parts_that_are_finished(int finished, int rounds)
    {
        var dealt = new Dealt(Sorted, 3);
        using var interruption = new CancellationTokenSource();
        IEnumerable<byte[]> Some(byte[] request, CancellationToken stop) => Enumerable.Range(0, 3).Select(part =>
        {
            if (part == finished)
            {
                interruption.Cancel();
            }

            return dealt.Load(part).Answer(request, 0, null, stop);
        });

        var plan = PartTraining.Plan(dealt.Header, Quick);
        var result = new PartTraining(dealt.Header, Some, null).Learn(plan, 1, interruption.Token);

        Assert.Equal(StopReason.Interrupted, result.Stopped);
        Assert.Equal((2000 * finished, rounds), (result.Classifier.Record.Rows, result.Classifier.Record.Rounds));
    }

    [Theory]
    [InlineData("no rows with a label", 0, 1)]
    [InlineData("every row has the one class '0'", 5000, 1)]
    [InlineData("found 5,000 different values in 'class'", 5000, 5000)]
    public void A_table_that_is_unfit_as_a_whole_is_refused(string message, int rows, int classes)
    {
        var lines = Enumerable.Range(0, rows).Select(row => $"{row},{row % classes}").Prepend("x,class");

        AssertRefused(message, () => new Dealt(string.Join('\n', lines), 2).Learn(Quick));
    }

    /// <summary>Rows that are sorted by their class.</summary>
    private static string Csv(int rows, int seed)
    {
        var random = new Random(seed);
        var lines = Enumerable.Range(0, rows).Select(_ =>
        {
            var (size, colour, month) = (random.Next(1000), random.Next(2) == 0 ? "red" : "blue", random.Next(1, 10));
            return $"{size},{colour},2024-0{month}-01,{(size > 700 || (colour == "red" && month > 5) ? "a" : "b")}";
        });
        return string.Join('\n', lines.OrderBy(line => line[^1]).Prepend("size,colour,day,class"));
    }

    /// <summary>A table's parts as bytes, from which a part is loaded anew for each request.</summary>
    private sealed class Dealt
    {
        public Dealt(string csv, int parts)
        {
            var file = new InputFile("t.csv", new MemoryStream(Encoding.UTF8.GetBytes(csv)));
            Chunks = [.. Enumerable.Range(0, parts).Select(_ => new List<byte[]>())];
            Header = PartDealer.Deal(file, Target, parts, (part, chunk) => Chunks[part].Add(chunk), null, default);
        }

        public List<byte[]>[] Chunks { get; }

        public PartHeader Header { get; }

        public TablePart Load(int part) => new(PartHeader.FromBytes(Header.ToBytes()), part, Chunks[part], null);

        public IEnumerable<byte[]> Ask(byte[] request, CancellationToken stop) =>
            Enumerable.Range(0, Header.Parts).Select(part => Load(part).Answer(request, 0, null, stop));

        public LearnResult Learn(LearnOptions options) =>
            new PartTraining(Header, Ask, null).Learn(PartTraining.Plan(Header, options), 1, default);
    }
}
