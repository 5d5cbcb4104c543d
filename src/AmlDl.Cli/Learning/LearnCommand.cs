using System.CommandLine;
using AmlDl.Cli.Cluster;
using AmlDl.Cli.Frame;

namespace AmlDl.Cli.Learning;

internal sealed class LearnCommand : CliCommand
{
    public LearnCommand(string name)
        : base(
            name,
            "Learn to predict a class or a number from a table or from images.",
            "amldl learn programs/iris.csv --target species -o iris.amlm",
            "amldl learn houses.csv --target price --size 15 --increasing area",
            "amldl learn loans.xlsx --target decision --ignore id --folds 5",
            "amldl learn train-images.gz --labels train-labels.gz --test images.gz --test-labels labels.gz")
    {
        Arguments.Add(Data);
        AddOptions(Groups.SelectMany(group => group.Options));
        AddOptions(TableFlags.Format);
        AddOptions(EngineChoice.Options);
        AddOptions(Flags.Seed, Flags.Threads, Flags.Quiet, Flags.Strict);
        AddOptions(Flags.ProgramLimits);
    }

    public static Argument<string> Data { get; } =
        new("DATA") { Description = "A table (CSV, Excel, Parquet...) or IDX images; or - for standard input." };

    public static Option<string> Task { get; } = Flags.Value(
        "--task", "classification|regression", "Whether the target holds classes or a number, if it is not plain.");

    public static Option<string> Size { get; } =
        Flags.Value("--size", "N|auto", "Learn a score card of at most N atoms, and print it whole.");

    public static Option<string> Conditions { get; } =
        Flags.Value("--conditions", "K", "The most conditions in an atom of a score card (default 3).");

    public static Option<string> Weight { get; } =
        Flags.Value("--weight", "COLUMN", "The column that says how much each row counts.");

    public static Option<bool> Balance { get; } =
        Flags.Switch("--balance", "Let every class count alike, however few rows it has.");

    public static Option<string> Group { get; } =
        Flags.Value("--group", "COLUMN", "Keep rows with the same cell in this column in one fold.");

    public static Option<string[]> Increasing { get; } =
        Flags.Values("--increasing", "COLUMN,...", "Columns whose rise never lowers the score. Repeatable.");

    public static Option<string[]> Decreasing { get; } =
        Flags.Values("--decreasing", "COLUMN,...", "Columns whose rise never raises the score. Repeatable.");

    public static Option<string[]> Columns { get; } =
        Flags.Values("--columns", "COLUMN,...", "The only columns to learn from, even row ids. Repeatable.");

    public static Option<string[]> Ignore { get; } =
        Flags.Values("--ignore", "COLUMN,...", "Columns to leave out. Repeatable.");

    public static Option<string[]> Categorical { get; } =
        Flags.Values("--categorical", "COLUMN,...", "Columns whose numbers name categories. Repeatable.");

    public static Option<string[]> Numeric { get; } =
        Flags.Values("--numeric", "COLUMN,...", "Columns of numbers that look like codes. Repeatable.");

    public static Option<string> Test { get; } = Flags.Value("--test", "DATA", "Rows to measure the model on.");

    public static Option<string> TestLabels { get; } =
        Flags.Value("--test-labels", "FILE", "The IDX labels of the --test images.");

    public static Option<string> Folds { get; } =
        Flags.Value("--folds", "K", "Measure the model by K-fold cross-validation.");

    public static Option<string> Rules { get; } =
        Flags.Value("--rules", "FILE", "TAME or AML-DL rules that every prediction must obey.");

    public static Option<bool> Exact { get; } =
        Flags.Switch("--exact", "Grow only atoms that meet every training row of their class.");

    public static Option<bool> SingleColumns { get; } =
        Flags.Switch("--single-columns", "Let no condition compare two columns.");

    public override IEnumerable<FlagGroup> Groups =>
    [
        FlagGroup.Common(TableFlags.Target, Size, Flags.Output, Test, Folds, Flags.Json),
        new("What to learn from", Columns, Ignore, Categorical, Numeric, Weight, Balance, TableFlags.Labels),
        new("What the model keeps to", Task, Rules, Increasing, Decreasing, Conditions, SingleColumns, Exact),
        new("Training and measuring", Flags.Rounds, Flags.Time, Flags.From, Group, TestLabels, Flags.Atoms),
    ];

    public override ExitCode Run(Invocation invocation) => new LearnJob(invocation).Run();
}
