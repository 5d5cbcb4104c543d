using AmlDl.Learning.Features;
using AmlDl.Learning.Prediction;
using AmlDl.Learning.Training;
using static AmlDl.Learning.Tests.Samples;

namespace AmlDl.Learning.Tests.Training;

public sealed class LearnerTests
{
    [Fact]
    public void Exact_atoms_meet_every_training_row_of_their_class()
    {
        var table = Mixed(200, seed: 1, noise: 0.1);
        var classifier = Learn(table, new LearnOptions { Exact = true, Rounds = 12 });
        var model = ClassifierFile.ToModel(classifier);
        var columns = new Binder(classifier.Schema).Bind(table).Columns;
        var conditions = classifier.Atoms.SelectMany(atom => atom.Conditions).Distinct().ToList();

        // A row is the term of the constants that are true of it, and the model is asked as any other would be.
        var separated = 0;
        for (var row = 0; row < table.RowCount; row++)
        {
            var term = conditions.Where(condition => !condition.HoldsAt(columns, row))
                .Select(condition => condition.Opposite.Describe(classifier.Schema))
                .ToList();
            var label = table.Labels.Categories[table.Labels.Codes[row]];
            Assert.True(model.Holds([$"class = {label}"], term));
            separated += classifier.Classes.Count(other => !model.Holds([$"class = {other}"], term));
        }

        Assert.InRange(separated, 0.95 * 2 * table.RowCount, 2 * table.RowCount);
    }

    [Fact]
    public void The_vertical_bar_rule_is_recovered_from_noisy_images()
    {
        const int Side = 4;
        string Header() => string.Join(',', Enumerable.Range(0, Side * Side).Select(i => $"p{i}")) + ",class";
        bool HasBar(bool[] ink) =>
            Enumerable.Range(0, Side).Any(x => Enumerable.Range(0, Side).All(y => ink[(y * Side) + x]));
        string Row(bool[] ink) => string.Join(',', ink.Select(on => on ? 1 : 0)) + (HasBar(ink) ? ",bar" : ",none");
        var train = Generate(Header(), 1500, seed: 2, random =>
        {
            var bar = random.Next(2 * Side);
            return $"{Row([.. Enumerable.Range(0, Side * Side).Select(i => i % Side == bar || random.Next(10) < 4)])}";
        });
        var everyThirteenth = Enumerable.Range(0, 65536 / 13)
            .Select(image => Row([.. Enumerable.Range(0, Side * Side).Select(i => ((image * 13) >> i & 1) == 1)]));

        var classifier = Learn(train, new LearnOptions { Rounds = 10 });

        Assert.InRange(
            classifier.Score(Parse(string.Join('\n', everyThirteenth.Prepend(Header())))).Accuracy, 0.999, 1);
        var sentences = classifier.Atoms.Select(atom => atom.Describe(classifier.Schema)).ToHashSet();
        Assert.All(Enumerable.Range(0, Side), x => Assert.Contains(
            string.Join(" and ", Enumerable.Range(0, Side).Select(y => $"p{(y * Side) + x} > 0.5")), sentences));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(6)]
    public void The_thread_count_changes_no_byte_of_the_model_and_the_seed_does(int? size)
    {
        var table = Mixed(300, seed: 3);
        var options = new LearnOptions { Size = size, Rounds = size is null ? 4 : null };
        byte[] ModelOf(int threads, int seed) =>
            Learn(table, options with { Threads = threads, Seed = seed }).ToBytes();

        Assert.Equal(ModelOf(1, 7), ModelOf(5, 7));
        Assert.NotEqual(ModelOf(1, 7), ModelOf(1, 8));
    }

