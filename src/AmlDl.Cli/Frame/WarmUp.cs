namespace AmlDl.Cli.Frame;

/// <summary>
/// Most of a short run is the runtime loading types. While the main thread loads those of the command line, a second
/// core loads those of AML-DL and the kernel, by running a tiny program whose result nobody reads.
/// </summary>
internal static class WarmUp
{
    private const string Program = "for k in [C('a')]: EXC(k, M(C('b')))";

    public static void StartFor(string[] arguments)
    {
        var readsAml = Array.Exists(arguments, word => word.EndsWith(".aml", StringComparison.Ordinal));
        if (readsAml && Environment.ProcessorCount > 1)
        {
            new Thread(() => Engine.Local.BuildModel(Aml.Parse(Program))) { IsBackground = true }.Start();
        }
    }
}
