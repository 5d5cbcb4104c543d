using System.Text.Json;

namespace AmlDl.Cli.Tests.Tame;

public sealed class TameKindTests : IDisposable
{
    private static readonly string Rules = Example("underwriting.xml");
    private static readonly string Flawed = Example("flawed.xml");
    private static readonly string[] Decisions =
        ["--disjoint", "accept,refer,decline", "--cover", "accept,refer,decline"];

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Run_gives_predicates_and_yields()
    {
        var json = Tool.Run("run", Rules, "--data", Example("quote.json"), "--json").Expect(0).Json;

        Assert.True(json.GetProperty("classes").GetProperty("fire-risk").GetBoolean());
        Assert.Equal([0, 1, 1], json.GetProperty("yields").GetProperty("hotWork").Deserialize<int[]>());
    }

    [Fact]
    public void Run_reads_input_from_standard_input() =>
        Assert.Contains(
            "true   decline = [1]", Tool.RunWithInput("{\"claims\": 9}", "run", Rules, "--data", "-").Expect(0).Output);

    [Fact]
    public void Termination_is_a_no_unless_it_is_switched_off()
    {
        string[] command = ["run", Rules, "--data", Example("bad-quote.json")];

        Assert.Contains("terminated by 'negative-value': An insured value cannot", Tool.Run(command).Expect(1).Output);
        Tool.Run([.. command, "--no-terminate"]).Expect(0);
    }

    [Fact]
    public void A_table_gives_a_row_for_each_of_its_rows()
    {
        string[] command = ["run", Rules, "--data", Example("sites.csv")];

        Assert.Equal(
            ["coastal,large,hot-work,fire-risk,decline,refer,accept,terminated", "0,0,0,0,0,0,1,", "0,1,1,1,1,0,0,"],
            Tool.Run(command).Expect(0).Lines.Where((_, line) => line != 2));
        var rows = Tool.Run([.. command, "--json"]).Json.GetProperty("rows").EnumerateArray();
        Assert.Equal(
            [false, true, false], rows.Select(row => row.GetProperty("classes").GetProperty("refer").GetBoolean()));
    }

    [Fact]
    public void A_summary_counts_the_rows_of_every_block()
    {
        var minors = File.ReadLines(Example("loans.csv")).Skip(1).Count(line => int.Parse(line.Split(',')[0]) < 18);

        var json = Tool.Run("run", Example("loans.xml"), "--data", Example("loans.csv"), "--summary", "--json")
            .Expect(1).Json;

        Assert.Equal(minors, json.GetProperty("counts").GetProperty("minor").GetInt32());
        Assert.Equal(
            (300, 2), (json.GetProperty("row_count").GetInt32(), json.GetProperty("terminated_count").GetInt32()));
    }

    [Theory]
    [InlineData("claims,state\n1,OH\n2,Atlantis\n",
        ":3: error: found 'Atlantis' in column 'state', wanted a value of type State")]
    [InlineData("claims,state\n1.5,OH\n", ":2: error: found '1.5' in column 'claims', wanted a whole number")]
    [InlineData("a,b\n1,2\n", "found no column named like a param")]
    public void A_bad_table_names_the_cell(string table, string message) =>
        Assert.Contains(message, Tool.Run("run", Rules, "--data", folder.Write("t.csv", table)).Expect(2).Error);

    [Fact]
    public void The_decimal_mark_of_a_table_can_be_named()
    {
        string[] command = ["run", Rules, "--data", folder.Write("t.csv", "claims;insured_value\n1,000;5\n")];

        Assert.Equal("0,0,0,1,0,1,0,", Tool.Run([.. command, "--decimal", "comma"]).Expect(0).Lines[1]);
        Assert.Equal("0,0,0,1,1,0,0,", Tool.Run([.. command, "--decimal", "point"]).Expect(0).Lines[1]);
    }

