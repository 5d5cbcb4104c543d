using System.CommandLine;
using AmlDl.Cli.Frame;
using AmlDl.Core.Text;

namespace AmlDl.Cli.Learning;

/// <summary>The flags that ask something of a model, for <c>verify</c> and <c>report</c>.</summary>
internal static class Questions
{
    private static readonly Option<string[]> Claim = Flags.Values(
        "--claim", "TEXT", "What every such row gets, as in 'decline if age < 18'. Repeatable.");

    private static readonly Option<string[]> Claims =
        Flags.Values("--claims", "FILE", "A file with a claim on each line. Repeatable.");

    private static readonly Option<string[]> Ignores =
        Flags.Values("--ignores", "COLUMN,...", "Columns whose change never changes the prediction. Repeatable.");

    private static readonly Option<string[]> Rules =
        Flags.Values("--rules", "FILE", "TAME or AML-DL rules that every prediction obeys. Repeatable.");

    private static readonly Option<string> Time =
        Flags.Value("--time", "SECONDS", "The time for each question, after which it is unknown (default 10).");

    public static Option[] Options { get; } =
        [Claim, Claims, LearnCommand.Increasing, LearnCommand.Decreasing, Ignores, Rules, Time];

    /// <summary>Answers the questions that were asked, which may be none.</summary>
    public static ClaimResult[] Ask(Invocation invocation, Classifier classifier)
    {
        var limits = invocation.Limits;
        var options = new VerifyOptions
        {
            Claims = invocation.Texts(Claim),
            ClaimFiles = [.. invocation.Texts(Claims).Select(path => SourceText.Load(invocation.Input(path), limits))],
            Increasing = invocation.Texts(LearnCommand.Increasing),
            Decreasing = invocation.Texts(LearnCommand.Decreasing),
            Ignores = invocation.Texts(Ignores),
            Rules = invocation.Texts(Rules),
            Time = invocation.Seconds(Time) ?? new VerifyOptions().Time,
            Threads = invocation.Threads,
            Warn = invocation.Warn,
        };
        return invocation.WithProgress(progress =>
            Aml.Verify(classifier, options, limits, progress, invocation.Cancellation));
    }
}
