using System.CommandLine;

namespace AmlDl.Cli.Frame;

/// <summary>
/// The flags that several commands share, so that each is spelled and read in one way. Numbers are declared as text and
/// read by <see cref="Invocation"/>, which gives one form of message, and spares start-up a generic type for each kind.
/// </summary>
internal static class Flags
{
    // The library's own help option loads its resources, which would cost every run several milliseconds.
    public static Option<bool> Help { get; } =
        new("--help", "-h") { Description = "Show this help.", Arity = ArgumentArity.Zero, Recursive = true };

    public static Option<bool> Json { get; } = Switch("--json", "Write the result as JSON.");

    public static Option<bool> Quiet { get; } = Switch("--quiet", "Show no progress and no warnings.");

    public static Option<bool> Strict { get; } = Switch("--strict", "End with exit code 2 if there is a warning.");

    public static Option<bool> Trace { get; } = Switch("--trace", "Show each step of a TML program or Lang-X script.");

    public static Option<string> Seed { get; } = Value("--seed", "N", "Seed of all random choices (default 0).");

    public static Option<string> Threads { get; } = Value("--threads", "N", "Threads to use (default: every core).");

    public static Option<string[]> Set { get; } = Values("--set", "NAME=VALUE", "Set a parameter. Repeatable.");

    public static Option<string> Explain { get; } = Value(
        "--explain", "N|all|NAME", "Prove the first N conflicts (default 20). For a TAME run: how NAME came about.");

    public static Option<string> Atoms { get; } = Value(
        "--atoms", "N|all", "List N atoms: the 50 smallest by default, or of a learned model the 10 strongest.");

    public static Option<string> Rounds { get; } = Value("--rounds", "N", "Stop after N rounds.");

    public static Option<string> Time { get; } =
        Value("--time", "SECONDS", "Stop after this time, with the best so far.");

    public static Option<string> From { get; } = Value("--from", "MODEL", "Continue from a model file.");

    public static Option<string> Output { get; } = Value("--output", "FILE", "The file to write.", "-o");

    public static Option<string> Kind { get; } =
        Value("--kind", "aml|json|xml|tml|lx|cnf", "The kind of FILE, when its extension does not tell.");

    public static Option<string> MaxConstants { get; } = Limit("constants", "constants (10 million)");

    public static Option<string> MaxDuples { get; } = Limit("duples", "duples (100 million)");

    public static Option<string> MaxMembers { get; } = Limit("members", "term members (2 billion)");

    public static Option<string> MaxDepth { get; } = Limit("depth", "nesting and calls (200; Lang-X: a million)");

    public static Option<string> MaxSteps { get; } = Limit("steps", "steps (a billion; TML: 10 million)");

    public static Option<string> MaxAtoms { get; } = Limit("atoms", "the freest model's atoms (a million)");

    public static Option<string> MaxFacts { get; } = Limit("facts", "TML facts (100 million)");

    public static Option<string> MaxSourceBytes { get; } = Limit("source-bytes", "a source file's size (256 MB)");

    /// <summary>The limits that apply to reading a program of any kind.</summary>
    public static IReadOnlyList<Option> ProgramLimits { get; } =
        [MaxConstants, MaxDuples, MaxMembers, MaxDepth, MaxSteps, MaxFacts, MaxSourceBytes];

    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<string> Value(string name, string valueName, string description, params string[] aliases) =>
        new(name, aliases) { Description = description, HelpName = valueName };

    /// <summary>A flag that may be given several times, with one value each time.</summary>
    public static Option<string[]> Values(string name, string valueName, string description) =>
        new(name) { Description = description, HelpName = valueName };

    private static Option<string> Limit(string name, string things) =>
        Value($"--max-{name}", "N", $"Limit on {things}.");
}
