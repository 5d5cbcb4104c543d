using System.Text.Json;
using AmlDl.Cli.Frame;
using AmlDl.Core.Documents;
using AmlDl.Core.Text;
using AmlDl.Learning;

namespace AmlDl.Cli.Learning;

internal sealed class VerifyCommand : CliCommand
{
    private const int MostCellsShown = 40;

    public VerifyCommand(string name)
        : base(
            name,
            "Prove what a learned model does on every row, or find a row on which it does not.",
            "amldl verify loans.amlm --claim 'decline if age < 18 and income <= 20000'",
            "amldl verify houses.amlm --increasing area --ignores owner --claim 'prediction > 0'",
            "amldl verify loans.amlm --rules programs/tame/loans.xml --claims promises.txt")
    {
        Arguments.Add(PredictCommand.Model);
        AddOptions(Questions.Options);
        AddOptions(Flags.Json, Flags.Threads, Flags.Quiet, Flags.Strict);
        AddOptions(Flags.ProgramLimits);
    }

    public override IEnumerable<FlagGroup> Groups => [new("Questions", Questions.Options)];

    public override ExitCode Run(Invocation invocation)
    {
        var classifier = Aml.LoadClassifier(invocation.Input(invocation.Text(PredictCommand.Model)));
        var results = Questions.Ask(invocation, classifier) is [_, ..] some ? some : throw new InputException(
            "found no question, wanted --claim, --claims, --increasing, --decreasing, --ignores or --rules");
        bool Has(ClaimVerdict verdict) => Array.Exists(results, result => result.Verdict == verdict);
        invocation.StopIfWarned();
        invocation.Answer = Has(ClaimVerdict.Fails) ? ExitCode.No
            : Has(ClaimVerdict.Unknown) ? ExitCode.Limit
            : ExitCode.Yes;
        if (invocation.Json)
        {
            invocation.WriteJson(json => json.WriteObjects("claims", results, result => Write(json, result)));
        }
        else
        {
            Array.ForEach(results, result => Write(invocation.Terminal, result));
        }

        return invocation.Answer;
    }

    private static void Write(Terminal terminal, ClaimResult result)
    {
        var verdict = terminal.Verdict($"{result.Word}:", isGood: result.Verdict == ClaimVerdict.Holds);
        terminal.Output.WriteLine($"{verdict} {Phrase.Printable(result.Claim)}");
        foreach (var row in result.Witness)
        {
            var cells = WitnessText.CellsOf(row, unlike: row == result.Witness[0] ? null : result.Witness[0]);
            var shown = Phrase.List(cells, cells.Count, MostCellsShown);
            var line = row == result.Witness[0] ? shown : $"but with {shown}";
            terminal.Output.WriteLine($"    {Phrase.Printable(line)}: {Phrase.Printable(WitnessText.OutcomeOf(row))}");
        }

        foreach (var note in result.Notes)
        {
            terminal.Output.WriteLine($"    ({Phrase.Printable(note)})");
        }
    }

    private static void Write(Utf8JsonWriter json, ClaimResult result)
    {
        json.WriteString("claim", result.Claim);
        json.WriteString("verdict", result.Word);
        if (result.Verdict == ClaimVerdict.Fails)
        {
            json.WriteObjects("witness", result.Witness, row => WriteCells(json, row));
            json.WriteObjects("predictions", result.Witness, row => WriteOutcome(json, row));
        }
        else
        {
            json.WriteNull("witness");
            json.WriteNull("predictions");
        }

        json.WriteStrings("notes", result.Notes);
        json.WriteNumber("seconds", Math.Round(result.Time.TotalSeconds, 6));
    }

    private static void WriteCells(Utf8JsonWriter json, WitnessRow row)
    {
        foreach (var (column, cell) in row.Cells)
        {
            if (cell is double number)
            {
                json.WriteNumber(column, number);
            }
            else
            {
                json.WriteString(column, (string?)cell);
            }
        }
    }

    private static void WriteOutcome(Utf8JsonWriter json, WitnessRow row)
    {
        if (double.IsNaN(row.Prediction.Value))
        {
            json.WriteString("prediction", row.Prediction.Label);
        }
        else
        {
            json.WriteNumber("prediction", row.ShownScore);
        }

        json.WriteFigure("score", row.ShownScore);
    }
}
