using System.CommandLine;
using AmlDl.Cli.Frame;
using AmlDl.Cli.Learning;

namespace AmlDl.Cli.Tml;

internal sealed class SpecializeCommand : CliCommand
{
    private static readonly Option<string[]> Known = Flags.Values(
        "--known", "RELATION", "A relation of the program to which later input adds no facts. Repeatable.");

    private static readonly Option<bool> DropKnown =
        Flags.Switch("--drop-known", "Leave out the known facts that no rule reads any more.");

    private readonly Argument<string> path = new("PROGRAM") { Description = "A TML program, or - for standard input." };

    public SpecializeCommand(string name)
        : base(
            name,
            "Work known relations into a TML program, and print the program that remains.",
            "amldl specialize programs/tml/automaton.tml --facts programs/tml/even-ones.tml",
            "amldl specialize programs/tml/closure.tml --known E -o residual.tml")
    {
        Arguments.Add(path);
        AddOptions([TmlFlags.Facts, .. TableFlags.Layout, Known, DropKnown, Flags.Output, Flags.Quiet, Flags.Strict]);
        AddOptions(Flags.MaxSteps, Flags.MaxFacts, Flags.MaxSourceBytes);
    }

    public override IEnumerable<FlagGroup> Groups => [FlagGroup.Common(TmlFlags.Facts, Known, DropKnown, Flags.Output)];

    public override ExitCode Run(Invocation invocation)
    {
        if (!invocation.Has(TmlFlags.Facts) && !invocation.Has(Known))
        {
            throw new InputException("found nothing to specialise to, wanted --facts FILE or --known RELATION");
        }

        var destination = invocation.OutputPath ?? "-";
        var program = TmlInput.Read(invocation, invocation.Input(invocation.Text(path)));
        var residual = program.Specialize(TmlInput.Relations(invocation, Known, program), invocation.Cancellation);
        invocation.Warn(residual.Warnings);
        invocation.Save(destination, stream =>
        {
            using var writer = new StreamWriter(stream, bufferSize: 1 << 14, leaveOpen: true);
            residual.WriteTo(writer, invocation.Has(DropKnown));
        });
        return ExitCode.Yes;
    }
}
