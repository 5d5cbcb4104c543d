using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace AmlDl.Cluster.Tests.Processes;

/// <summary>An <c>amldl</c> process that runs beside a test, and is killed at the latest when the test ends.</summary>
internal sealed class Child : IDisposable
{
    private readonly ConcurrentQueue<string> lines = [];
    private readonly Process process;

    public Child(string[] arguments, long heapBytes)
    {
        var start = Tool.StartInfo(arguments);
        start.Environment["DOTNET_GCHeapHardLimit"] = $"{heapBytes:X}";
        process = Process.Start(start);
        process.ErrorDataReceived += (_, line) => lines.Enqueue(line.Data);
        process.OutputDataReceived += (_, line) => lines.Enqueue(line.Data);
        process.BeginErrorReadLine();
        process.BeginOutputReadLine();
    }

    /// <summary>Both of its streams so far.</summary>
    public string Log => string.Join('\n', lines);

    /// <summary>A node's <c>host:port</c>.</summary>
    public string Address => Await(@"listening on (\S+)");

    /// <summary>Waits for a match in the log, and gives its last group.</summary>
    public string Await(string pattern)
    {
        Eventually.Sees(() => Log, log => Regex.IsMatch(log, pattern) || process.HasExited);
        if (process.HasExited)
        {
            process.WaitForExit();
        }

        var match = Regex.Match(Log, pattern);
        Assert.True(match.Success, $"The process ended without saying '{pattern}':\n{Log}");
        return match.Groups[^1].Value;
    }

    public int ExitCode()
    {
        Assert.True(process.WaitForExit(Eventually.Limit), $"The process does not end:\n{Log}");
        process.WaitForExit();
        return process.ExitCode;
    }

    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {process.Id}"]);
        kill.WaitForExit();
    }

    /// <summary>Sends SIGKILL, and waits until the process is gone.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }
}
