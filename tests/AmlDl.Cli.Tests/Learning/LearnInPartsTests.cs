namespace AmlDl.Cli.Tests.Learning;

public sealed class LearnInPartsTests : IDisposable
{
    private static readonly string Loans = Repository.PathOf("programs", "tame", "loans.csv");
    private static readonly string[] Lines = File.ReadAllLines(Loans);
    private static readonly int Copies = (4000 / (Lines.Length - 1)) + 1;

    private static readonly string ManyLoans =
        string.Join('\n', Enumerable.Repeat(Lines[1..], Copies).SelectMany(lines => lines).Prepend(Lines[0]));

    private static readonly string[] InParts = ["--target", "decision", "--rounds", "2", "--partitions", "2"];

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_file_and_standard_input_give_one_model_that_is_scored_as_predict_scores_it()
    {
        var (file, one, other) = (folder.Write("t.csv", ManyLoans), folder.PathOf("1.amlm"), folder.PathOf("2.amlm"));

        var json = Tool.Run(["learn", file, .. InParts, "--test", Loans, "--json", "-o", one]).Expect(0).Json;
        Tool.RunWithInput(ManyLoans, ["learn", "-", .. InParts, "--test", Loans, "-o", other]).Expect(0);

        var accuracy = Tool.Run("predict", one, Loans, "--json").Json.GetProperty("accuracy").GetDouble();
        Assert.Equal(File.ReadAllBytes(one), File.ReadAllBytes(other));
        Assert.Equal(Copies * (Lines.Length - 1), json.GetProperty("rows").GetInt32());
        Assert.Equal(accuracy, json.GetProperty("test_accuracy").GetDouble());
        Assert.Equal(accuracy, json.GetProperty("train_accuracy").GetDouble());
    }

    [Fact]
    public void Every_part_obeys_the_rules_and_the_model_carries_them()
    {
        var (rules, model) = (Repository.PathOf("programs", "tame", "loans.xml"), folder.PathOf("m.amlm"));

        var learned = Tool.RunWithInput(ManyLoans, ["learn", "-", .. InParts, "--rules", rules, "-o", model]).Expect(0);

        Assert.Matches(@"in part 2 of 2, left \d+ rows out of training for breaking the rules", learned.Error);
        Assert.Contains("not approve: ", Tool.Run("predict", model, Loans, "--explain").Output);
    }

    [Theory]
    [InlineData("--folds does not apply with --partitions", "--folds", "3")]
    [InlineData("--exact does not apply with --partitions", "--exact")]
    [InlineData("--detach goes with --cluster", "--detach")]
    [InlineData("give a file, not a pipe", "--labels", "/dev/stdin")]
    [InlineData("there is no such file", "--test", "absent.csv")]
    public void A_mistake_in_the_flags_is_named(string message, params string[] flags) =>
        Assert.Contains(message, Tool.Run(["learn", Loans, .. InParts, .. flags]).Expect(2).Error);
}
