using System.Text.Json;
using AmlDl.Cli.Embeddings;
using AmlDl.Cli.Frame;
using AmlDl.Core.Documents;
using AmlDl.Core.Text;

namespace AmlDl.Cli.Tame;

/// <summary>Analyses a package, compares it with an older version, or checks given input against it.</summary>
internal sealed class PackageCheck(PackageJob job)
{
    private readonly Invocation invocation = job.Invocation;

    public ExitCode Check() => invocation.Text(TameKind.Against) is { } old ? CheckAgainst(old)
        : job.Data is null ? CheckRules()
        : CheckData();

    private ExitCode CheckAgainst(string path)
    {
        invocation.Refuse("with --against", TameKind.Data, TameKind.Disjoint, TameKind.Cover, TameKind.Implies);
        var old = RulePackage.Load(invocation.Input(path), invocation.Limits, invocation.Cancellation);
        invocation.Warn(old.Warnings);
        var report = job.Package.Compare(old, job.ReadQuestions(), invocation.Cancellation);
        if (report.Unknown.Count > 0)
        {
            var message = $"{Phrase.Count(report.Unknown.Count, "comparison")} ended with neither a proof nor an input";
            invocation.Warn(Diagnostic.Warning(message, new SourceLocation(job.Package.Name)));
        }

        var verdict = report.HasFaults ? "changed" : report.Unknown.Count > 0 ? "undecided" : "unchanged";
        var summary = $"{FindingReport.Counts(report, "difference")}; "
            + $"{Phrase.Count(report.Unchanged.Count, "classification")} proved the same";
        return Show(report, verdict, summary, json =>
            json.WriteStrings("unchanged", report.Unchanged.Select(named => named.Title)));
    }

    private ExitCode CheckRules()
    {
        var options = job.ReadQuestions();
        var loaded = job.Expand();
        var report = invocation.WithProgress(
            progress => job.Package.Inquire(options with { Progress = progress }, invocation.Cancellation).Check());
        var classes = Phrase.Count(job.Package.Classes.Count(named => !named.ChecksInput), "classification");
        var inputs = Phrase.Count(job.Package.Params.Count(param => !param.IsSwitch), "param");
        var verdict = report.HasFaults ? "flawed" : report.Unknown.Count > 0 ? "undecided" : "sound";
        return Show(report, verdict, $"{FindingReport.Counts(report)} in {classes} over {inputs}", json =>
        {
            var byClosure = EmbeddingJobs.FindConflicts(invocation, Engine.Local, loaded.Embedding);
            CheckReport.WriteFields(json, CheckedInput.Of(loaded), byClosure);
        });
    }

    private ExitCode CheckData()
    {
        invocation.Refuse("with --data", TameKind.Disjoint, TameKind.Cover, TameKind.Implies, TameKind.MaxConflicts);
        var (report, subject) = job.DataIsTable
            ? CheckRows()
            : (job.Package.StartAudit(invocation.Cancellation).Check(job.Evaluate(), invocation.Explain), "the input");
        var summary = $"{FindingReport.Counts(report)} in {subject}";
        return Show(report, report.HasFaults ? "inconsistent" : "consistent", summary, json =>
            json.WriteBoolean("consistent", !report.HasFaults));
    }

    private (RuleReport Report, string Subject) CheckRows()
    {
        using var table = job.OpenTable();
        var (report, rows) = table.Check(invocation.Explain);
        return (report, Phrase.Count(rows, "row"));
    }

    private ExitCode Show(RuleReport report, string verdict, string summary, Action<Utf8JsonWriter> writeVerdict)
    {
        invocation.Answer = report.HasFaults ? ExitCode.No : ExitCode.Yes;
        if (invocation.Json)
        {
            invocation.WriteJson(json =>
            {
                writeVerdict(json);
                FindingReport.WriteFields(json, report);
            });
        }
        else
        {
            FindingReport.WriteText(invocation.Output, report);
            var verdictText = invocation.Terminal.Verdict(verdict, isGood: !report.HasFaults);
            invocation.Output.WriteLine($"{verdictText}: {summary}");
        }

        return invocation.Answer;
    }
}
