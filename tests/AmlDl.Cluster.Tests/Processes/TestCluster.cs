using AmlDl.Cluster.Client;
using AmlDl.Cluster.Jobs;
using AmlDl.Learning;

namespace AmlDl.Cluster.Tests.Processes;

/// <summary>Real nodes on loopback, with one thread each, and a client in the test's own process.</summary>
internal sealed class TestCluster : IDisposable
{
    private static readonly ModelOptions EndlessModel = new() { Rounds = int.MaxValue, Seed = 11 };
    private static readonly LearnOptions EndlessLearning = new() { Rounds = int.MaxValue, Seed = 12 };
    private static readonly Table Rows = Samples.Table(300);

    private readonly List<Child> children = [];
    private readonly string[] flags;
    private readonly ClusterSecurity security;
    private ClusterClient client;

    public TestCluster(string store = null, ClusterSecurity security = null, params string[] flags)
    {
        Store = store ?? Folder.PathOf("store.db");
        this.security = security ?? new ClusterSecurity();
        this.flags = [.. flags, .. security is null ? [] : Certificates.Flags(security)];
    }

    public ScratchFolder Folder { get; } = new();

    public string Store { get; }

    /// <summary>The most that each process may use, or 0 for no limit.</summary>
    public long HeapBytes { get; init; }

    /// <summary>The nodes that were started, oldest first.</summary>
    public List<Child> Nodes { get; } = [];

    public ClusterClient Client => client ??= Connect(Eventually.Limit);

    /// <summary>All that the nodes have logged, for the message of a failure.</summary>
    public string Logs => string.Join("\n\n", children.Select(child => child.Log));

    /// <summary>Starts nodes, and waits until each of them sees them all.</summary>
    public TestCluster Start(int count)
    {
        try
        {
            AddNode();
            for (var i = 1; i < count; i++)
            {
                AddNode("--join", Nodes[0].Address);
            }

            AwaitMembers();
            return this;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Child AddNode(params string[] more)
    {
        string[] port = more.Contains("--port") ? [] : ["--port", "0"];
        Nodes.Add(Run(["node", "--store", Store, "--threads", "1", .. port, .. flags, .. more]));
        return Nodes[^1];
    }

    public void AwaitMembers()
    {
        foreach (var node in Nodes)
        {
            node.Await("\"ready\"");
            Nodes.ForEach(other => node.Await($"\"member-up\",\"message\":\"{other.Address}\""));
        }
    }

    public Child Run(params string[] arguments)
    {
        children.Add(new Child(arguments, HeapBytes));
        return children[^1];
    }

    public ClusterClient Connect(TimeSpan patience)
    {
        var link = new RemoteLink(Nodes.Select(node => node.Address), security);
        return new ClusterClient(link) { Patience = patience };
    }

    /// <summary>
    /// Submits a job that runs until it is stopped, so that a fault cannot miss it on however fast a machine. It lies
    /// in the first shard of jobs, which the oldest node takes.
    /// </summary>
    public string SubmitEndlessModel() =>
        SubmitToOldest(Submission.Of("model", Samples.Roomy, null, 0, EndlessModel));

    public string SubmitEndlessLearning() =>
        SubmitToOldest(Submission.Of(PreparedRows.Of(Rows, EndlessLearning, default), null));

    public string SubmitToOldest(Submission submission) =>
        Client.Submit(submission with { Job = "00" + JobIds.Draw()[2..] }, progress: null, default);

    public JobStatus Await(string job, Func<JobStatus, bool> holds)
    {
        try
        {
            var status = Eventually.Sees(
                () => Client.Status(job, default), status => holds(status) || status.Ended is not null);
            Assert.True(holds(status), $"The job ended too soon: {status}");
            return status;
        }
        catch (Exception failure)
        {
            throw new InvalidOperationException(Logs, failure);
        }
    }

    /// <summary>Waits until a job is two rounds further than it is now.</summary>
    public JobStatus AwaitMoreRounds(string job)
    {
        var rounds = Await(job, status => status.Stage == "rounds").Done;
        return Await(job, status => status.Stage == "rounds" && status.Done >= rounds + 2);
    }

    /// <summary>
    /// Waits until a job has started a second time, and has had new answers since, not just replayed ones.
    /// </summary>
    public JobStatus AwaitSecondStart(string job)
    {
        var checkpoints = Await(job, status => status.Starts == 2).Checkpoints;
        return Await(job, status => status.Checkpoints > checkpoints && status.Stage == "rounds");
    }

    /// <summary>Stops an endless job, and holds what it has against a local run of as many rounds.</summary>
    public void StopAndCompare(string job, long leastRounds)
    {
        var result = Client.Follow(job, progress: null, new CancellationToken(canceled: true));
        if (result.Model is not null)
        {
            Assert.InRange(result.Model.Rounds, leastRounds, int.MaxValue);
            Same.AsLocalModelSoFar(Samples.Roomy, EndlessModel, result.Model.ToResult(Samples.Roomy));
            return;
        }

        var learned = result.Learn.ToResult([]);
        Assert.InRange(learned.Classifier.Record.Rounds, leastRounds, int.MaxValue);
        Same.AsLocalClassifier(Rows, EndlessLearning with { Rounds = learned.Classifier.Record.Rounds }, learned);
    }

    public void Dispose()
    {
        client?.Dispose();
        children.ForEach(child => child.Dispose());
        Folder.Dispose();
    }
}
