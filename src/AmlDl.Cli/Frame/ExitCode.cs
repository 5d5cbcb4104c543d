namespace AmlDl.Cli.Frame;

/// <summary>Scripts depend on these numbers.</summary>
internal enum ExitCode
{
    Yes = 0,
    No = 1,
    BadInput = 2,
    Limit = 3,
    Unavailable = 4,

    /// <summary>A fault in amldl itself.</summary>
    Defect = 70,
    Interrupted = 130,
}
