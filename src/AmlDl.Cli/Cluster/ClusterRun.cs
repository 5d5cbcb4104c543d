using System.Runtime.CompilerServices;
using AmlDl.Cli.Frame;
using AmlDl.Cli.Learning;
using AmlDl.Cluster;
using AmlDl.Core.Embeddings;
using AmlDl.Learning;

namespace AmlDl.Cli.Cluster;

/// <summary>A command as one job on a cluster. Inlining an entry would load the cluster in a local run.</summary>
internal static class ClusterRun
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Engine OpenEngine(Invocation invocation)
    {
        var partitions = PartitionsOf(invocation);
        return Connect(invocation, invocation.Cancellation).ToEngine(partitions);
    }

    /// <summary>Does <c>check</c>; or with <paramref name="model"/>, <c>run</c> or <c>model</c>.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static ExitCode Solve(
        Invocation invocation,
        string command,
        Func<DupleOutlet, LoadedEmbedding> load,
        ModelOptions? model,
        IReadOnlyList<string> printed)
    {
        var partitions = PartitionsOf(invocation);
        var explain = invocation.Explain;
        return Finish(invocation, order => order.Solve(command, load, printed, partitions, explain, model));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static ExitCode Learn(
        Invocation invocation, Table table, Table? test, LearnOptions options, TimeSpan read) =>
        Finish(invocation, order => invocation.Warn(order.Learn(table, test, read, options)));

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static ExitCode LearnInParts(Invocation invocation, Func<Action<int, byte[]>, DealtTable> deal) =>
        Finish(invocation, order => order.LearnInParts(deal, LearnEnding.ShownAtoms(invocation)));

    private static ClusterJobs Connect(Invocation invocation, CancellationToken cancellation) =>
        invocation.Text(EngineChoice.Cluster) switch
        {
            EngineChoice.Embedded => ClusterJobs.Embedded(invocation.Threads),
            var addresses => ClusterJobs.Connect(
                addresses!.Split(','), SecurityFlags.Read(invocation, new ClusterSecurity()), cancellation),
        };

    private static bool IsKept(Invocation invocation) => invocation.Text(EngineChoice.Cluster) != EngineChoice.Embedded;

    /// <summary>The flags by which <c>jobs result</c> will show the result; null for a job that ends with us.</summary>
    private static IEnumerable<string>? KeptFlags(Invocation invocation) =>
        IsKept(invocation) ? JobDisplay.FlagsOf(invocation, Flags.Atoms) : null;

    private static int? PartitionsOf(Invocation invocation) =>
        invocation.Count(EngineChoice.Partitions, least: 1, most: JobOrder.MostPartitions);

    private static ExitCode Finish(Invocation invocation, Action<JobOrder> pack)
    {
        // Akka starts while the input is read, and a fault in the input does not wait for a cluster that is silent.
        using var over = CancellationTokenSource.CreateLinkedTokenSource(invocation.Cancellation);
        var connecting = Task.Run(() => Connect(invocation, over.Token));
        try
        {
            using var order = new JobOrder(connecting, KeptFlags(invocation), invocation.Cancellation);
            pack(order);
            return SubmitAndShow(invocation, order);
        }
        finally
        {
            over.Cancel();
            Task.WaitAny(connecting);
            (connecting.IsCompletedSuccessfully ? connecting.Result : null)?.Dispose();
        }
    }

    private static ExitCode SubmitAndShow(Invocation invocation, JobOrder order)
    {
        var job = invocation.WithProgress(order.Submit);
        if (invocation.Has(EngineChoice.Detach))
        {
            WriteId(invocation, job);
            return ExitCode.Yes;
        }

        if (IsKept(invocation) && !invocation.Quiet)
        {
            invocation.Terminal.Error.WriteLine($"job {job} accepted");
        }

        var outcome = invocation.WithProgress(order.Follow);
        return outcome is null ? JobDisplay.ShowCancelled(invocation, job) : JobDisplay.Show(invocation, outcome);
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
