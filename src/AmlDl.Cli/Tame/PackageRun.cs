using System.Numerics;
using System.Text.Json;
using AmlDl.Cli.Frame;
using AmlDl.Core.Documents;
using AmlDl.Core.Text;
using AmlDl.Learning.Tables;
using AmlDl.Rules;
using AmlDl.Tame.Evaluation;
using AmlDl.Tame.Inputs;
using AmlDl.Tame.Rules;

namespace AmlDl.Cli.Tame;

/// <summary>Evaluates a package on one input, on a table or on test cases, and shows the outcome.</summary>
internal sealed class PackageRun(PackageJob job)
{
    private const int WidestColumn = 40;

    private readonly Invocation invocation = job.Invocation;
    private readonly RuleSet rules = job.Rules;

    public ExitCode Run()
    {
        if (invocation.Text(TameKind.Cases) is { } cases)
        {
            job.Refuse("with --cases", TameKind.Data, TameKind.Summary, TameKind.NoTerminate);
            RunCases(SourceText.Load(invocation.Input(cases), invocation.Limits));
        }
        else if (!job.DataIsTable)
        {
            job.Refuse("without a table", TameKind.Summary);
            RunOne(new Evaluator(rules, job.ReadInput()));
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
    private void WriteClasses(Func<Classification, bool> held, Func<Classification, string> describe)
    {
        var shown = rules.Classes.Where(named => !named.ChecksInput || (named.Terminates && held(named))).ToList();
        var width = shown.Select(named => named.Title.Length).Where(length => length <= WidestColumn).Append(0).Max();
        foreach (var named in shown)
        {
            WriteLine($"{named.Title.PadRight(width)}  {describe(named)}");
        }
    }

    private void RunOne(Evaluator result)
    {
        NoteTermination(result.Terminated.Count > 0);
        if (invocation.Json)
        {
            invocation.WriteJson(json => WriteResult(json, result));
            return;
        }

        string Predicate(Classification named) => result.Holds(named) ? "true " : "false";
        WriteClasses(result.Holds, named => $"{Predicate(named)}  {named.Name} = {result[named]}");
        foreach (var cause in result.Terminated)
        {
            WriteLine($"{cause.Place.Outermost}: terminated by '{cause.Title}': {cause.Description}");
        }
    }

    private void WriteResult(Utf8JsonWriter json, Evaluator result)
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
            json.WritePropertyName(named.Name);
            result[named].Write(json);
        }

        json.WriteEndObject();
        json.WriteStartArray("terminated");
        foreach (var cause in result.Terminated)
        {
            json.WriteStartObject();
            json.WriteString("class", cause.Title);
            json.WriteString("description", cause.Description);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private void WriteRows(Utf8JsonWriter json)
    {
        json.WriteStartArray("rows");
        job.ReadTable((table, count) =>
        {
            NoteTermination(table.Results.Terminated != 0);
            for (var lane = 0; lane < count; lane++)
            {
                json.WriteStartObject();
                WriteResult(json, new Evaluator(rules, table.Results.Row(lane)));
                json.WriteEndObject();
                json.FlushIfFull();
            }
        });
        json.WriteEndArray();
    }

    private void WriteCsv()
    {
        Classification[] shown = [.. rules.Classes.Where(named => !named.ChecksInput)];
        var csv = new CsvWriter(invocation.Output);
        var header = shown.Select(named => named.Title).Concat(rules.Terminators.Take(1).Select(_ => "terminated"));
        job.ReadTable((table, count) => WriteBlock(csv, shown, table, count), opened: () => csv.WriteRow(header));
    }

    private void WriteBlock(CsvWriter csv, Classification[] shown, TableEvaluation table, int count)
    {
        var results = table.Results;
        NoteTermination(results.Terminated != 0);
        var line = new char[2 * shown.Length];
        Array.Fill(line, ',');
        for (var lane = 0; lane < count; lane++)
        {
            for (var column = 0; column < shown.Length; column++)
            {
                line[2 * column] = results.Holds(shown[column], lane) ? '1' : '0';
            }

            invocation.Output.Write(line, 0, rules.Terminators.Count > 0 ? line.Length : Math.Max(0, line.Length - 1));
            if (results.IsTerminated(lane))
            {
                var causes = rules.Terminators.Where(cause => results.Holds(cause, lane));
                csv.Write(string.Join(' ', causes.Select(cause => cause.Title)));
            }

            csv.EndRow();
        }
    }

    private void CountRows()
    {
        var counts = new long[rules.Order.Count];
        var (rows, terminated) = (0L, 0L);
        var evaluationTime = job.ReadTable((table, count) =>
        {
            rows += count;
            terminated += BitOperations.PopCount(table.Results.Terminated);
            for (var i = 0; i < counts.Length; i++)
            {
                counts[i] += BitOperations.PopCount(table.Results.Classes[i] & Block.First(count));
            }
        });
        NoteTermination(terminated > 0);
        if (!invocation.Json)
        {
            WriteClasses(named => counts[named.Index] > 0, named => Phrase.Number(counts[named.Index]));
            WriteLine($"{Phrase.Count(rows, "row")}, {Phrase.Number(terminated)} terminated");
            return;
        }

        invocation.WriteJson(json =>
        {
            json.WriteNumber("row_count", rows);
            json.WriteNumber("terminated_count", terminated);
            json.WriteStartObject("counts");
            rules.Classes.ToList().ForEach(named => json.WriteNumber(named.Title, counts[named.Index]));
            json.WriteEndObject();
            json.WriteSeconds(("evaluate", evaluationTime));
        });
    }

    private void RunCases(SourceText source)
    {
        var warnings = new List<Diagnostic>();
        var results = new TestCases(rules, warnings).Run(source, invocation.Cancellation);
        job.Warn(warnings);
        var failed = results.FindAll(result => result.Failures.Count > 0);
        invocation.Answer = failed.Count == 0 ? ExitCode.Yes : ExitCode.No;
        if (invocation.Json)
        {
            invocation.WriteJson(json => WriteCases(json, results, failed.Count));
            return;
        }

        foreach (var result in failed)
        {
            WriteLine($"{result.Location with { Column = 0 }}: failed: {result.Description}");
            result.Failures.ToList().ForEach(failure => WriteLine($"    {failure}"));
        }

        var verdict = invocation.Terminal.Verdict(failed.Count == 0 ? "passed" : "failed", failed.Count == 0);
        var share = failed.Count == 0 ? "" : $"{Phrase.Number(failed.Count)} of ";
        invocation.Output.WriteLine($"{verdict}: {share}{Phrase.Count(results.Count, "case")}");
    }

    private static void WriteCases(Utf8JsonWriter json, List<CaseResult> results, int failed)
    {
        json.WriteNumber("passed", results.Count - failed);
        json.WriteNumber("failed", failed);
        json.WriteStartArray("cases");
        foreach (var result in results)
        {
            json.WriteStartObject();
            json.WriteString("description", result.Description);
            json.WriteNumber("line", result.Location.Line);
            json.WriteStrings("failures", result.Failures);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
