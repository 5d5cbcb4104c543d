using System.Diagnostics;
using System.Text;
using System.Text.Json;
using AmlDl.Cli.Frame;

namespace AmlDl.Cli.Tests;

/// <summary>What a run of the command left behind.</summary>
internal sealed record Outcome(int ExitCode, string Output, string Error)
{
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Output);

    public string[] Lines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Fails with everything that the command said, unless it exited with <paramref name="code"/>.</summary>
    public Outcome Expect(int code)
    {
        Assert.True(ExitCode == code, $"Exit code {ExitCode}, wanted {code}.\n{Output}\n{Error}");
        return this;
    }
}

/// <summary>Runs <c>amldl</c>: inside the test's process, which is quick, or as a process of its own.</summary>
internal static class Tool
{
    public static string Assembly { get; } = typeof(Application).Assembly.Location;

    public static Outcome Run(params string[] arguments) => RunWithInput("", arguments);

    public static Outcome RunWithInput(string input, params string[] arguments) =>
        RunUntil(input, arguments, CancellationToken.None);

    public static Outcome RunUntil(string input, string[] arguments, CancellationToken interruption)
    {
        using var output = new MemoryStream();
        using var error = new MemoryStream();
        var terminal = new Terminal(() => new MemoryStream(Encoding.UTF8.GetBytes(input)), output, () => error);
        var code = Application.Run(arguments, terminal, interruption);
        return new Outcome((int)code, Encoding.UTF8.GetString(output.ToArray()), Encoding.UTF8.GetString(error.ToArray()));
    }

    /// <summary>How to start the command as a process, with its three streams redirected.</summary>
    public static ProcessStartInfo StartInfo(params string[] arguments) =>
        Redirected("dotnet", [Assembly, .. arguments]);

    public static ProcessStartInfo Redirected(string program, string[] arguments) => new(program, arguments)
    {
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
    };

    /// <summary>Runs a process to its end. One that hangs is killed, and fails the test.</summary>
    public static async Task<Outcome> RunProcessAsync(ProcessStartInfo start)
    {
        using var process = Process.Start(start);
        process.StandardInput.Close();
        var output = process.StandardOutput.ReadToEndAsync();
        var error = process.StandardError.ReadToEndAsync();
        try
        {
            await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(5));
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }

        return new Outcome(process.ExitCode, await output, await error);
    }
}
