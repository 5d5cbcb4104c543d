namespace AmlDl.Cluster.Protocol;

/// <summary>The parts of a job in the store. Each is written once, and never changes.</summary>
internal static class PartNames
{
    public const string Layout = "layout";

    /// <summary>The model file to continue from.</summary>
    public const string From = "from";

    /// <summary>The prepared rows; or if the rows are dealt into parts, how to learn from them.</summary>
    public const string Training = "training";

    /// <summary>What is known of a table that is dealt into parts.</summary>
    public const string Header = "header";

    /// <summary>How the names of checkpoints begin. They are deleted when their job ends.</summary>
    public const string Checkpoint = "checkpoint";

    /// <summary>How the names begin of what nodes derive from the upload. That too is deleted at the end.</summary>
    public const string Work = "work";

    // Only clients read these.
    public const string Presentation = "presentation";
    public const string Origins = "origins";
    public const string TrainTable = "train-table";
    public const string TestTable = "test-table";
    public const string Note = "note";

    public const string Names = "names";

    public static string Routes => Derived("routes");

    /// <summary>One of a series, whose first has the plain name.</summary>
    public static string Nth(string name, int number) => number == 0 ? name : $"{name}-{number}";

    public static string Duples(bool positive, int number) => positive ? $"theory-{number}" : $"check-{number}";

    /// <summary>A page of the directory of lots.</summary>
    public static string Lots(int page) => $"lots-{page}";

    public static string Rows(int part, int chunk) => $"rows-{part}-{chunk}";

    public static string Dealt(int partition, int run) => Derived($"dealt-{partition}-{run}");

    public static string Shortcut(int partition) => Derived($"shortcut-{partition}");

    /// <summary>A name that two runs of one job, on either side of a network partition, cannot both choose.</summary>
    public static string Fresh(string kind) => $"{kind}-{Guid.NewGuid():N}";

    // Whoever derives it again writes the same bytes, but another release might not.
    private static string Derived(string name) => $"{Work}-{Release.Current}-{name}";
}
