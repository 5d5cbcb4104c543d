using System.CommandLine;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using AmlDl.Cli.Frame;
using AmlDl.Core.Documents;
using AmlDl.Core.Files;
using AmlDl.Core.Solving;

namespace AmlDl.Cli.Solving;

/// <summary>A formula in DIMACS CNF. It can be solved, and gives no embedding.</summary>
internal sealed class DimacsKind : FileKind
{
    private const int LineLength = 78;

    public override string Name => "cnf";

    public override string Title => "DIMACS formulas";

    public override IEnumerable<Option> OptionsFor(string command) => command == "run" ? [Flags.Time] : (Option[])[];

    public override LoadedEmbedding Load(Invocation invocation, InputFile file) => throw new InputException(
        "found a DIMACS formula, wanted a file that describes an embedding; solve a formula with 'amldl run'",
        new SourceLocation(file.Name));

    public override ExitCode Run(Invocation invocation, InputFile file)
    {
        var options = new LoadOptions { Limits = invocation.Limits, Warn = Warn };
        var answer = invocation.WithProgress(
            progress => Dimacs.Solve(file, invocation.Time, options, progress, invocation.Cancellation));
        (invocation.Answer, var status) = answer.Verdict switch
        {
            Verdict.Found => (ExitCode.Yes, "SATISFIABLE"),
            Verdict.None => (ExitCode.No, "UNSATISFIABLE"),
            _ => (ExitCode.Limit, "UNKNOWN"),
        };
        if (invocation.Json)
        {
            WriteJson(invocation, answer);
        }
        else
        {
            invocation.Output.WriteLine($"s {status}");
            WriteValues(invocation.Output, answer.Values);
        }

        return answer.Verdict == Verdict.OutOfBudget
            ? throw SearchReport.OutOfTime(new SourceLocation(file.Name))
            : invocation.Answer;

        // A file gets one warning at most, so a strict run need not wait for others.
        void Warn(Diagnostic warning)
        {
            invocation.Warn(warning);
            invocation.StopIfWarned();
        }
    }

    private static int[] Literals(bool[] values) => [.. values.Select((isTrue, i) => isTrue ? i + 1 : -i - 1)];

    private static void WriteValues(TextWriter output, bool[]? values)
    {
        if (values is null)
        {
            return;
        }

        var line = new StringBuilder("v");
        foreach (var literal in Literals(values).Append(0))
        {
            var word = literal.ToString(CultureInfo.InvariantCulture);
            if (line.Length + 1 + word.Length > LineLength)
            {
                output.WriteLine(line);
                line.Length = 1;
            }

            line.Append(' ').Append(word);
        }

        output.WriteLine(line);
    }

    // Apart, so that a run that writes text does not load the JSON library.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void WriteJson(Invocation invocation, CnfAnswer answer) => invocation.WriteJson(json =>
    {
        json.WriteString("status", SearchReport.StatusOf(answer.Verdict));
        if (answer.Values is { } values)
        {
            json.WriteNumbers("values", Literals(values));
        }

        json.WriteNumber("conflicts", answer.Conflicts);
    });
}