    [Theory]
    [InlineData(false, null)]
    [InlineData(true, null)]
    [InlineData(false, 5)]
    [InlineData(true, 5)]
    public void Items_that_travel_as_bytes_give_the_local_model(bool isNumber, int? size)
    {
        var table = isNumber ? Prices(200, seed: 4) : Mixed(200, seed: 4);
        var options = new LearnOptions
        {
            Rounds = size is null ? 3 : null,
            Size = size,
            Balance = !isNumber,
            Increasing = isNumber ? ["area"] : [],
        };
        using var bytes = new MemoryStream();
        PreparedRows.Of(table, options, default).Write(bytes);
        var elsewhere = PreparedRows.Read(new MemoryStream(bytes.ToArray()));
        var training = PreparedRows.Read(new MemoryStream(bytes.ToArray())).StartTraining();
        byte[] RunElsewhere(int item) => elsewhere.RunItem(training.Item(item), default);

        training.Run(_ => Enumerable.Range(0, training.ItemCount).Select(RunElsewhere), null, null, default);

        Assert.Equal(Learn(table, options).ToBytes(), training.ToClassifier().ToBytes());
    }

    [Fact]
    public void Columns_of_every_kind_are_learned_and_so_is_a_comparison_of_two()
    {
        var classifier = Learn(Mixed(600, seed: 5));
        var outline = new ClassifierOutline(classifier);

        Assert.InRange(classifier.Score(Mixed(1000, seed: 6)).Accuracy, 0.95, 1);
        Assert.Contains(outline.StrongestAtoms(6), atom => atom.Sentence.Contains("load - size"));
        Assert.Equal(3, outline.RankedColumns()[^1].Column);
    }

    [Fact]
    public void On_noisy_labels_training_stops_early_and_the_confidence_is_honest()
    {
        var test = Mixed(3000, seed: 8, noise: 0.4);

        var result = Run(Mixed(600, seed: 7, noise: 0.4), new LearnOptions());

        Assert.Equal(StopReason.Complete, result.Stopped);
        Assert.InRange(result.Classifier.Record.Rounds, 1, TrainingSettings.UsualRounds / 2);
        var accuracy = result.Classifier.Score(test).Accuracy;
        Assert.InRange(accuracy, 0.67, 0.76);
        Assert.Equal(accuracy, result.Classifier.Predict(test).Average(row => row.Confidence), 0.06);
    }

    [Theory]
    [InlineData("a,b,class\n0,0,n\n0,1,y\n1,0,y\n1,1,n")]
    [InlineData("a,class\nx,n\ny,y")]
    [InlineData("a,class\n1,n\n,y\n2,n")]
    [InlineData("a,b,class\ninf,1e308,n\n-inf,-1e308,y\n3,5e-324,z\n4,0,y")]
    public void A_tiny_table_is_learned_by_heart(string csv) =>
        Assert.Equal(1, Learn(Parse(csv), new LearnOptions()).Score(Parse(csv)).Accuracy);

    [Fact]
    public void Interruption_and_the_end_of_time_keep_the_finished_rounds()
    {
        using var interruption = new CancellationTokenSource();
        var progress = new Interrupter(interruption, atRound: 2);

        var interrupted = Learner.Learn(Iris, new LearnOptions { Rounds = 9 }, progress, interruption.Token);
        var late = Run(Iris, new LearnOptions { Time = TimeSpan.FromTicks(1) });

        Assert.Equal(StopReason.Interrupted, interrupted.Stopped);
        Assert.Equal(Learn(Iris, new LearnOptions { Rounds = 2 }).ToBytes(), interrupted.Classifier.ToBytes());
        Assert.Equal((StopReason.Time, 1), (late.Stopped, late.Classifier.Record.Rounds));
    }

    [Theory]
    [InlineData("x,class\n1,a\n2,b\n1,b\n1,a", "t.csv:4: warning: 3 rows are identical to a row with another label")]
    [InlineData("x,class\n1,a\n2,a\n3,b", "t.csv:4: warning: found only one row for 1 class ('b')")]
    [InlineData("x,class\n1,Yes\n2,yes\n3,no", "'Yes' and 'yes' differ only in letter case")]
    public void Doubtful_rows_are_counted_in_a_warning(string csv, string warning) =>
        AssertSays(warning, Run(Parse(csv)).Warnings);

