using System.CommandLine;
using AmlDl.Core.Files;
using AmlDl.Core.Text;

namespace AmlDl.Cli.Frame;

/// <summary>A command that takes a file of any kind, and so has the flags of every kind.</summary>
internal abstract class FileCommand : CliCommand
{
    private readonly Argument<string> path = new("FILE") { Description = "The input, or - for standard input." };

    protected FileCommand(string name, string summary, string[] examples, params IEnumerable<Option> options)
        : base(name, summary, examples)
    {
        Arguments.Add(path);
        AddOptions(options);
        foreach (var kind in Catalogue.Kinds)
        {
            AddOptions(kind.OptionsFor(name));
        }

        AddOptions(Flags.Seed, Flags.Threads, Flags.Quiet, Flags.Strict, Flags.Kind);
        AddOptions(Flags.ProgramLimits);
    }

    public override IEnumerable<FlagGroup> Groups =>
        Catalogue.Kinds.Select(kind => new FlagGroup($"For {kind.Title}", kind.OptionsFor(Name))).Prepend(Common);

    /// <summary>The flags that lead its help.</summary>
    protected virtual FlagGroup Common => FlagGroup.Common(Flags.Output, Flags.Json, Flags.Explain, Flags.Time);

    public override ExitCode Run(Invocation invocation)
    {
        var file = OpenInput(invocation);
        return Run(invocation, KindOf(invocation, file), file);
    }

    protected abstract ExitCode Run(Invocation invocation, FileKind kind, InputFile file);

    protected InputFile OpenInput(Invocation invocation) => invocation.Input(invocation.Text(path));

    /// <summary>The kind of the file, once it is certain that every flag given applies to it.</summary>
    protected FileKind KindOf(Invocation invocation, InputFile file)
    {
        var name = invocation.Text(Flags.Kind) ?? Aml.KindOf(file);
        var kind = Catalogue.Kinds.FirstOrDefault(known => known.Name == name) ?? throw UnknownKind(name, file);
        foreach (var other in Catalogue.Kinds)
        {
            foreach (var option in other.OptionsFor(Name))
            {
                if (invocation.Has(option) && !kind.OptionsFor(Name).Contains(option))
                {
                    throw new InputException($"{option.Name} does not apply to '{Name}' on a .{kind.Name} file");
                }
            }
        }

        return kind;
    }

    private static InputException UnknownKind(string name, InputFile file)
    {
        var found = TextDecoding.BinaryKind(file.Peek()) ?? $"a .{name} file";
        var wanted = string.Join(", ", Catalogue.Kinds.Select(kind => $".{kind.Name}"));
        var advice =
            name is "csv" or "tsv" or "xlsx" ? "for a table, use 'amldl learn'" : "or name the kind with --kind";
        return new InputException($"found {found}, wanted one of {wanted}; {advice}", new SourceLocation(file.Name));
    }
}
