using System.Diagnostics;
using System.IO.Compression;

namespace AmlDl.Cli.Tests.Frame;

/// <summary>What shows only in a real process: pipes, signals, a small heap and a full disk.</summary>
public class ProcessTests
{
    private const string Family = "CV('v', 1000); CV('w', 1000); C('e')\nINC(T('w', 2), M(T('v', 1), 'e'))\n";

    [UnixFact]
    public async Task A_closed_pipe_ends_the_command_quietly()
    {
        using var folder = new ScratchFolder();
        var outcome = await Shell("set -o pipefail; amldl expand \"$1\" | head -n 1", folder.Write("f.aml", Family));
        Assert.Equal(("", 1), (outcome.Expect(0).Error, outcome.Lines.Length));
    }

    [UnixFact]
    public async Task A_closed_standard_error_does_not_change_the_exit_code() =>
        (await Shell("amldl run missing.aml 2>&-")).Expect(2);

    [UnixFact]
    public async Task Two_commands_redirected_to_one_file_follow_each_other()
    {
        using var folder = new ScratchFolder();
        var outcome = await Shell("{ amldl --version; amldl --version; } > \"$1\"; cat \"$1\"", folder.PathOf("out"));
        Assert.Equal(2, outcome.Expect(0).Lines.Length);
    }

    [UnixFact]
    public async Task A_save_that_runs_out_of_room_leaves_the_old_model_whole()
    {
        using var folder = new ScratchFolder();
        var names = "for k in range(3000): EXC(C(f'n{k * 7919 % 100003}'), C('b'))";
        var model = folder.Write("m.amlm", "the old model");

        // The runtime maps its own code through a file unless that is switched off, and the limit would stop it.
        var script = "trap '' XFSZ; ulimit -f 1; DOTNET_EnableWriteXorExecute=0 amldl model \"$1\" -o \"$2\"";
        var outcome = await Shell(script, folder.Write("e.aml", names), model);

        Assert.Contains("m.amlm: error: cannot write it", outcome.Expect(4).Error);
        Assert.Equal("the old model", File.ReadAllText(model));
        Assert.Equal(2, Directory.GetFiles(folder.Root).Length);
    }

    [UnixFact]
    public async Task Ctrl_C_saves_the_atoms_so_far()
    {
        using var folder = new ScratchFolder();
        var model = folder.PathOf("m.amlm");

        // A test runner started in the background ignores the signal, and its children would inherit that.
        var example = Repository.PathOf("programs/embedding.aml");
        string[] command = ["dotnet", Tool.Assembly, "model", example, "--time", "240", "-o", model];
        using var process = Process.Start(OperatingSystem.IsLinux()
            ? Tool.Redirected("env", ["--default-signal=INT", .. command])
            : Tool.Redirected("env", command));
        var output = process.StandardOutput.ReadToEndAsync();

        Assert.Matches(@"^\[\d+ s\] (rounds|growing): ", await process.StandardError.ReadLineAsync());
        await Shell("kill -INT $1", process.Id.ToString());
        await process.WaitForExitAsync();

        Assert.Equal(130, process.ExitCode);
        Assert.Contains("interrupted", await output);
        Assert.False(Model.Load(model).Holds(["flies"], ["penguin"]));
    }

    [Theory]
    [InlineData("CV('v', 10**9)", "--max-constants")]
    [InlineData("CV('v', 10**5); INC(T('v', 1), T('v', 2))", "--max-duples")]
    [InlineData("def f(n): return f(n + 1)\nf(0)", "--max-depth")]
    public async Task A_program_past_a_limit_is_refused_under_a_small_heap(string program, string flag)
    {
        using var folder = new ScratchFolder();
        var start = Tool.StartInfo("run", folder.Write("big.aml", program));
        start.Environment["DOTNET_GCHeapHardLimit"] = "0x10000000";
        Assert.Matches($@"big\.aml:1:\d+: error: .*{flag}", (await Tool.RunProcessAsync(start)).Expect(3).Error);
    }

    [Fact]
    public async Task A_gzip_file_that_is_cut_short_is_not_read_as_a_shorter_program()
    {
        using var folder = new ScratchFolder();
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.NoCompression))
        {
            gzip.Write("INC(C(a), C(b))\nEXC(a, b)\n"u8);
        }

        var start = Tool.StartInfo("check", folder.Write("e.aml.gz", packed.ToArray()[..^18]));
        Assert.Contains("cut short", (await Tool.RunProcessAsync(start)).Expect(2).Error);
    }

    private static Task<Outcome> Shell(string script, params string[] arguments)
    {
        var start =
            Tool.Redirected("bash", ["-c", $"amldl() {{ dotnet \"$AMLDL\" \"$@\"; }}; {script}", "bash", .. arguments]);
        start.Environment["AMLDL"] = Tool.Assembly;
        return Tool.RunProcessAsync(start);
    }
}
