using System.CommandLine;
using AmlDl.Cli.Frame;
using AmlDl.Cli.Learning;
using AmlDl.Core.Files;
using AmlDl.Core.Text;
using AmlDl.Tml;

namespace AmlDl.Cli.Tml;

/// <summary>Reads a TML program together with what the command line adds to it.</summary>
internal static class TmlInput
{
    public static TmlProgram Read(Invocation invocation, InputFile file)
    {
        var options = new TmlOptions
        {
            DeletionWins = invocation.Word(TmlFlags.OnConflict, "fail", "delete") == "delete",
            Limits = invocation.Limits,
            MaxSteps = invocation.Whole(Flags.MaxSteps, 0, long.MaxValue),
            Output = invocation.Terminal.Error,
        };
        var reader = new TmlReader(SourceText.Load(file, options.Limits), options, invocation.Cancellation);
        var isInputTaken = file.Name == "<stdin>";
        foreach (var argument in invocation.Texts(TmlFlags.Facts))
        {
            var (name, path) = Split(argument);
            if (path == "-" && isInputTaken)
            {
                throw new InputException("found '-' twice, but standard input can be read only once");
            }

            isInputTaken |= path == "-";
            AddFacts(invocation, reader, name, invocation.Input(path));
        }

        return reader.Finish();
    }

    /// <summary>Reads a program that has all its input, so that a relation without facts deserves a warning.</summary>
    public static TmlProgram ReadWhole(Invocation invocation, InputFile file)
    {
        var program = Read(invocation, file);
        invocation.Warn(program.Warnings);
        invocation.StopIfWarned();
        return program;
    }

    /// <summary>Runs with a line of progress, unless that would overwrite what the program prints.</summary>
    public static T WithProgress<T>(
        Invocation invocation, TmlProgram program, Func<IProgress<WorkProgress>?, CancellationToken, T> work) =>
        program.Prints
            ? work(null, invocation.Cancellation)
            : invocation.WithProgress(progress => work(progress, invocation.Cancellation));

    /// <summary>The relations that a repeatable flag names. One value may list several, with commas between.</summary>
    public static RelationChoice Relations(Invocation invocation, Option flag, TmlProgram program) =>
        program.Choose(invocation.Texts(flag).SelectMany(names => names.Split(',', StringSplitOptions.TrimEntries)));

    private static (string? Name, string Path) Split(string argument) =>
        argument.Split('=', 2) is [var name, var path] && !File.Exists(argument) ? (name, path) : (null, argument);

    private static void AddFacts(Invocation invocation, TmlReader reader, string? name, InputFile file)
    {
        if (name is null && file.Extension is ".csv" or ".tsv" or ".xlsx" or ".xls" or ".parquet" or ".jsonl" or ".arff"
            or ".zip")
        {
            throw Invocation.BadValue(TmlFlags.Facts, file.Name, $"a relation's name for the table: NAME={file.Name}");
        }

        if (name is null)
        {
            reader.AddFacts(SourceText.Load(file, invocation.Limits));
        }
        else if (file.Extension == ".tml")
        {
            throw Invocation.BadValue(TmlFlags.Facts, $"{name}={file.Name}", "no name before a file of TML facts");
        }
        else
        {
            TableFacts.Add(reader, name, file, TableFlags.Read(invocation), invocation.Warn);
        }
    }
}
