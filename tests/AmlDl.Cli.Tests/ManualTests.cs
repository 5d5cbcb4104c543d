using System.Text.RegularExpressions;

namespace AmlDl.Cli.Tests;

/// <summary>
/// Runs the <c>console</c> blocks of each page in order, in a copy of programs/, and compares what they print. A line
/// <c>...</c> stands for any lines, and <c>...</c> within a line for any text. A code block whose first line is a
/// comment holding only a file name is saved under that name first.
/// </summary>
public partial class ManualTests
{
    public static TheoryData<string> Pages => [.. AllPages().Where(page => Read(page).Contains("```console"))];

    [UnixTheory]
    [MemberData(nameof(Pages))]
    public async Task The_commands_of_a_page_print_what_it_shows(string page)
    {
        using var folder = new ScratchFolder();
        foreach (var file in Directory.GetFiles(Repository.PathOf("programs"), "*", SearchOption.AllDirectories))
        {
            folder.Write(Path.GetRelativePath(Repository.Root, file), File.ReadAllBytes(file));
        }

        var mismatches = new List<string>();
        foreach (Match block in CodeBlock().Matches(Read(page)))
        {
            var body = block.Groups["body"].Value;
            if (block.Groups["language"].Value != "console")
            {
                if (FileName().Match(body) is { Success: true } name)
                {
                    folder.Write(name.Groups[1].Value, body);
                }

                continue;
            }

            foreach (Match step in Step().Matches(body))
            {
                var actual = await RunAsync(step.Groups["command"].Value, folder.Root);
                if (!Regex.IsMatch(actual, PatternOf(step.Groups["output"].Value)))
                {
                    mismatches.Add($"{step.Value}but it prints\n{actual}");
                }
            }
        }

        Assert.True(mismatches.Count == 0, string.Join('\n', mismatches));
    }

    [Fact]
    public void Every_link_leads_to_a_file() =>
        Assert.All(AllPages(), page => Assert.All(Link().Matches(Read(page)), link =>
        Assert.True(Path.Exists(Repository.PathOf(page, "..", link.Groups[1].Value)), $"{page}: {link.Value}")));

    private static IEnumerable<string> AllPages() =>
        Directory.GetFiles(
            Repository.PathOf("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}").Append("README.md");

    private static string Read(string page) => File.ReadAllText(Repository.PathOf(page));

    private static async Task<string> RunAsync(string command, string folder)
    {
        var start = Tool.Redirected("bash", ["-c", $"exec 2>&1; amldl() {{ dotnet \"$AMLDL\" \"$@\"; }}; {command}"]);
        start.Environment["AMLDL"] = Tool.Assembly;
        start.WorkingDirectory = folder;
        var lines = (await Tool.RunProcessAsync(start)).Output.Split('\n');

        // A slow machine adds lines of progress.
        var kept = lines.Where(line => !ProgressLine().IsMatch(line)).Select(line => line.TrimEnd());
        return string.Join('\n', kept).TrimEnd() + "\n";
    }

    private static string PatternOf(string shown) =>
        $@"\A{string.Concat(shown.TrimEnd().Split('\n').Select(line => line.Trim() == "..."
        ? @"(.*\n)*"
        : Regex.Escape(line.TrimEnd()).Replace(@"\.\.\.", ".*") + @"\n"))}\z";

    [GeneratedRegex(@"^```(?<language>\w*)\n(?<body>.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    [GeneratedRegex(@"\A(?:#|//) ([\w-]+\.\w+)\n")]
    private static partial Regex FileName();

    [GeneratedRegex(@"^\$ (?<command>(.*\\\n)*.*)\n(?<output>(?:(?!\$ ).*\n)*)", RegexOptions.Multiline)]
    private static partial Regex Step();

    [GeneratedRegex(@"^\[\d+ s\] ")]
    private static partial Regex ProgressLine();

    [GeneratedRegex(@"\]\((?!https?:|#)([\w./-]+\.\w+|[\w./-]+/)(#[^)]*)?\)")]
    private static partial Regex Link();
}
