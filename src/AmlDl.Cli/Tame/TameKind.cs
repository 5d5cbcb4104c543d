using System.CommandLine;
using AmlDl.Cli.Frame;
using AmlDl.Cli.Learning;
using AmlDl.Core.Embeddings;
using AmlDl.Core.Files;

namespace AmlDl.Cli.Tame;

/// <summary>A TAME package.</summary>
internal sealed class TameKind : FileKind
{
    public static Option<string> Data { get; } =
        Flags.Value("--data", "FILE", "Input for TAME rules: JSON, or a table with one input a row.");

    public static Option<string> Cases { get; } = Flags.Value("--cases", "FILE", "Run TAME test cases from YAML.");

    public static Option<bool> Summary { get; } =
        Flags.Switch("--summary", "For a table, count the rows of each classification instead of listing them.");

    public static Option<bool> NoTerminate { get; } =
        Flags.Switch("--no-terminate", "Exit with 0 even if a terminating classification holds.");

    public static Option<string[]> Disjoint { get; } =
        Flags.Values("--disjoint", "A,B,...", "Check that no input satisfies two of these classes. Repeatable.");

    public static Option<string[]> Cover { get; } =
        Flags.Values("--cover", "A,B,...", "Check that every input satisfies one of them. Repeatable.");

    public static Option<string[]> Implies { get; } =
        Flags.Values("--implies", "A,B", "Check that every input that satisfies A satisfies B. Repeatable.");

    public static Option<string> Against { get; } =
        Flags.Value("--against", "OLD.xml", "Prove each class the same as in an older version, or show an input.");

    public static Option<string> MaxConflicts { get; } =
        Flags.Value("--max-conflicts", "N", "Solver conflicts after which a question is left open (default 100000).");

    public override string Name => "xml";

    public override string Title => "TAME packages";

    public override IEnumerable<Option> OptionsFor(string command) => command switch
    {
        "run" => [Data, Cases, Summary, NoTerminate, Flags.Explain, .. TableFlags.Format],
        "check" => [Data, Against, Disjoint, Cover, Implies, MaxConflicts, Flags.Explain, .. TableFlags.Format],
        "report" => [Disjoint, Cover, Implies, MaxConflicts],
        _ => [],
    };

    public override LoadedEmbedding Load(Invocation invocation, InputFile file) => Load(invocation, file, null);

    public override LoadedEmbedding Load(Invocation invocation, InputFile file, DupleOutlet? outlet) =>
        new PackageJob(invocation, file).Expand(outlet);

    public override ExitCode Run(Invocation invocation, InputFile file) => new PackageRun(new(invocation, file)).Run();

    public override ExitCode Check(Invocation invocation, InputFile file) =>
        new PackageCheck(new(invocation, file)).Check();
}
