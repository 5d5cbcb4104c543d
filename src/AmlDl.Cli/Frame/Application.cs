using System.CommandLine;

namespace AmlDl.Cli.Frame;

/// <summary>
/// Reads the command line, runs the command, and turns every failure into a message and an exit code.
/// </summary>
internal static class Application
{
    private static readonly Option<bool> Version = Flags.Switch("--version", "Show the version.");

    // Commands share their flags, and the parser changes a flag when a command takes it.
    private static readonly Lock ParserGate = new();

    public static ExitCode Run(string[] arguments, Terminal terminal, CancellationToken cancellation)
    {
        Invocation? invocation = null;
        try
        {
            try
            {
                var parsed = Parse(arguments is ["help", .. var topic] ? [.. topic, "--help"] : arguments);
                invocation = new Invocation(parsed, terminal, cancellation);
                return Dispatch(parsed, invocation);
            }
            finally
            {
                terminal.Output.Flush();
            }
        }
        catch (ClosedPipeException)
        {
            return invocation is { HasRefusedWarnings: true } ? ExitCode.BadInput : invocation?.Answer ?? ExitCode.Yes;
        }
        catch (Exception failure)
        {
            return Report(failure, terminal, cancellation);
        }
    }

    private static Command CreateRoot(string[] arguments)
    {
        var root = new Command("amldl", "Algebraic Machine Learning: check, solve, learn and verify.")
        {
            Flags.Help,
            Version,
        };
        foreach (var command in Catalogue.Commands(arguments.Length > 0 ? arguments[0] : null))
        {
            root.Subcommands.Add(command);
        }

        return root;
    }

    private static ParseResult Parse(string[] arguments)
    {
        lock (ParserGate)
        {
            // Without a replacer, a file whose name starts with @ is a file and not a list of arguments.
            return CreateRoot(arguments).Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        }
    }

    private static ExitCode Dispatch(ParseResult parsed, Invocation invocation)
    {
        var command = parsed.CommandResult.Command;
        if (invocation.Has(Version))
        {
            invocation.Output.WriteLine($"amldl {typeof(Application).Assembly.GetName().Version!.ToString(3)}");
            return ExitCode.Yes;
        }

        if (invocation.Has(Flags.Help) || parsed.Tokens.Count == 0)
        {
            var asked = invocation.Has(Flags.Help);
            new HelpPage(command, asked ? invocation.Output : invocation.Terminal.Error).Write();
            return asked ? ExitCode.Yes : ExitCode.BadInput;
        }

        if (UsageMistake.In(parsed) is { } mistake)
        {
            throw new InputException($"{mistake} (see '{HelpPage.NameOf(command)} --help')");
        }

        var exitCode = ((CliCommand)command).Run(invocation);
        if (exitCode != ExitCode.Interrupted)
        {
            invocation.StopIfWarned();
        }

        return exitCode;
    }

    private static ExitCode Report(Exception failure, Terminal terminal, CancellationToken cancellation)
    {
        var (code, diagnostics) = failure switch
        {
            InputException known => (ExitCode.BadInput, known.Diagnostics),
            LimitException known => (ExitCode.Limit, known.Diagnostics),
            UnavailableException known => (ExitCode.Unavailable, known.Diagnostics),
            OperationCanceledException when cancellation.IsCancellationRequested => (ExitCode.Interrupted, []),
            OutOfMemoryException => (ExitCode.Limit, [Diagnostic.Error("the job needs more memory than there is")]),
            _ => (ExitCode.Defect, [Diagnostic.Error($"a fault in amldl: {failure.Message}")]),
        };
        foreach (var diagnostic in diagnostics)
        {
            terminal.Report(diagnostic);
        }

        if (code == ExitCode.Defect && Environment.GetEnvironmentVariable("AMLDL_DEBUG") is { Length: > 0 })
        {
            terminal.Error.WriteLine(failure);
        }

        return code;
    }
}
