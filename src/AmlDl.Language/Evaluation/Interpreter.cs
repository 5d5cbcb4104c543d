using AmlDl.Core.Text;
using AmlDl.Language.Commands;
using AmlDl.Language.Library;
using AmlDl.Language.Syntax;
using AmlDl.Language.Values;

namespace AmlDl.Language.Evaluation;

/// <summary>One run of a program: joins the parts, runs files, and gives each failure its place.</summary>
internal sealed class Interpreter
{
    // A longer file runs a stretch at a time, so that its syntax tree is never all in memory.
    private const int WholeFileLength = 1 << 20;
    private const int StretchLength = 1 << 13;

    private readonly ExpansionSettings settings;
    private readonly Budget budget;
    private readonly SourceFiles files = new();
    private readonly Whereabouts now = new();
    private readonly Output output;
    private readonly Draft draft;
    private readonly Inputs inputs;
    private readonly Globals globals;
    private readonly Oversights oversights;

    public Interpreter(ExpansionSettings settings, SearchLog log, CancellationToken cancellation)
    {
        this.settings = settings;
        budget = new Budget(settings.Limits, cancellation);
        output = new Output(settings.Print, budget);
        draft = new Draft(files, now, budget, settings.Outlet);
        inputs = new Inputs(settings, budget, path => files.Resolve(path, now.Position), Include);
        var commands = new CommandTable(draft, inputs, log, settings.Seed, now, budget);
        var builtins = new Builtins(output, budget);
        globals = new Globals(draft, name => commands.Find(name) ?? builtins.Find(name), settings.Seed, now, budget);
        oversights = new Oversights(globals, draft.Warnings);
    }

    public Expansion Expand(SourceText source)
    {
        try
        {
            var file = files.Add(source, settings.Path);
            var call = settings.Call is null ? null : new EntryCall(settings.Call, files, budget);
            Run(new Unit(file, IsMain: call is null));
            call?.Run(CompilerOf(call.Unit), draft);
            var embedding = draft.Finish();
            inputs.CheckAllParametersRead(source.Name);
            oversights.Report();
            return new Expansion(embedding, draft.Warnings.All, draft.IsSearched);
        }
        catch (Exception failure) when (failure is OverflowException or OutOfMemoryException
            || failure is AmlException { Diagnostics: [{ Location: null }] })
        {
            throw Placed(failure);
        }
        finally
        {
            output.EndLine();
        }
    }

    private AmlException Placed(Exception failure)
    {
        var known = failure as AmlException
            ?? (failure is OverflowException ? NumberText.TooLarge() : Budget.OutOfMemory());
        var message = known.Diagnostics[0].Message;
        var place = files.Locate(now.Position);
        return known switch
        {
            InputException => new InputException(WithCircumstances(message), place, failure),
            LimitException => new LimitException(message, place),
            _ => new UnavailableException(message, place, failure),
        };
    }

    // A closing question reads best at the very end.
    private string WithCircumstances(string message) =>
        message.IndexOf("; did you mean", StringComparison.Ordinal) is >= 0 and var question
            ? message.Insert(question, now.Circumstances(files))
            : message + now.Circumstances(files);

    private Compiler CompilerOf(Unit unit) => new(unit, globals, budget, now, draft.Warnings, oversights);

    private void Run(Unit unit)
    {
        var file = unit.File;
        var reader = new ProgramReader(new ParseContext(file.Text, settings.Limits), budget.Cancellation);
        var compiler = CompilerOf(unit);
        var length = file.Text.Text.Length <= WholeFileLength ? int.MaxValue : StretchLength;
        while (reader.Read(length) is { Count: > 0 } statements)
        {
            try
            {
                compiler.Block(statements)(new Frame([], null));
            }
            catch (InputException) when (length == StretchLength)
            {
                // Syntax errors come first, as they do in a short file.
                reader.SkipRest();
                throw;
            }
        }
    }

    private void Include(string path)
    {
        if (files.Holds(path))
        {
            return;
        }

        var position = now.Position;
        budget.Enter("calls");
        Run(new Unit(files.Add(SourceText.Load(path, settings.Limits), path), IsMain: false));
        budget.Leave();
        now.Position = position;
    }
}