    [Fact]
    public void Cases_pass_or_say_what_differs()
    {
        var wrong = folder.Write("cases.yaml", "- description: busy\n  data: {claims: 9}\n  expect: {accept: [1]}\n");

        Assert.Equal(["passed: 4 cases"], Tool.Run("run", Rules, "--cases", Example("cases.yaml")).Expect(0).Lines);
        Assert.Contains("accept is [0], expected [1]", Tool.Run("run", Rules, "--cases", wrong).Expect(1).Output);
        Assert.Equal(1, Tool.Run("run", Rules, "--cases", wrong, "--json").Json.GetProperty("failed").GetInt32());
    }

    [Fact]
    public void The_sound_example_has_no_finding()
    {
        var json = Tool.Run(["check", Rules, .. Decisions, "--json"]).Expect(0).Json;

        Assert.True(json.GetProperty("consistent").GetBoolean());
        Assert.Equal(0, json.GetProperty("findings").GetArrayLength() + json.GetProperty("unknown").GetArrayLength());
    }

    [Fact]
    public void The_flawed_example_has_each_finding_and_its_witnesses_run()
    {
        var findings = Tool.Run(["check", Flawed, .. Decisions, "--implies", "large,decline", "--json"]).Expect(1).Json
            .GetProperty("findings").EnumerateArray().ToDictionary(finding => finding.GetProperty("kind").GetString());

        Assert.Equal(["never", "always", "overlap", "gap", "not-implied", "equivalent", "redundant"], findings.Keys);
        foreach (var (kind, truths) in new[] { ("overlap", "11"), ("gap", "000"), ("not-implied", "10") })
        {
            var witness = findings[kind].GetProperty("witness").GetRawText();
            var classes = Tool.RunWithInput(witness, "run", Flawed, "--data", "-", "--json").Expect(0)
                .Json.GetProperty("classes");
            var named = findings[kind].GetProperty("classes").Deserialize<string[]>();
            Assert.Equal(truths, string.Concat(named.Select(title => classes.GetProperty(title).GetBoolean() ? 1 : 0)));
        }
    }

    [Fact]
    public void Notes_alone_are_a_yes()
    {
        var twins = folder.Write("twins.xml", """
            <package><param name="x" type="boolean"/>
              <classify as="a"><match on="x"/></classify><classify as="b"><match on="x"/></classify>
            </package>
            """);

        Assert.Contains("note: equivalent: 'a' and 'b'", Tool.Run("check", twins).Expect(0).Output);
    }

    [Fact]
    public void Check_with_data_proves_an_input_or_a_row_invalid()
    {
        Tool.Run("check", Rules, "--data", Example("quote.json")).Expect(0);
        Assert.Contains(
            "at [1]: An insured value", Tool.Run("check", Rules, "--data", Example("bad-quote.json")).Expect(1).Output);
        Assert.Contains("loans.csv:172: Nobody",
            Tool.Run("check", Example("loans.xml"), "--data", Example("loans.csv")).Expect(1).Output);
    }

    [Theory]
    [InlineData("underwriting.xml", 0)]
    [InlineData("flawed.xml", 1)]
    public void Expand_prints_AML_DL_that_reads_back_to_the_same_duples(string package, int verdict)
    {
        var program = folder.Write("rules.aml", Tool.Run("expand", Example(package)).Expect(0).Output);

        Assert.Equal(
            Tool.Run("expand", Example(package), "--json").Output, Tool.Run("expand", program, "--json").Output);
        Tool.Run("check", program).Expect(verdict);
    }

    [Theory]
    [InlineData("check --disjoint accept,refr", "unknown classification 'refr'; did you mean 'refer'?")]
    [InlineData("check --implies accept", "wanted two classifications")]
    [InlineData("check --cover fireRisk", "it is the yield of 'fire-risk'")]
    [InlineData("run --summary", "--summary does not apply without a table")]
    public void A_wrong_request_is_refused(string words, string message) =>
        Assert.Contains(message, Tool.Run([.. words.Split(' '), Rules]).Expect(2).Error);

    private static string Example(string name) => Repository.PathOf("programs", "tame", name);
}
