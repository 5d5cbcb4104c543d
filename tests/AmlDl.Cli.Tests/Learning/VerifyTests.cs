using System.Text.Json;

namespace AmlDl.Cli.Tests.Learning;

public sealed class VerifyTests : IDisposable
{
    private static readonly string Loans = Repository.PathOf("programs/tame/loans.csv");
    private static readonly string Policy = Repository.PathOf("programs/tame/loans.xml");

    private readonly ScratchFolder folder = new();

    /// <summary>A model of the loans whose rules find the stretched ones by a calculation.</summary>
    internal static string LearnWithCalculation(ScratchFolder folder)
    {
        var rules = File.ReadAllText(Policy)
            .Replace("<package ", """<package xmlns:c="http://www.lovullo.com/calc" """)
            .Replace("""<t:match-gt on="amount" value="income"/>""", """<t:match-gt on="ratio" value="#1"/>""")
            .Replace("</package>", """
                <rate yields="ratio">
                  <c:quotient><c:value-of name="amount"/><c:value-of name="income"/></c:quotient>
                </rate>
                </package>
                """);
        var model = folder.PathOf("ratio.amlm");
        Tool.Run(
            "learn",
            Loans,
            "--target",
            "decision",
            "--size",
            "6",
            "--rules",
            folder.Write("ratio.xml", rules),
            "-o",
            model).Expect(0);
        return model;
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_witness_is_an_ordinary_row_that_predict_confirms()
    {
        var model = Card();
        var claims = Tool.Run("verify", model, "--json", "--claim", "decline if age < 18", "--ignores", "income")
            .Expect(1).Json.GetProperty("claims");

        Assert.Equal(["decline if age < 18", "ignores income"], Texts(claims, "claim"));
        Assert.Equal(["fails", "fails"], Texts(claims, "verdict"));
        var rows = claims.EnumerateArray().SelectMany(claim => claim.GetProperty("witness").EnumerateArray()).ToList();
        var data = folder.Write("witness.jsonl", string.Join('\n', rows));
        var predicted = Tool.Run("predict", model, data, "--json", "--strict").Expect(0)
            .Json.GetProperty("predictions");
        Assert.Equal(
            claims.EnumerateArray().SelectMany(claim => Texts(claim.GetProperty("predictions"), "prediction")),
            Texts(predicted, "prediction"));
        Assert.Equal(17, rows[0].GetProperty("age").GetDouble());
        Assert.NotEqual("decline", Texts(predicted, "prediction")[0]);
        Assert.NotEqual(Texts(predicted, "prediction")[1], Texts(predicted, "prediction")[2]);
    }

    [Fact]
    public void A_model_obeys_the_rules_that_it_was_learned_with_in_either_language()
    {
        var outcome = Tool.Run(
            "verify", Card("--rules", Policy), "--rules", Policy, "--rules", Path.ChangeExtension(Policy, "aml"));

        Assert.Equal(
            2, outcome.Expect(0).Lines.Count(line => line.StartsWith("holds: obeys ", StringComparison.Ordinal)));
        Assert.Contains("the rules take only whole numbers in age, defaults", outcome.Output);
    }

    [Fact]
    public void A_direction_that_was_learned_is_proved_of_a_large_model()
    {
        var model = folder.PathOf("amount.amlm");
        Tool.Run(
            "learn", Loans, "--target", "amount", "--task", "regression", "--increasing", "age", "-o", model).Expect(0);

        Assert.Equal(["holds: increasing in age"], Tool.Run("verify", model, "--increasing", "age").Expect(0).Lines);
    }

    [Fact]
    public void Out_of_time_the_verdict_is_unknown()
    {
        var outcome = Tool.Run("verify", Card(), "--claim", "not approve if defaults >= 2", "--time", "1e-9").Expect(3);

        Assert.StartsWith("unknown: not approve", outcome.Output);
        Assert.Contains("--time allows more", outcome.Output);
    }

    [Fact]
    public void What_only_a_calculation_makes_true_is_unknown_and_what_it_does_not_touch_is_proved()
    {
        var outcome = Tool.Run(
            "verify", LearnWithCalculation(folder), "--json",
            "--claim", "decline if age < 18",
            "--claim", "approve if age > 30 and defaults = 0 and income > 50000 and 0 < amount < 10000",
            "--claim", "approve if age > 30 and defaults = 0");

        var claims = outcome.Expect(1).Json.GetProperty("claims");
        Assert.Equal(["holds", "unknown", "fails"], Texts(claims, "verdict"));
        Assert.Contains("'ratio', which is calculated", $"{claims[1].GetProperty("notes")}");
    }

    [Theory]
    [InlineData("declin if age < 18", 1, "the model has no class 'declin'; did you mean 'decline'?")]
    [InlineData("not refer if agee < 18", 14, "there is no column 'agee'; did you mean 'age'?")]
    [InlineData("refer if age < young", 16, "found 'young', wanted a plain number")]
    [InlineData("refer if income > 20,000", 19, "found '20,000', wanted a plain number")]
    [InlineData("refer if age < 18 or age > 80", 19, "for 'or', make two claims")]
    [InlineData("refer if age < 18 and", 22, "found the end of the claim, wanted a column")]
    [InlineData("refer if age in 1, 2", 14, "'age' is ordered")]
    [InlineData("refer if 1 < age > 2", 18, "must point the same way")]
    [InlineData("refer if weekday(age) = Mon", 10, "'age' holds no dates")]
    [InlineData("", 1, "wanted a class")]
    [InlineData("refer if age < 18 and age > 20", 10, "no row can meet these conditions")]
    [InlineData("refer if 20 < age <= 18", 10, "no row can meet these conditions")]
    [InlineData("refer if age - income > 0 and age < 5 and income > 9", 10, "no row can meet these conditions")]
    [InlineData("refer if age is missing", 10, "no cell of 'age' was missing in training")]
    public void A_bad_claim_gets_a_caret(string claim, int column, string message)
    {
        var lines = Tool.Run("verify", Card(), "--claim", claim).Expect(2).Error.Split('\n');

        Assert.StartsWith($"claim:1:{column}: error: ", lines[0]);
        Assert.Contains(message, lines[0]);
        Assert.Equal([claim, "^".PadLeft(column)], lines[1..3]);
    }

    [Theory]
    [InlineData("not spam if terms and conditions = in, out and size (kb) - 2 * size > 3", "fails")]
    [InlineData("\"not spam\" if 'terms and conditions' != \"in, out\" AND SIZE<=4", "holds")]
    [InlineData("not not spam if terms and conditions in \"in, out\", R and D and size ≥ 5", "holds")]
    [InlineData("prediction = spam if (size > 4 or missing)", "fails")]
    [InlineData("label != spam if not (size > 4) and size is not missing", "holds")]
    public void Names_may_hold_the_words_and_signs_of_a_claim(string claim, string verdict)
    {
        var rows =
            from i in Enumerable.Range(0, 300)
            let size = i % 31 == 0 ? (int?)null : i % 10
            select $"{(i % 7 < 3 ? "\"in, out\"" : "R and D")},{i % 13},{size},{(size > 4 ? "spam" : "not spam")}";
        var data = folder.Write("mail.csv", $"terms and conditions,size (kb),size,label\n{string.Join('\n', rows)}");
        Tool.Run("learn", data, "--target", "label", "--size", "1", "-o", folder.PathOf("mail.amlm")).Expect(0);