    [Fact]
    public void A_column_of_ids_is_left_out_a_short_count_is_pointed_out_and_a_measurement_is_not()
    {
        var next = 100;
        var table = Generate("n,name,income,class", 30, 1, r => $"{next++},u{next},{r.Next(1_000_000)},{r.Next(2)}");

        var result = Run(table, new LearnOptions { Rounds = 1 });

        Assert.Equal(["n", "income"], result.Classifier.ColumnNames);
        Assert.Equal(
            ["column 'n' counts up with the rows", "left out column 'name', which looks like a row id"],
            result.Warnings.Select(warning => warning.Message.Split(';')[0]));
    }

    [Fact]
    public void Among_very_many_categories_those_of_one_row_count_as_one()
    {
        var table = Generate("town,class", 3000, 1, random =>
            random.Next(2) == 0 ? (FormattableString)$"big{random.Next(3)},y" : $"small{random.Next(100_000)},n");

        var result = Run(table, new LearnOptions { Rounds = 3 });

        AssertSays("the commonest 254 are told apart", result.Warnings);
        Assert.Equal(1, result.Classifier.Score(table).Accuracy);
    }

    [Fact]
    public void Thousands_of_categories_are_told_apart()
    {
        FormattableString Row(int store) => $"S{store},{Core.SeededRandom.Mix((ulong)store) % 2}";
        Table Rows(int count, int seed) => Generate("store,class", count, seed, random => Row(random.Next(2000)));

        var result = Run(Rows(20_000, 1), new LearnOptions { Rounds = 4 });

        Assert.InRange(result.Classifier.Score(Rows(2000, 2)).Accuracy, 0.99, 1);
    }

    [Fact]
    public void Columns_are_not_compared_where_that_gains_nothing_and_a_rule_of_two_classes_stands_once()
    {
        var classifier = Learn(Loans(2000, seed: 1), new LearnOptions());

        Assert.DoesNotContain(classifier.Atoms.SelectMany(atom => atom.Conditions), test => test.Feature.IsPair);
        Assert.Distinct(classifier.Atoms.Select(atom => atom.Describe(classifier.Schema)));
        Assert.All(classifier.Atoms, atom => Assert.True(atom.Weight > 0));
    }

    [Fact]
    public void After_one_round_the_held_out_figure_is_near_that_of_cross_validation()
    {
        var options = new LearnOptions { Rounds = 1 };
        var whole = Learn(Iris, options);

        var folded = new CrossValidation(Iris, 5, options).Run(whole, rows => Learn(rows, options), 0, default);

        Assert.Equal(folded.Accuracy, whole.Record.Evaluation.Accuracy, 0.04);
    }

    [Theory]
    [InlineData("x,class\n1,a\n2,a", "every row has the one class 'a'")]
    [InlineData("x,class\n", "the table has no rows")]
    [InlineData("x,class\n1,a\n1,b", "no column besides 'class' differs")]
    [InlineData("class\na\nb", "no column besides 'class' differs")]
    public void A_table_with_nothing_to_learn_is_refused(string csv, string message) =>
        AssertRefused(message, () => Learn(Parse(csv)));

    [Fact]
    public void A_measurement_is_refused_as_classes() => AssertRefused(
        "wanted classes that repeat", () => Learn(Prices(60, 1), new LearnOptions { Task = LearnTask.Classification }));

    [Fact]
    public void The_rehearsal_learns_a_model_of_either_kind()
    {
        Assert.InRange(Rehearsal.Run(isCard: false).AtomCount, 2, 200);
        Assert.NotNull(Rehearsal.Run(isCard: true).ScoreCard);
    }

    private sealed class Interrupter(CancellationTokenSource source, int atRound) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value)
        {
            if (value.Done == atRound)
            {
                source.Cancel();
            }
        }
    }
}
