using AmlDl.Cli.Frame;

namespace AmlDl.Cli.Learning;

internal static class WarningLists
{
    public static void Warn(this Invocation invocation, IEnumerable<Diagnostic> warnings)
    {
        foreach (var warning in warnings)
        {
            invocation.Warn(warning);
        }
    }
}
