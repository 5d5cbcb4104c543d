using System.CommandLine;
using AmlDl.Cli.Frame;

namespace AmlDl.Cli.Tml;

/// <summary>The flags for TML programs. They stand apart so that building the commands loads no TML code.</summary>
internal static class TmlFlags
{
    public static Option<string[]> Facts { get; } = Flags.Values(
        "--facts", "FILE|NAME=TABLE", "Add a file of TML facts, or a table's rows as a relation. Repeatable.");

    public static Option<string[]> Show { get; } =
        Flags.Values("--show", "RELATION", "Print only this TML relation. Repeatable.");

    public static Option<string> OnConflict { get; } = Flags.Value(
        "--on-conflict", "fail|delete", "What happens when one TML step inserts and deletes a fact (default fail).");
}