        Assert.StartsWith(
            $"{verdict}: {claim}", Tool.Run("verify", folder.PathOf("mail.amlm"), "--claim", claim).Output);
        Assert.Contains(
            "no category 'R and E' in 'terms and conditions'; did you mean 'R and D'?",
            Tool.Run("verify", folder.PathOf("mail.amlm"), "--claim", "spam if terms and conditions = \"R and E\"")
                .Expect(2).Error);
    }

    [Fact]
    public void A_file_of_claims_may_have_comments_and_its_errors_have_their_line()
    {
        const string Claims = "\uFEFF# Promises\r\n\r\nnot approve if defaults >= 2  \r\n";
        var model = Card();

        Assert.Equal(
            ["holds: not approve if defaults >= 2"],
            Tool.Run("verify", model, "--claims", folder.Write("a.txt", Claims)).Expect(0).Lines);
        Assert.Contains(
            "b.txt:4:1: error",
            Tool.Run("verify", model, "--claims", folder.Write("b.txt", Claims + "aprove")).Expect(2).Error);
        Assert.Contains(
            "found no claim", Tool.Run("verify", model, "--claims", folder.Write("c.txt", "# none")).Expect(2).Error);
    }

    [Theory]
    [InlineData("found no question")]
    [InlineData("has 3 classes; wanted two, or a number", "--increasing", "age")]
    [InlineData("did you mean 'income'?", "--ignores", "incme")]
    public void A_question_that_does_not_fit_the_model_is_refused(string message, params string[] flags) =>
        Assert.Contains(message, Tool.Run(["verify", Card(), .. flags]).Expect(2).Error);

    [Fact]
    public void Rules_that_exclude_nothing_are_not_just_obeyed() => Assert.Contains(
        "nothing to obey",
        Tool.Run("verify", Card(), "--rules", folder.Write("idle.aml", "INC(C('minor'), C('age<18'))"))
            .Expect(2).Error);

    [Fact]
    public void Each_sufficient_reason_is_a_claim_that_holds()
    {
        var model = Card("--rules", Policy);
        var rows = Tool.Run("predict", model, Loans, "--sufficient", "--time", "600", "--json").Expect(0)
            .Json.GetProperty("predictions");
        var claims = rows.EnumerateArray().Take(40).Select(row =>
            $"{row.GetProperty("prediction")} if "
            + string.Join(" and ", row.GetProperty("sufficient").EnumerateArray()));

        Assert.Contains("decline if age < 18", claims);
        Assert.All(rows.EnumerateArray(), row => Assert.True(row.GetProperty("minimal").GetBoolean()));
        Tool.Run("verify", model, "--claims", folder.Write("reasons.txt", string.Join('\n', claims))).Expect(0);
    }

    [Fact]
    public void A_reason_that_time_cut_short_says_so_and_still_suffices()
    {
        var model = Card();
        var outcome = Tool.Run("predict", model, Loans, "--sufficient", "--time", "1e-9").Expect(0);

        Assert.Equal("prediction,confidence,sufficient,minimal", outcome.Lines[0]);
        Assert.Contains("for 300 rows, the reason suffices but is not proved to be minimal", outcome.Error);
        var cells = outcome.Lines[1].Split(',');
        Assert.Equal("unknown", cells[3]);
        Tool.Run("verify", model, "--claim", $"{cells[0]} if {cells[2]}").Expect(0);
    }

    [Fact]
    public void A_category_that_training_did_not_see_can_be_part_of_a_reason()
    {
        var rows = Enumerable.Range(0, 90).Select(i => $"{"abc"[i % 3]}x,{i % 3 == 0}");
        Tool.Run(
            "learn",
            folder.Write("t.csv", $"kind,label\n{string.Join('\n', rows)}"),
            "--target",
            "label",
            "--size",
            "1",
            "-o",
            folder.PathOf("t.amlm")).Expect(0);

        var lines = Tool.Run(
            "predict",
            folder.PathOf("t.amlm"),
            folder.Write("new.csv", "kind\nzebra\n"),
            "--sufficient").Expect(0).Lines;

        Assert.EndsWith(",kind = zebra,yes", lines[1]);
    }

    [Fact]
    public void The_report_shows_the_verdicts()
    {
        var page = Tool.Run(
            "report",
            Card(),
            "--claim",
            "decline if age < 18",
            "--claim",
            "not approve if defaults >= 2",
            "-o",
            "-").Expect(0).Output;

        Assert.Contains("""<span class="tag bad">fails</span> <bdi>decline if age &lt; 18""", page);
        Assert.Contains("""<span class="tag good">holds</span>""", page);
        Assert.Contains(
            "--claim does not apply", Tool.Run("report", Policy, "--claim", "x", "-o", "-").Expect(2).Error);
    }

    private static string[] Texts(JsonElement list, string field) =>
        [.. list.EnumerateArray().Select(item => item.GetProperty(field).GetString())];

    private string Card(params string[] flags)
    {
        var model = folder.PathOf("loans.amlm");
        Tool.Run(["learn", Loans, "--target", "decision", "--size", "6", "-o", model, .. flags]).Expect(0);
        return model;
    }
}
