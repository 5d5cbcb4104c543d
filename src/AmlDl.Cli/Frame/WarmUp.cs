using AmlDl.Learning;

namespace AmlDl.Cli.Frame;

/// <summary>
/// Most of a short run is the runtime loading types and compiling. While the main thread does that for the command line
/// and the input, a second core does it for the work that follows, by doing a tiny job whose result nobody reads.
/// </summary>
internal static class WarmUp
{
    private const string Program = "for k in [C('a')]: EXC(k, M(C('b')))";

    public static void StartFor(string[] arguments)
    {
        var readsAml = Array.Exists(arguments, word => word.EndsWith(".aml", StringComparison.Ordinal));
        ThreadStart? work = arguments is ["learn", ..] ? () => Rehearsal.Run(Array.IndexOf(arguments, "--size") >= 0)
            : readsAml ? () => Engine.Local.BuildModel(Aml.Parse(Program))
            : null;
        if (work is not null && Environment.ProcessorCount > 1)
        {
            new Thread(work) { IsBackground = true }.Start();
        }
    }
}
