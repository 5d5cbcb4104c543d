using System.CommandLine;
using AmlDl.Cli.Embeddings;
using AmlDl.Cli.Frame;
using AmlDl.Cli.Learning;
using AmlDl.Cluster.Client;
using AmlDl.Cluster.Protocol;
using AmlDl.Cluster.Shards;

namespace AmlDl.Cli.Cluster;

/// <summary>
/// Shows a job's result as its command does: from what is at hand, or from what was stored with the job.
/// </summary>
internal static class JobDisplay
{
    /// <summary>Those of the given flags that shape the output, each as one word.</summary>
    public static IEnumerable<string> FlagsOf(Invocation invocation, params Option[] valued) =>
    [
        .. invocation.Json ? [Flags.Json.Name] : (string[])[],
        .. valued.Where(invocation.Has).Select(option => $"{option.Name}={invocation.Text(option)}"),
    ];

    public static void Attach(
        Submission submission, IEnumerable<string> flags, LoadedEmbedding loaded, IEnumerable<string> printed)
    {
        var origins = StoredOrigins.Of(loaded.Embedding);
        if (origins is not null)
        {
            submission.Add(PartNames.Origins, origins);
        }

        submission.Add(PartNames.Presentation, new Presentation
        {
            Flags = { flags },
            Printed = { printed },
            ReadSeconds = loaded.ReadTime.TotalSeconds,
            ExpandSeconds = loaded.ExpandTime.TotalSeconds,
            HasOrigins = origins is not null,
        });
    }

    public static void Attach(Submission submission, IEnumerable<string> flags, Table table, Table? test, TimeSpan read)
    {
        submission.Parts[PartNames.TrainTable] = table.ToBytes();
        if (test is not null)
        {
            submission.Parts[PartNames.TestTable] = test.ToBytes();
        }

        submission.Add(PartNames.Presentation, new Presentation
        {
            Flags = { flags },
            ReadSeconds = read.TotalSeconds,
            HasTable = true,
            HasTest = test is not null,
        });
    }

    /// <summary>Shows a result with what <c>Attach</c> stored, which <paramref name="readPart"/> fetches.</summary>
    public static ExitCode ShowStored(
        Invocation invocation, string command, Presentation stored, Func<string, byte[]> readPart, JobResult result)
    {
        var read = TimeSpan.FromSeconds(stored.ReadSeconds);
        if (result.Learn is not null && !stored.HasTable)
        {
            // A script or a library call submitted it, and those print no report.
            var path = invocation.OutputPath
                ?? throw new InputException("this job has only a classifier; save it with -o");
            invocation.Save(path, result.Learn.ToResult([]).Classifier.Write);
            return ExitCode.Yes;
        }

        if (result.Learn is not null)
        {
            var test = stored.HasTest ? Table.FromBytes(readPart(PartNames.TestTable)) : null;
            return Show(invocation, Table.FromBytes(readPart(PartNames.TrainTable)), test, read, result.Learn);
        }

        var origins = stored.HasOrigins && result.Check.Conflicts.Count > 0
            ? new StoredOrigins(Origins.Parser.ParseFrom(readPart(PartNames.Origins)))
            : null;
        var loaded = new LoadedEmbedding(
            StoredEmbedding.Read(readPart, origins), read, TimeSpan.FromSeconds(stored.ExpandSeconds));
        foreach (var line in invocation.Json ? [] : stored.Printed)
        {
            AmlKind.Print(invocation, line);
        }

        return Show(invocation, command, loaded, stored.Printed, result);
    }

    public static ExitCode Show(
        Invocation invocation, string command, LoadedEmbedding loaded, IReadOnlyList<string> printed, JobResult result)
    {
        var check = result.Check.ToResult();
        var model = result.Model?.ToResult(loaded.Embedding);
        return (command, model) switch
        {
            ("run", { Stopped: StopReason.Interrupted }) => ExitCode.Interrupted,
            ("run", _) => EmbeddingJobs.ShowRun(invocation, loaded, check, model?.Model.AtomCount ?? 0, printed),
            (_, null) => CheckReport.Show(invocation, loaded, check),
            _ => ModelReport.SaveAndShow(invocation, model, invocation.OutputPath, ModelReport.Shown(invocation)),
        };
    }

    public static ExitCode Show(Invocation invocation, Table table, Table? test, TimeSpan read, LearnOutcome outcome)
    {
        var ending = new LearnEnding(invocation, outcome.ToResult([]), table, invocation.OutputPath)
        {
            Read = read,
            Train = TimeSpan.FromSeconds(outcome.Seconds),
        };
        return ending.SaveAndShow(test);
    }

    public static ExitCode ShowCancelled(Invocation invocation, string job)
    {
        invocation.Warn(Diagnostic.Warning($"job {job} was cancelled before it had a result"));
        return ExitCode.Interrupted;
    }
}
