using System.Globalization;
using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using AmlDl.Cluster.Storage;

namespace AmlDl.Cluster.Tests.Processes;

/// <summary>Uses a cluster as its operator would: by the command line, over HTTP and through the database.</summary>
/// <param name="cluster">The nodes, which must have started.</param>
/// <param name="flags">What every command needs beside their addresses.</param>
internal sealed class Operator(TestCluster cluster, params string[] flags)
{
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false });

    private readonly Dictionary<string, string[]> commands = [];

    /// <summary>Its model gains an atom in nearly every round.</summary>
    public static string Queens { get; } = Repository.PathOf("programs", "queens.aml");

    /// <summary>Its model is whole after a few rounds.</summary>
    public static string Small { get; } = Repository.PathOf("programs", "embedding.aml");

    public static (HttpStatusCode Status, string Text) Get(Child node, string path)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, node.Await(@"(http://127\.0\.0\.1:\d+)") + path);
        using var response = Http.Send(request);
        using var reader = new StreamReader(response.Content.ReadAsStream());
        return (response.StatusCode, reader.ReadToEnd());
    }

    /// <summary>A sample by its name and labels; not a number if there is none.</summary>
    public static double Metric(Child node, string sample) =>
        Regex.Match(Get(node, "/metrics").Text, $"(?m)^{Regex.Escape(sample)} (.+)$") is { Success: true } line
            ? double.Parse(line.Groups[1].Value, CultureInfo.InvariantCulture)
            : double.NaN;

    public Outcome Run(params string[] arguments) =>
        Tool.Run([.. arguments, "--cluster", string.Join(',', cluster.Nodes.Select(node => node.Address)), .. flags]);

    /// <summary>Starts a model that is built until it is cancelled, so that no fault can miss it.</summary>
    public string StartModel(string file, params string[] more)
    {
        string[] command = ["model", file, .. more];
        var job = Run([.. command, "--rounds", "2000000000", "--detach", "--json"]).Expect(0).Json.GetProperty("job");
        commands[job.GetString()] = command;
        return job.GetString();
    }

    public JsonElement Status(string job) => Run("jobs", "list", "--json").Expect(0).Json.GetProperty("jobs")
        .EnumerateArray()
        .Single(entry => entry.GetProperty("job").GetString() == job);

    public string StateOf(string job) => Status(job).GetProperty("state").GetString();

    /// <summary>Waits until a job has saved its progress so many more times.</summary>
    public void AwaitCheckpoints(string job, int more)
    {
        var wanted = Status(job).GetProperty("checkpoints").GetInt32() + more;
        var status = Eventually.Sees(
            () => Status(job),
            status => status.GetProperty("checkpoints").GetInt32() >= wanted
                || status.GetProperty("state").GetString() == "failed");
        Assert.True(status.GetProperty("state").GetString() == "running", $"{status}\n{cluster.Logs}");
    }

    /// <summary>Cancels a model, and holds what it has against a local run of as many rounds.</summary>
    public void CancelAndCompare(string job)
    {
        var (there, here) = (cluster.Folder.PathOf("there.amlm"), cluster.Folder.PathOf("here.amlm"));
        Run("jobs", "cancel", job).Expect(0);
        var result = Run("jobs", "result", job, "--json", "-o", there).Expect(130).Json;
        var (rounds, atoms) = (result.GetProperty("rounds").GetInt32(), AtomsIn(there));

        // The round that was cut short may have given some of its atoms.
        Assert.Superset(LocalAtoms(rounds), atoms);
        Assert.Subset(LocalAtoms(rounds + 1), atoms);

        HashSet<string> LocalAtoms(int count)
        {
            Tool.Run([.. commands[job], "--rounds", $"{count}", "-o", here]).Expect(0);
            return AtomsIn(here);
        }

        static HashSet<string> AtomsIn(string file)
        {
            var model = Model.Load(file);
            return [.. Enumerable.Range(0, model.AtomCount).Select(i => string.Join(' ', model.Atoms[i].ToArray()))];
        }
    }

    public long Count(string sql)
    {
        using var database = Database.At(cluster.Store);
        return database.Query(sql, row => row.GetInt64(0))[0];
    }

    public void Execute(string sql)
    {
        using var database = Database.At(cluster.Store);
        database.Execute(sql);
    }
}
