using System.Runtime.InteropServices;
using AmlDl.Cli.Frame;

// Room for programs that raise --max-depth. The system provides only the pages that are used.
const int StackBytes = 256 << 20;

WarmUp.StartFor(args);
var terminal = Terminal.OfProcess();
using var interruption = new CancellationTokenSource();

// The first Ctrl-C lets the command save its work. A second one, or one while it waits for input, ends it at once.
using var registration = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
{
    signal.Cancel = !interruption.IsCancellationRequested && !terminal.IsWaitingForInput;
    interruption.Cancel();
});

var exitCode = ExitCode.Yes;
var thread = new Thread(() => exitCode = Application.Run(args, terminal, interruption.Token), StackBytes);
thread.Start();
thread.Join();
return (int)exitCode;
