using System.CommandLine;
using AmlDl.Cli.Cluster;
using AmlDl.Cli.Frame;

namespace AmlDl.Cli.Learning;

internal sealed class LearnCommand : CliCommand
{
    public LearnCommand(string name)
        : base(
            name,
            "Train a classifier on a table or on images.",
            "amldl learn programs/iris.csv --target species -o iris.amlm",
            "amldl learn loans.xlsx --target decision --ignore id --folds 5",
            "amldl learn train-images.gz --labels train-labels.gz --test images.gz --test-labels labels.gz")
    {
        Arguments.Add(Data);
        AddOptions(TableFlags.All);
        AddOptions(Columns, Ignore, Categorical, Numeric, Test, TestLabels, Folds, Rules, Exact, SingleColumns);
        AddOptions(Flags.Rounds, Flags.Time, Flags.From);
        AddOptions(LearnEnding.Options);
        AddOptions(EngineChoice.Options);
        AddOptions(Flags.Seed, Flags.Threads, Flags.Quiet, Flags.Strict);
        AddOptions(Flags.ProgramLimits);
    }

    public static Argument<string> Data { get; } =
        new("DATA") { Description = "A table (CSV, Excel, Parquet...) or IDX images; or - for standard input." };

    public static Option<string[]> Columns { get; } =
        Flags.Values("--columns", "COLUMN,...", "The only columns to learn from, even row ids. Repeatable.");

    public static Option<string[]> Ignore { get; } =
        Flags.Values("--ignore", "COLUMN,...", "Columns to leave out. Repeatable.");

    public static Option<string[]> Categorical { get; } =
        Flags.Values("--categorical", "COLUMN,...", "Columns whose numbers name categories. Repeatable.");

    public static Option<string[]> Numeric { get; } =
        Flags.Values("--numeric", "COLUMN,...", "Columns of numbers that look like codes. Repeatable.");

    public static Option<string> Test { get; } = Flags.Value("--test", "DATA", "Rows to measure the accuracy on.");

    public static Option<string> TestLabels { get; } =
        Flags.Value("--test-labels", "FILE", "The IDX labels of the --test images.");

    public static Option<string> Folds { get; } =
        Flags.Value("--folds", "K", "Measure the accuracy by K-fold cross-validation.");

    public static Option<string> Rules { get; } =
        Flags.Value("--rules", "FILE", "TAME or AML-DL rules that every prediction must obey.");

    public static Option<bool> Exact { get; } =
        Flags.Switch("--exact", "Grow only atoms that meet every training row of their class.");

    public static Option<bool> SingleColumns { get; } =
        Flags.Switch("--single-columns", "Let no condition compare two columns.");

    public override ExitCode Run(Invocation invocation) => new LearnJob(invocation).Run();
}
