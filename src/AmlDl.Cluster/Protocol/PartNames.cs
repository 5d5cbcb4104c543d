namespace AmlDl.Cluster.Protocol;

/// <summary>The parts of a job in the store. Each is written once, and never changes.</summary>
internal static class PartNames
{
    public const string Layout = "layout";
    public const string Names = "names";

    /// <summary>The model file to continue from.</summary>
    public const string From = "from";

    /// <summary>The negative duples that growing has to satisfy.</summary>
    public const string Wanted = "wanted";

    public const string Training = "training";

    /// <summary>How the names of checkpoints begin. They are deleted when their job ends.</summary>
    public const string Checkpoint = "checkpoint";

    // Only clients read these.
    public const string Presentation = "presentation";
    public const string Origins = "origins";
    public const string TrainTable = "train-table";
    public const string TestTable = "test-table";

    public static string Theory(int partition) => $"theory-{partition}";

    public static string Check(int shard) => $"check-{shard}";

    /// <summary>A name that two runs of one job, on either side of a network partition, cannot both choose.</summary>
    public static string Fresh(string kind) => $"{kind}-{Guid.NewGuid():N}";
}
