using AmlDl.Cli.Frame;
using AmlDl.Core.Files;

namespace AmlDl.Cli.Commands;

internal sealed class RunCommand(string name) : FileCommand(
    name,
    "Check and model an embedding; or run TAME rules, a TML program, a Lang-X script or a DIMACS formula.",
    ["amldl run programs/embedding.aml", "amldl run programs/queens.aml --set n=6", "amldl run x.cnf --time 60"],
    Flags.Json)
{
    protected override ExitCode Run(Invocation invocation, FileKind kind, InputFile file) => kind.Run(invocation, file);
}
