using System.Text.RegularExpressions;

namespace AmlDl.Cli.Tests.Frame;

public class UsageTests
{
    private static readonly string Example = Repository.PathOf("programs/embedding.aml");

    public static TheoryData<string> Commands => [.. Catalogue.Commands().Select(command => command.Name)];

    [Theory]
    [MemberData(nameof(Commands))]
    public void Each_help_ends_with_an_example(string command) =>
        Assert.Contains($"Examples:\n  amldl {command} ", Tool.Run(command, "--help").Expect(0).Output);

    [Theory]
    [MemberData(nameof(Commands))]
    public void Each_help_lists_every_flag_once(string name)
    {
        var listed = Regex.Matches(Tool.Run(name, "--help").Output, @"^  (?:-\w, )?(--[\w-]+)", RegexOptions.Multiline);

        var flags = Catalogue.Commands(name)[0].Options.Select(option => option.Name).Append("--help");
        Assert.Equal(flags.Order(), listed.Select(match => match.Groups[1].Value).Order());
    }

    [Fact]
    public void The_help_leads_with_the_common_flags() => Assert.Matches(
        "(?s)\nCommon flags:\n  --target .*\n  --size .*\nHow a table is read:\n  --sheet .*\nLimits:\n",
        Tool.Run("learn", "--help").Output);

    [Fact]
    public void The_version_is_shown() =>
        Assert.Matches(@"^amldl \d+\.\d+\.\d+\n$", Tool.Run("--version").Expect(0).Output);

    [Fact]
    public void No_arguments_give_the_help_on_standard_error() =>
        Assert.Contains("Commands:", Tool.Run().Expect(2).Error);

    [Theory]
    [InlineData("chekc FILE", "did you mean 'check'?")]
    [InlineData("kitchen.aml", "did you mean 'amldl run kitchen.aml'?")]
    [InlineData("rows.csv.gz", "did you mean 'amldl learn rows.csv.gz --target COLUMN'?")]
    [InlineData("run FILE n=4", "did you mean --set n=4?")]
    [InlineData("run n=4 FILE", "did you mean --set n=4?")]
    [InlineData("run", "found no FILE")]
    [InlineData("run --jsno FILE", "did you mean '--json'?")]
    [InlineData("run FILE --threads 0", "--threads '0', wanted a whole number from 1")]
    [InlineData("run FILE --seed x", "--seed 'x'")]
    [InlineData("run FILE --seed", "--seed")]
    [InlineData("run FILE --set n", "NAME=VALUE")]
    [InlineData("run FILE --set n=1", "'n'")]
    [InlineData("run FILE --trace", "--trace does not apply")]
    [InlineData("run FILE FILE", "unrecognized")]
    [InlineData("run missing.aml", "missing.aml: error: cannot read it: there is no such file")]
    [InlineData("model FILE --method quick", "wanted one of grow, sparse, full")]
    [InlineData("model FILE --method full --rounds 2", "--rounds does not apply")]
    [InlineData("model FILE --time -1", "seconds above 0")]
    [InlineData("merge FILE", "found no -o")]
    public void A_mistake_in_the_command_line_is_named(string line, string message)
    {
        var outcome = Tool.Run([.. line.Split(' ').Select(word => word == "FILE" ? Example : word)]).Expect(2);
        Assert.Contains(message, outcome.Error);
        Assert.DoesNotContain("consistent", outcome.Output);
    }

    [Theory]
    [InlineData("kitchen")]
    [InlineData("Kitchen")]
    [InlineData("kitchn.aml")]
    public void A_missing_file_gets_the_name_that_was_probably_meant(string typed)
    {
        using var folder = new ScratchFolder();
        var meant = folder.Write("kitchen.aml", "");

        Assert.Contains($"did you mean '{meant}'?", Tool.Run("run", folder.PathOf(typed)).Expect(2).Error);
        Assert.DoesNotContain("did you mean", Tool.Run("run", folder.PathOf("garage")).Expect(2).Error);
    }

    [Fact]
    public void A_file_of_another_kind_is_named_and_can_be_forced()
    {
        using var folder = new ScratchFolder();
        Assert.Contains("amldl learn", Tool.Run("run", folder.Write("t.csv", "a,b")).Expect(2).Error);
        Assert.Contains("Python pickle", Tool.Run("run", folder.Write("m.aml", [0x80, 4, 0x95, 0, 0])).Expect(2).Error);
        var text = folder.Write("e.txt", "INC(C(a), C(b))");
        Assert.Contains("1 positive", Tool.Run("check", text, "--kind", "aml").Expect(0).Output);
    }

    [Fact]
    public void Interruption_has_its_own_exit_code() =>
        Tool.RunUntil("for k in range(10**8): pass", ["run", "-"], new(canceled: true)).Expect(130);
}
