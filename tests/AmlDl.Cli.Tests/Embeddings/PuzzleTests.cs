namespace AmlDl.Cli.Tests.Embeddings;

public class PuzzleTests
{
    [Theory]
    [InlineData("queens", "Solutions: 92", "count=true")]
    [InlineData("queens", "Solutions: 4", "count=true", "placed=a1")]
    [InlineData("queens", "Queens: b1 d2 a3 c4", "n=4", "placed=b1")]
    [InlineData("queens", "There is no solution.", "n=3")]
    [InlineData("sudoku", "Solutions: 288", "puzzle=................", "count=true")]
    [InlineData("hamilton", "Cycles: 30", "count=true")]
    [InlineData("hamilton", "Cycles: 6", "graph=cube", "count=true")]
    [InlineData("hamilton", "There is no Hamiltonian cycle.", "graph=petersen")]
    [InlineData("hamilton", "Cycles: 1", "edges=a-b,b-c,c-d,d-a,a-c", "count=true")]
    [InlineData("sudoku", "  r1c2=1 <= board", "puzzle=11..............")]
    [InlineData("roster", "Cost: 4144")]
    [InlineData("roster", "There is no roster, because of these together:", "most=4")]
    public void A_puzzle_has_its_known_answer(string program, string answer, params string[] settings) =>
        Assert.Contains(answer, Printed(program, settings));

    [Theory]
    [InlineData("1.....2..3.....4", 2)]
    [InlineData("..3.1.56.32..542.32.645..12.45.4.1..", 2)]
    [InlineData(".......1.4.........2...........5.4.7..8...3....1.9....3..4..2...5.1........8.6...", 3)]
    [InlineData("8..........36......7..9.2...5...7.......457.....1...3...1....68..85...1..9....4..", 3)]
    public void A_solved_sudoku_keeps_its_clues_and_the_rules(string puzzle, int boxHeight)
    {
        var size = (int)Math.Sqrt(puzzle.Length);
        var board = string.Concat(Printed("sudoku", $"puzzle={puzzle}").SelectMany(line => line.Where(char.IsDigit)));
        Assert.Matches($"^{puzzle}$", board);
        Func<int, int>[] units =
        [
            cell => cell / size,
            cell => cell % size,
            cell => (cell / size / boxHeight * size) + (cell % size / (size / boxHeight)),
        ];
        Assert.All(units, unit => Assert.Equal(
            board.Length,
            board.Select((digit, cell) => (unit(cell), digit)).Distinct().Count()));
    }

    [Fact]
    public void A_cycle_from_a_table_follows_its_edges_through_every_vertex()
    {
        using var folder = new ScratchFolder();
        var table = folder.Write("roads.csv", "from,to\nOslo,Rome\nBern,Oslo\nRiga,Bern\nRome,Riga\nOslo,Riga\n");
        Assert.Matches(
            "^Oslo -> (Rome -> Riga -> Bern|Bern -> Riga -> Rome) -> Oslo$", Printed("hamilton", $"table={table}")[0]);
    }

    private static string[] Printed(string program, params string[] settings)
    {
        string[] flags = [.. settings.SelectMany(setting => new[] { "--set", setting })];
        var json =
            Tool.Run(["run", Repository.PathOf("programs", $"{program}.aml"), "--json", .. flags]).Expect(0).Json;
        return [.. json.GetProperty("output").EnumerateArray().Select(line => line.GetString())];
    }
}
