using System.CommandLine;

namespace AmlDl.Cli.Frame;

/// <summary>A command. It declares its flags, and reads their values from an <see cref="Invocation"/>.</summary>
internal abstract class CliCommand : Command
{
    /// <param name="name">The word after <c>amldl</c>.</param>
    /// <param name="summary">One sentence for the list of commands.</param>
    /// <param name="examples">Whole command lines, which end its help.</param>
    protected CliCommand(string name, string summary, params string[] examples)
        : base(name, summary)
    {
        Examples = examples;
    }

    public IReadOnlyList<string> Examples { get; }

    /// <summary>How the help sorts its flags, the common ones first. A command with few flags needs none.</summary>
    public virtual IEnumerable<FlagGroup> Groups => [];

    /// <summary>Does the work. A failure is an <see cref="AmlException"/>, which the frame shows.</summary>
    public abstract ExitCode Run(Invocation invocation);

    protected void AddOptions(params IEnumerable<Option> options)
    {
        foreach (var option in options)
        {
            if (!Options.Contains(option))
            {
                Options.Add(option);
            }
        }
    }
}
