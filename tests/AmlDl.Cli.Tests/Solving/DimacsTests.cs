using System.Text;

namespace AmlDl.Cli.Tests.Solving;

public class DimacsTests
{
    private const string Plain = "p cnf 3 3\n1 -2 0\n2 3 0\n-1 0\n";

    [Theory]
    [InlineData(Plain)]
    [InlineData("c first\nc\n\np  cnf 3  3 \n 1 -2 0\nc between\n2 3 0\n-1 0\n%\n0\n\n")]
    [InlineData("p cnf 3 3\r\n1\r\n-2\r\n0 2\r\nc inside\r\n3 0 -1 0 c after\r\n\x1A")]
    [InlineData("p\tcnf\t3\t4\r+1\t-2 -2 0\r2 03 0\r-1 0 3 -3 0")]
    public void A_formula_is_read_as_it_is_published(string text)
    {
        var outcome = Tool.RunWithInput(text, "run", "-").Expect(0);
        Assert.Equal(("s SATISFIABLE\nv -1 -2 3 0\n", ""), (outcome.Output, outcome.Error));
    }

    [Theory]
    [InlineData("p cnf 0 0", 0, "s SATISFIABLE\nv 0\n")]
    [InlineData("p cnf 1 1\n0", 1, "s UNSATISFIABLE\n")]
    [InlineData("p cnf 2 4\n1 2 0 1 -2 0 -1 2 0 -1 -2 0", 1, "s UNSATISFIABLE\n")]
    public void The_answer_is_the_exit_code(string text, int code, string output) =>
        Assert.Equal(output, Tool.RunWithInput(text, "run", "-").Expect(code).Output);

    [Theory]
    [InlineData("", 2, "<stdin>: error: found the end of the file, wanted the header")]
    [InlineData("1 2 0", 2, ":1:1: error: found '1', wanted the header")]
    [InlineData("p wcnf 2 1 9", 2, ":1:3: error: found 'wcnf', wanted 'cnf'")]
    [InlineData("p cnf 2", 2, ":1:8: error: found the end of the line, wanted the number of clauses")]
    [InlineData("p cnf -2 1", 2, ":1:7: error: found '-2', wanted the number of variables")]
    [InlineData("p cnf 2 1 1 2 0", 2, ":1:11: error: found '1', wanted the end of the header")]
    [InlineData("p cnf 2 1\n1 x2 0", 2, ":2:3: error: found 'x2', wanted a literal")]
    [InlineData("p cnf 2 1\n1 - 2 0", 2, ":2:3: error: found '-', wanted a literal")]
    [InlineData("p cnf 2 1\n1 -0", 2, ":2:3: error: found '-0', wanted a literal")]
    [InlineData("p cnf 2 1\n1.0 0", 2, ":2:1: error: found '1.0', wanted a literal")]
    [InlineData("p cnf 2 1\n1 c2\n0", 2, ":2:3: error: found 'c2', wanted a literal")]
    [InlineData("p cnf 2 1\n1 -3 0", 2, ":2:3: error: found '-3', wanted a variable up to the header's 2")]
    [InlineData("p cnf 2 1\n18446744073709551617 0", 2, ":2:1: error: found '18446744073709551617', wanted a var")]
    [InlineData("p cnf 2 1\np cnf 2 1", 2, ":2:1: error: found 'p', wanted a literal")]
    [InlineData("p cnf 2 1\n1 0\n2 0", 2, ":3:1: error: found more than the header's 1 clause")]
    [InlineData("p cnf 2 2\n1 2\n-1 0", 2, ":1:9: error: found 1 clause, wanted the header's 2")]
    [InlineData("p cnf 2 1\n1 0\n%\n2 0", 2, ":4:1: error: found '2', wanted the end of the file after '%'")]
    [InlineData("p cnf 99999999999 1", 3, ":1:7: error: more than the limit of 10,000,000 variables")]
    [InlineData("p cnf 2 1\n1 -2", 0, ":2:3: warning: the last clause has no closing 0")]
    public void A_fault_has_its_position(string text, int code, string message) =>
        Assert.Contains(message, Tool.RunWithInput(text, "run", "-", "--kind", "cnf").Expect(code).Error);

    [Fact]
    public void Long_answers_are_wrapped_and_json_has_the_same_values()
    {
        using var folder = new ScratchFolder();
        var units = Enumerable.Range(1, 100).Select(variable => variable % 3 == 0 ? -variable : variable).ToList();
        var text = $"p cnf 100 100\n{string.Join(" 0\n", units)} 0";
        var path = folder.Write("a.DIMACS", Encoding.Unicode.GetBytes(text));
        var lines = Tool.Run("run", path).Expect(0).Lines[1..];
        Assert.All(lines, line => Assert.Matches("^v .{1,76}$", line));
        Assert.Equal([.. units, 0], lines.SelectMany(line => line.Split(' ')[1..]).Select(int.Parse));
        var json = Tool.Run("run", path, "--json").Expect(0).Json;
        Assert.Equal("solved", json.GetProperty("status").GetString());
        Assert.Equal(units, json.GetProperty("values").EnumerateArray().Select(value => value.GetInt32()));
    }

    [Fact]
    public void A_formula_that_is_too_hard_for_the_time_is_unknown()
    {
        var random = new Random(0);
        var clauses = Enumerable.Range(0, 9000).Select(_ =>
            string.Join(' ', Enumerable.Range(0, 3).Select(_ => random.Next(1, 2001) * ((2 * random.Next(2)) - 1))));
        var text = $"p cnf 2000 9000\n{string.Join(" 0\n", clauses)} 0";
        Assert.Equal("s UNKNOWN\n", Tool.RunWithInput(text, "run", "-", "--time", "0.2").Expect(3).Output);
    }

    [Theory]
    [InlineData("check", "solve a formula with 'amldl run'")]
    [InlineData("run --cluster embedded", "--cluster does not apply")]
    [InlineData("run --max-members 2", "more than the limit of 2 literals")]
    public void What_does_not_suit_a_formula_is_refused(string command, string message) =>
        Assert.Contains(message, Tool.RunWithInput(Plain, [.. command.Split(' '), "-"]).Error);
}
