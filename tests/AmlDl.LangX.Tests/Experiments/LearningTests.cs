namespace AmlDl.LangX.Tests.Experiments;

public sealed class LearningTests : IDisposable
{
    private const string Read = "let t = read_table ('t.csv', 'size');\n";

    private readonly ScratchFolder folder = new();

    public LearningTests()
    {
        var rows = Script.Repeat("0,small\n1,small\n2,large\n3,large\n", 10);
        folder.Write("t.csv", "x,size\n" + rows);
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("split (t, 0.25, 1)", "(<table of 30 rows>, <table of 10 rows>)")]
    [InlineData("row_count (head (shuffle (t, (1, 2)), 7))", "7")]
    [InlineData("score (learn (head (t, 8), 0), t)", "1")]
    [InlineData("predict (learn_rounds (t, 2, 0), head (t, 3))", "[\"small\", \"small\", \"large\"]")]
    public void A_script_reads_splits_learns_and_scores(string expression, string printed) =>
        Assert.Equal(printed, Script.Output($"{Read} print ({expression});", folder: folder.Root));

    [Fact]
    public void A_script_learns_numbers_and_prints_a_card()
    {
        const string Numbers = "let t = shuffle (read_numbers ('t.csv', 'x'), 1); let c = learn_card (t, 1, 0);";

        var printed = Script.Output(
            $"{Numbers} print c; print (score (c, t)); print (predict (c, t));", folder: folder.Root);

        Assert.Matches(@"20  size = \w+ \| the total is .* \| > \| 0\.(79|8)\d* \| \[[02]\.\d\d?, ", printed);
    }

    [Fact]
    public void A_saved_classifier_opens_in_the_library()
    {
        var atoms = Script.Output(
            Read + "let c = learn_rounds (t, 1, 0); save (c, 'c.model'); print (atom_count c);", folder: folder.Root);

        Assert.Equal(atoms, $"{Aml.LoadClassifier(folder.PathOf("c.model")).AtomCount}");
    }

    [Fact]
    public void Images_are_read_with_their_labels()
    {
        folder.Write("images", [0, 0, 8, 3, 0, 0, 0, 2, 0, 0, 0, 1, 0, 0, 0, 2, 0, 255, 255, 0]);
        folder.Write("labels", [0, 0, 8, 1, 0, 0, 0, 2, 3, 7]);

        Assert.Equal("2", Script.Output("print (row_count (read_images ('images', 'labels')));", folder: folder.Root));
    }

    [Fact]
    public void A_warning_that_each_trial_repeats_is_given_once()
    {
        folder.Write("t.csv", "x,size\n1,small\n2,\n3,large\n");
        var warnings = new List<Diagnostic>();

        new ScriptRunner(TextWriter.Null) { Warn = warnings.Add }.RunFile(folder.Write("s.lx", Read + Read));

        Assert.Contains("no label", Assert.Single(warnings).Message);
    }

    [Fact]
    public void Checks_models_and_training_go_to_the_engine_that_was_given()
    {
        using var engine = new WatchedEngine(() => { });
        var script = folder.Write("s.lx", Read + "let e = embedding 'a'; check e; model e; learn_rounds (t, 1, 0);");

        new ScriptRunner(TextWriter.Null) { Engine = engine }.RunFile(script);

        Assert.Equal(["check", "model", "learn"], engine.Jobs);
    }

    [Fact]
    public void Training_that_was_interrupted_gives_no_row()
    {
        using var stop = new CancellationTokenSource();
        using var engine = new WatchedEngine(stop.Cancel);
        var script = folder.Write("s.lx", Read + "row (csv ('out.csv', 'a'), score (learn_rounds (t, 1, 0), t));");

        Assert.ThrowsAny<OperationCanceledException>(
            () => new ScriptRunner(TextWriter.Null) { Engine = engine }.RunFile(script, stop.Token));

        Assert.Equal("a\n", File.ReadAllText(folder.PathOf("out.csv")));
    }

    [Theory]
    [InlineData("head (t, 41);", "wanted a whole number from 0 to 40")]
    [InlineData("split (t, 30, 0);", "wanted a share from 0 to 1")]
    [InlineData("score (t, t);", "wanted a classifier")]
    [InlineData("score (learn_rounds (t, 1, 0), head (t, 0));", "wanted a table with a row")]
    [InlineData("learn (head (t, 0), 0);", "row")]
    [InlineData("read_table ('t.csv', 'sise');", "did you mean 'size'")]
    [InlineData("read_table ('none.csv', 'a');", "there is no such file")]
    public void A_wrong_argument_is_refused_with_the_line_of_the_call(string statement, string message)
    {
        var failure = Assert.Throws<InputException>(() => Script.Output(Read + statement, folder: folder.Root));

        Assert.Contains(message, failure.Message);
        Assert.Contains("s.lx:2:1", failure.Message);
    }

    /// <summary>Runs each job locally, and notes it.</summary>
    private sealed class WatchedEngine(Action afterJob) : Engine
    {
        public List<string> Jobs { get; } = [];

        private protected override CheckResult RunCheck(
            Embedding embedding,
            CheckOptions options,
            IProgress<WorkProgress>? progress,
            CancellationToken cancellation) =>
            Noted("check", Local.Check(embedding, options, progress, cancellation));

        private protected override ModelResult RunModel(
            Embedding embedding,
            ModelOptions options,
            IProgress<WorkProgress>? progress,
            CancellationToken cancellation) =>
            Noted("model", Local.BuildModel(embedding, options, progress, cancellation));

        private protected override LearnResult RunLearn(
            Table table, LearnOptions options, IProgress<WorkProgress>? progress, CancellationToken cancellation) =>
            Noted("learn", Local.Learn(table, options, progress, cancellation));

        private T Noted<T>(string job, T result)
        {
            Jobs.Add(job);
            afterJob();
            return result;
        }
    }
}
