using System.Globalization;
using System.Text.Json;
using AmlDl.Cli.Frame;
using AmlDl.Core.Documents;
using AmlDl.Core.Text;
using AmlDl.Tame;

namespace AmlDl.Cli.Tame;

/// <summary>Shows what a package makes of one input, of a table or of test cases.</summary>
internal sealed class PackageRun(PackageJob job)
{
    private const int WidestColumn = 40;
    private const int MostSteps = 400;

    private readonly Invocation invocation = job.Invocation;
    private readonly RulePackage rules = job.Package;

    public ExitCode Run()
    {
        if (invocation.Has(TameKind.Cases) || job.DataIsTable)
        {
            invocation.Refuse("with a table or --cases", Flags.Explain);
        }

        if (invocation.Text(TameKind.Cases) is { } cases)
        {
            invocation.Refuse("with --cases", TameKind.Data, TameKind.Summary, TameKind.NoTerminate);
            RunCases(SourceText.Load(invocation.Input(cases), invocation.Limits));
        }
        else if (!job.DataIsTable)
        {
            invocation.Refuse("without a table", TameKind.Summary);
            RunOne(job.Evaluate());
        }
        else if (invocation.Has(TameKind.Summary))
        {
            CountRows();
        }
        else if (invocation.Json)
        {
            invocation.WriteJson(WriteRows);
        }
        else
        {
            WriteCsv();
        }

        return invocation.Answer;
    }

    private void NoteTermination(bool terminated) =>
        invocation.Answer = terminated && !invocation.Has(TameKind.NoTerminate) ? ExitCode.No : invocation.Answer;

    private void WriteLine(string line) => invocation.Output.WriteLine(Phrase.Printable(line));

    /// <summary>Lists the classes. Of those that check input, only the ones that terminated are of interest.</summary>
    private void WriteClasses(Func<RuleClass, bool> held, Func<RuleClass, string> describe)
    {
        var shown = rules.Classes.Where(named => !named.ChecksInput || (named.Terminates && held(named))).ToList();
        var width = shown.Select(named => named.Title.Length).Where(length => length <= WidestColumn).Append(0).Max();
        foreach (var named in shown)
        {
            WriteLine($"{named.Title.PadRight(width)}  {describe(named)}");
        }
    }

    private void RunOne(RuleResult result)
    {
        NoteTermination(result.Terminated.Count > 0);
        var explanation = invocation.Text(Flags.Explain) is { } name ? result.Explain(name) : null;
        if (invocation.Json)
        {
            invocation.WriteJson(json =>
            {
                WriteResult(json, result);
                if (explanation is not null)
                {
                    FindingReport.WriteSteps(json, "explanation", explanation);
                }
            });
            return;
        }

        if (explanation is null)
        {
            WriteValues(result);
        }
        else
        {
            FindingReport.WriteProof(invocation.Output, explanation, MostSteps, margin: 0);
        }

        foreach (var cause in result.Terminated)
        {
            WriteLine($"{cause.Location.WholeLine}: terminated by '{cause.Title}': {cause.Description}");
        }
    }

    private void WriteValues(RuleResult result)
    {
        string Predicate(RuleClass named) => result.Holds(named) ? "true " : "false";
        WriteClasses(result.Holds, named => $"{Predicate(named)}  {named.Yield} = {result.YieldOf(named)}");
        foreach (var value in rules.Calculations.Where(value => value.IsShown))
        {
            WriteLine($"{value.Name} = {result.TextOf(value)}");
        }

        if (result.Premium is { } premium)
        {
            WriteLine(FormattableString.Invariant($"premium: {premium:0.00}"));
        }
    }

