using System.Diagnostics;
using AmlDl.Core.Text;
using Spectre.Console;

namespace AmlDl.Cli.Frame;

/// <summary>
/// Shows progress on standard error: a bar on a terminal, and elsewhere a plain line now and then, for logs. A job that
/// ends soon shows nothing and loads nothing.
/// </summary>
internal sealed class ProgressDisplay(Terminal terminal) : IProgress<WorkProgress>, IDisposable
{
    private static readonly TimeSpan BarDelay = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan LineInterval = TimeSpan.FromSeconds(5);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private TimeSpan nextLine = LineInterval;
    private volatile WorkProgress latest = new("", 0, 0);
    private volatile bool isOver;
    private Thread? bar;

    public void Report(WorkProgress value)
    {
        lock (gate)
        {
            latest = value;
            if (isOver)
            {
                return;
            }

            if (!terminal.ErrorIsScreen && clock.Elapsed >= nextLine)
            {
                nextLine = clock.Elapsed + LineInterval;
                terminal.Error.WriteLine($"[{(long)clock.Elapsed.TotalSeconds} s] {Describe(value)}");
            }
            else if (terminal.ErrorIsScreen && bar is null && clock.Elapsed >= BarDelay)
            {
                bar = new Thread(DrawBar) { IsBackground = true };
                bar.Start();
            }
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            isOver = true;
        }

        bar?.Join();
    }

    private static string Describe(WorkProgress progress)
    {
        var total = progress.Total > 0 ? $" of {Phrase.Number(progress.Total)}" : "";
        var detail = progress.Detail.Length > 0 ? $", {progress.Detail}" : "";
        return Phrase.Printable($"{progress.Stage}: {Phrase.Number(progress.Done)}{total}{detail}");
    }

    private void DrawBar()
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Ansi = AnsiSupport.Yes,
            Interactive = InteractionSupport.Yes,
            ColorSystem = terminal.AllowsColour ? ColorSystemSupport.Standard : ColorSystemSupport.NoColors,
            Out = new AnsiConsoleOutput(Console.Error),
        });
        var columns = new ProgressColumn[] { new ProgressBarColumn { Width = 24 }, new TaskDescriptionColumn() };
        console.Progress().AutoClear(true).Columns(columns).Start(context =>
        {
            var task = context.AddTask("working");
            while (!isOver)
            {
                var progress = latest;
                task.Description = Markup.Escape(Describe(progress));
                task.IsIndeterminate = progress.Total <= 0;

                // A task that reaches its end counts as finished, and there may be another stage.
                task.Value = progress.Total > 0 ? 99.9 * progress.Done / progress.Total : 0;
                Thread.Sleep(30);
            }
        });
    }
}
