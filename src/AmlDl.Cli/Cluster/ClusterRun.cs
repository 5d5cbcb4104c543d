using System.Diagnostics;
using System.Runtime.CompilerServices;
using AmlDl.Cli.Embeddings;
using AmlDl.Cli.Frame;
using AmlDl.Cli.Learning;
using AmlDl.Cluster.Client;
using AmlDl.Cluster.Protocol;
using AmlDl.Learning.Training;

namespace AmlDl.Cli.Cluster;

/// <summary>
/// A command as one job on a cluster. With the job goes all that is needed to show its result, so that
/// <c>jobs result</c> can do so when this process is gone. Inlining an entry would load the cluster in a local run.
/// </summary>
internal static class ClusterRun
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Engine OpenEngine(Invocation invocation)
    {
        var partitions = PartitionsOf(invocation);
        return new ClusterEngine(Connect(invocation), partitions);
    }

    /// <summary>Does <c>check</c>; or with <paramref name="model"/>, <c>run</c> or <c>model</c>.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static ExitCode Solve(
        Invocation invocation,
        string command,
        LoadedEmbedding loaded,
        ModelOptions? model,
        IReadOnlyList<string> printed)
    {
        var (partitions, explain) = (PartitionsOf(invocation), invocation.Explain);
        var embedding = loaded.Embedding;

        // Starting Akka takes about as long as packing a large job.
        var packing = Task.Run(() =>
        {
            var submission = Submission.Of(command, embedding, Partitioning.Of(embedding, partitions), explain, model);
            if (IsKept(invocation))
            {
                JobDisplay.Attach(submission, JobDisplay.FlagsOf(invocation, ModelReport.Atoms), loaded, printed);
            }

            return submission;
        });
        return Finish(invocation, packing, result => JobDisplay.Show(invocation, command, loaded, printed, result));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static ExitCode Learn(Invocation invocation, Table table, Table? test, LearnOptions options, TimeSpan read)
    {
        if (invocation.Has(EngineChoice.Partitions))
        {
            throw new InputException(
                "--partitions does not apply to 'learn', in which each node holds the whole table");
        }

        var packing = Task.Run(() =>
        {
            var clock = Stopwatch.StartNew();
            var data = Preparation.Prepare(table, options, invocation.Cancellation);
            invocation.Warn(data.Warnings);
            var submission = Submission.Of(data, options.Time - clock.Elapsed);
            if (IsKept(invocation))
            {
                JobDisplay.Attach(submission, JobDisplay.FlagsOf(invocation, LearnCommand.Show), table, test, read);
            }

            return submission;
        });
        return Finish(invocation, packing, result => JobDisplay.Show(invocation, table, test, read, result.Learn));
    }

    /// <summary>Connects to the cluster that <c>--cluster</c> names.</summary>
    public static ClusterClient Connect(Invocation invocation) => invocation.Text(EngineChoice.Cluster) switch
    {
        EngineChoice.Embedded => new ClusterClient(new EmbeddedLink(invocation.Threads)),
        var addresses => ClusterClient.Connect(
            addresses!.Split(','), SecurityFlags.Read(invocation, new ClusterSecurity()), invocation.Cancellation),
    };

    private static bool IsKept(Invocation invocation) => invocation.Text(EngineChoice.Cluster) != EngineChoice.Embedded;

    private static int? PartitionsOf(Invocation invocation) =>
        invocation.Count(EngineChoice.Partitions, least: 1, most: Partitioning.MostPartitions);

    private static ExitCode Finish(Invocation invocation, Task<Submission> packing, Func<JobResult, ExitCode> show)
    {
        using var client = Connect(invocation);
        var job = invocation.WithProgress(
            progress => client.Submit(packing.GetAwaiter().GetResult(), progress, invocation.Cancellation));
        if (invocation.Has(EngineChoice.Detach))
        {
            WriteId(invocation, job);
            return ExitCode.Yes;
        }

        if (IsKept(invocation) && !invocation.Quiet)
        {
            invocation.Terminal.Error.WriteLine($"job {job} accepted");
        }

        var result = invocation.WithProgress(progress => client.Follow(job, progress, invocation.Cancellation));
        return result is null ? JobDisplay.ShowCancelled(invocation, job) : show(result);
    }

    private static void WriteId(Invocation invocation, string job)
    {
        if (invocation.Json)
        {
            invocation.WriteJson(json => json.WriteString("job", job));
        }
        else
        {
            invocation.Output.WriteLine(job);
        }
    }
}