    private void WriteResult(Utf8JsonWriter json, RuleResult result)
    {
        json.WriteStartObject("classes");
        foreach (var named in rules.Classes)
        {
            json.WriteBoolean(named.Title, result.Holds(named));
        }

        json.WriteEndObject();
        json.WriteStartObject("yields");
        foreach (var named in rules.Classes)
        {
            json.WritePropertyName(named.Yield);
            json.WriteRawValue(result.YieldOf(named), skipInputValidation: true);
        }

        json.WriteEndObject();
        json.WriteStartObject("values");
        foreach (var value in rules.Calculations)
        {
            json.WritePropertyName(value.Name);
            json.WriteRawValue(result.TextOf(value), skipInputValidation: true);
        }

        json.WriteEndObject();
        json.WritePropertyName("premium");
        json.WriteRawValue(result.Premium?.ToString("R", CultureInfo.InvariantCulture) ?? "null");
        json.WriteObjects("terminated", result.Terminated, cause =>
        {
            json.WriteString("class", cause.Title);
            json.WriteString("description", cause.Description);
        });
    }

    private void WriteRows(Utf8JsonWriter json)
    {
        using var table = job.OpenTable();
        json.WriteStartArray("rows");
        foreach (var block in table.Blocks())
        {
            NoteTermination(block.TerminatedCount > 0);
            for (var row = 0; row < block.Count; row++)
            {
                json.WriteStartObject();
                WriteResult(json, block.ResultOf(row));
                json.WriteEndObject();
                json.FlushIfFull();
            }
        }

        json.WriteEndArray();
    }

    private void WriteCsv()
    {
        using var table = job.OpenTable();
        var sheet = new ResultSheet(rules, invocation.Output);
        sheet.WriteHeader();
        foreach (var block in table.Blocks())
        {
            NoteTermination(block.TerminatedCount > 0);
            sheet.Write(block);
        }
    }

    private void CountRows()
    {
        using var table = job.OpenTable();
        var counts = table.Count();
        NoteTermination(counts.Terminated > 0);
        if (!invocation.Json)
        {
            WriteClasses(named => counts.Holding[named] > 0, named => Phrase.Number(counts.Holding[named]));
            WriteLine($"{Phrase.Count(counts.Rows, "row")}, {Phrase.Number(counts.Terminated)} terminated");
            return;
        }

        invocation.WriteJson(json =>
        {
            json.WriteNumber("row_count", counts.Rows);
            json.WriteNumber("terminated_count", counts.Terminated);
            json.WriteStartObject("counts");
            rules.Classes.ToList().ForEach(named => json.WriteNumber(named.Title, counts.Holding[named]));
            json.WriteEndObject();
            json.WriteSeconds(("evaluate", counts.EvaluationTime));
        });
    }

    private void RunCases(SourceText source)
    {
        var warnings = new List<Diagnostic>();
        var results = rules.RunCases(source, warnings, invocation.Cancellation);
        invocation.Warn(warnings);
        var failed = results.Where(result => result.Failures.Count > 0).ToList();
        invocation.Answer = failed.Count == 0 ? ExitCode.Yes : ExitCode.No;
        if (invocation.Json)
        {
            invocation.WriteJson(json => WriteCases(json, results, failed.Count));
            return;
        }

        foreach (var result in failed)
        {
            WriteLine($"{result.Location.WholeLine}: failed: {result.Description}");
            result.Failures.ToList().ForEach(failure => WriteLine($"    {failure}"));
        }

        var verdict = invocation.Terminal.Verdict(failed.Count == 0 ? "passed" : "failed", failed.Count == 0);
        var share = failed.Count == 0 ? "" : $"{Phrase.Number(failed.Count)} of ";
        invocation.Output.WriteLine($"{verdict}: {share}{Phrase.Count(results.Count, "case")}");
    }

    private static void WriteCases(Utf8JsonWriter json, IReadOnlyList<CaseResult> results, int failed)
    {
        json.WriteNumber("passed", results.Count - failed);
        json.WriteNumber("failed", failed);
        json.WriteObjects("cases", results, result =>
        {
            json.WriteString("description", result.Description);
            json.WriteNumber("line", result.Location.Line);
            json.WriteStrings("failures", result.Failures);
        });
    }
}
