using System.CommandLine;
using AmlDl.Cli.Frame;

namespace AmlDl.Cli.Learning;

internal sealed class PredictCommand : CliCommand
{
    public PredictCommand(string name)
        : base(
            name,
            "Predict the rows of a table, and write the answers as CSV or Parquet.",
            "amldl predict iris.amlm programs/iris.csv --explain",
            "amldl predict loans.amlm new.xlsx --keep id -o predictions.csv")
    {
        Arguments.Add(Model);
        Arguments.Add(LearnCommand.Data);
        AddOptions(Groups.SelectMany(group => group.Options));
        AddOptions([Verbatim, .. TableFlags.Format]);
        AddOptions(Flags.Seed, Flags.Threads, Flags.Quiet, Flags.Strict, Flags.MaxSourceBytes);
    }

    public static Argument<string> Model { get; } = new("MODEL") { Description = "A model file from 'amldl learn'." };

    public static Option<bool> Explain { get; } =
        Flags.Switch("--explain", "Add the conditions that count most for each prediction, and against it.");

    public static Option<string> Reasons { get; } =
        Flags.Value("--reasons", "N", "Explain with N reasons (default 3).");

    public static Option<bool> Sufficient { get; } =
        Flags.Switch("--sufficient", "Add conditions of the row that force its prediction, whatever the rest is.");

    public static Option<string> Time { get; } =
        Flags.Value("--time", "SECONDS", "The time for each row's sufficient reason (default 1).");

    public static Option<bool> Contributions { get; } =
        Flags.Switch("--contributions", "Add the score, as a base and a signed share for each column.");

    public static Option<bool> Probabilities { get; } =
        Flags.Switch("--probabilities", "Add the probability of each class.");

    public static Option<string> Threshold { get; } =
        Flags.Value("--threshold", "P|CLASS=P", "Predict a class just if its probability is at least P.");

    public static Option<string[]> Keep { get; } =
        Flags.Values("--keep", "COLUMN,...", "Columns to copy to the output, such as an id. Repeatable.");

    public static Option<bool> Verbatim { get; } =
        Flags.Switch("--verbatim", "Put no apostrophe before text that a spreadsheet would run, such as -ve.");

    public override IEnumerable<FlagGroup> Groups =>
    [
        FlagGroup.Common(Flags.Output, Keep, Probabilities, Threshold, Flags.Json),
        new("Why", Explain, Reasons, Contributions, Sufficient, Time),
        new("Measuring", TableFlags.Target, TableFlags.Labels),
    ];

    public override ExitCode Run(Invocation invocation) => new PredictJob(invocation).Run();
}
