using System.CommandLine;

namespace AmlDl.Cli.Frame;

/// <summary>Some flags under a heading of the help.</summary>
internal sealed record FlagGroup(string Title, params IEnumerable<Option> Options)
{
    public static FlagGroup Common(params IEnumerable<Option> options) => new("Common flags", options);
}

/// <summary>Writes <c>--help</c>: a command's common flags first, and then the others by their subject.</summary>
internal sealed class HelpPage(Command command, TextWriter output)
{
    // A longer flag moves only its own description.
    private const int WidestFlag = 28;

    /// <summary>The words that run a command, as in "amldl jobs list".</summary>
    public static string NameOf(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{NameOf(parent)} {command.Name}" : command.Name;

    public void Write()
    {
        var usage = command is CliCommand ? ArgumentsOf(command) : " COMMAND";
        output.WriteLine($"{command.Description}\n\nUsage: {NameOf(command)}{usage} [flags]");
        Write("Arguments", command.Arguments.Select(argument => (argument.Name, argument.Description)));
        Write("Commands", command.Subcommands.Select(each => (each.Name + ArgumentsOf(each), each.Description)));
        var flags = command.Options.Union([Flags.Help]).ToList();
        var width = Math.Min(WidestFlag, flags.Max(flag => Spelled(flag).Length));
        foreach (var group in Groups(flags))
        {
            Write(group.Title, group.Options.Select(flag => (Spelled(flag), flag.Description)), width);
        }

        var examples = (command as CliCommand)?.Examples
            ?? command.Subcommands.OfType<CliCommand>().Select(each => each.Examples[0]);
        output.WriteLine($"\nExamples:\n  {string.Join("\n  ", examples)}");
    }

    private static string ArgumentsOf(Command command) => string.Concat(
        command.Arguments.Select(each => $" {each.Name}{(each.Arity.MaximumNumberOfValues > 1 ? "..." : "")}"));

    private static string Spelled(Option flag) =>
        string.Join(", ", flag.Aliases.Append(flag.Name)) + (flag.HelpName is null ? "" : $" <{flag.HelpName}>");

    /// <summary>
    /// Each flag stands once: among the common ones, or in a shared group, or in one of the command's.
    /// </summary>
    private IEnumerable<FlagGroup> Groups(List<Option> flags)
    {
        var own = (command as CliCommand)?.Groups.ToList() ?? [];
        var shared = Catalogue.SharedGroups.ToList();
        var sharedFlags = shared.SelectMany(group => group.Options).ToList();
        FlagGroup[] all =
        [
            .. own.Take(1),
            .. own.Skip(1).Select(group => group with { Options = group.Options.Except(sharedFlags) }),
            .. shared,
            new(own is [] ? "Flags" : "Other flags", flags),
        ];
        var left = flags.ToHashSet();
        return all.Select(group => group with { Options = group.Options.Where(left.Remove).ToList() });
    }

    private void Write(string title, IEnumerable<(string Name, string? Text)> entries, int? width = null)
    {
        var lines = entries.ToList();
        if (lines.Count > 0)
        {
            width ??= lines.Max(line => line.Name.Length);
            output.WriteLine($"\n{title}:");
            lines.ForEach(line => output.WriteLine($"  {line.Name.PadRight(width.Value)}  {line.Text}"));
        }
    }
}
