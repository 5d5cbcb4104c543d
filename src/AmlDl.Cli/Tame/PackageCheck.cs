using System.Text.Json;
using AmlDl.Cli.Embeddings;
using AmlDl.Cli.Frame;
using AmlDl.Core.Text;
using AmlDl.Tame.Analysis;
using AmlDl.Tame.Duples;

namespace AmlDl.Cli.Tame;

/// <summary>Analyses a package, or checks given input against it.</summary>
internal sealed class PackageCheck(PackageJob job)
{
    private readonly Invocation invocation = job.Invocation;

    public ExitCode Check() => job.Data is null ? CheckRules() : CheckData();

    private ExitCode CheckRules()
    {
        var options = job.ReadQuestions();
        var (encoding, loaded) = job.Encode();
        var report = invocation.WithProgress(progress =>
            new RuleAnalysis(encoding, options with { Progress = progress }, invocation.Cancellation).Check());
        var classes = Phrase.Count(job.Rules.Classes.Count(named => !named.ChecksInput), "classification");
        var inputs = Phrase.Count(job.Rules.Inputs.Count(input => !input.IsSwitch), "param");
        var verdict = report.HasFaults ? "flawed" : report.Unknown.Count > 0 ? "undecided" : "sound";
        return Show(report, verdict, $"{classes} over {inputs}", json =>
        {
            var byClosure = EmbeddingJobs.FindConflicts(invocation, Engine.Local, loaded.Embedding);
            CheckReport.WriteFields(json, loaded, byClosure);
        });
    }

    private ExitCode CheckData()
    {
        job.Refuse("with --data", TameKind.Disjoint, TameKind.Cover, TameKind.Implies, TameKind.MaxConflicts);
        var check = new InputCheck(RuleEncoding.ForData(job.Rules, invocation.Limits), invocation.Cancellation);
        var (report, subject) = job.DataIsTable
            ? CheckRows(check)
            : (check.Check(job.ReadInput(), invocation.Explain), "the input");
        return Show(report, report.HasFaults ? "inconsistent" : "consistent", subject, json =>
            json.WriteBoolean("consistent", !report.HasFaults));
    }

    private (RuleReport Report, string Subject) CheckRows(InputCheck check)
    {
        var findings = new List<Finding>();
        var rows = 0L;
        job.ReadTable((table, count) =>
        {
            rows += count;
            foreach (var lane in Enumerable.Range(0, count).Where(table.Results.IsTerminated))
            {
                var row = new SourceLocation(job.Data!.Name, table.LineOf(lane)).ToString();
                var invalid = check.Check(table.Results.Row(lane), invocation.Explain - findings.Count).Findings;
                findings.AddRange(invalid.Select(finding => finding with { Cell = row }));
            }
        });
        return (new RuleReport(findings, []), Phrase.Count(rows, "row"));
    }

    private ExitCode Show(RuleReport report, string verdict, string subject, Action<Utf8JsonWriter> writeConsistency)
    {
        invocation.Answer = report.HasFaults ? ExitCode.No : ExitCode.Yes;
        if (invocation.Json)
        {
            invocation.WriteJson(json =>
            {
                writeConsistency(json);
                FindingReport.WriteFields(json, report);
            });
        }
        else
        {
            FindingReport.WriteText(invocation.Output, report);
            var verdictText = invocation.Terminal.Verdict(verdict, isGood: !report.HasFaults);
            invocation.Output.WriteLine($"{verdictText}: {FindingReport.Counts(report)} in {subject}");
        }

        return invocation.Answer;
    }
}
