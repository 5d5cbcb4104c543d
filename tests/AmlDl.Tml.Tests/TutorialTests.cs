using AmlDl.Tml.Evaluation;

namespace AmlDl.Tml.Tests;

/// <summary>The examples of the 2018 tutorial, with the answers that its own rules give.</summary>
public class TutorialTests
{
    private const string Closure = """
        E(1,2)
        E(2,3)
        E(3,4)
        E(4,1)
        E(1,3)
        E(?x,?y)	  -> TC(?x,?y)
        TC(?x,?y) E(?y,?z)-> TC(?x,?z)

        """;

    private const string NewEdges = Closure + "TC(?x,?y) !E(?x,?y) -> S(?x,?y)\n";
    private const string Removal = NewEdges + "S(1,4) -> !S(1,4)";
    private const string Rounds = "round(0)\nround(?x) succ(?x,?y) -> round(?y)\nround(?x) -> !round(?x)\n";

    [Fact]
    public void A_structure_without_rules_is_its_own_fixed_point() => Assert.Equal(
        "begins_with_j(jill). begins_with_j(jim). begins_with_j(joe). uncle(jim joe). uncle(joe jill).",
        Programs.Run("uncle(jim, joe)\nuncle(joe, jill)\nbegins_with_j(joe)\nbegins_with_j(jim)\nbegins_with_j(jill)"));

    [Fact]
    public void The_closure_of_the_graph_has_all_sixteen_pairs() => Assert.Equal(
        string.Join(' ', from x in "1234" from y in "1234" select $"TC({x} {y})."),
        Programs.Run(Closure, "TC"));

    [Fact]
    public void Eleven_pairs_of_the_closure_are_no_edges() => Assert.Equal(
        "S(1 1). S(1 4). S(2 1). S(2 2). S(2 4). S(3 1). S(3 2). S(3 3). S(4 2). S(4 3). S(4 4).",
        Programs.Run(NewEdges, "S"));

    [Fact]
    public void Removing_a_pair_that_is_still_derived_is_a_conflict_at_step_four()
    {
        var conflict = Assert.IsType<UpdateConflict>(Programs.Read(Removal).Run().Outcome.Failure);

        Assert.Equal((4, "S(1 4)"), (conflict.Step, conflict.Fact));
        Assert.Equal((8, 9), (conflict.Insertion.Location.Line, conflict.Deletion.Location.Line));
    }

    [Fact]
    public void When_the_deletion_wins_that_pair_flips_with_period_two()
    {
        var cycle = Assert.IsType<Cycle>(Programs.Read(Removal, Programs.DeletionWins).Run().Outcome.Failure);

        Assert.Equal((2, "S(1 4)"), (cycle.Period, cycle.Fact));
    }

    [Fact]
    public void A_bit_string_is_the_set_of_its_ones() =>
        Assert.Equal("M(2). M(6). M(7).", Programs.Run("B\"01000110\"\nB(?i,'1') -> M(?i)", "M"));

    [Fact]
    public void A_string_gives_its_characters_from_position_one() => Assert.Equal(
        string.Join(' ', "hello world".Select((letter, index) => $"S({index + 1} '{letter}').")),
        Programs.Run("S\"hello world\""));

    [Fact]
    public void The_successor_finds_the_next_character() => Assert.Equal(
        "twice('l').", Programs.Run("S\"hello\"\nS(?i,?c) succ(?i,?j) S(?j,?c) -> twice(?c)", "twice"));

    [Fact]
    public void The_round_counter_walks_to_the_end_of_the_universe_and_leaves()
    {
        var text = Rounds + "last(3)\nround(?x) -> seen(?x)";

        Assert.Equal("last(3). seen(0). seen(1). seen(2). seen(3).", Programs.Run(text));
        Assert.Equal(4, Programs.Read(text).Run().Steps);
    }

    [Fact]
    public void The_closure_specialised_by_rounds_has_the_result_of_the_original() => Assert.Equal(
        "E(1 2). TC(1 2).",
        Programs.Run(Rounds + """
            round(0) -> E(1,2)
            round(1) -> TC(1,2)
            round(1) TC(?x,1) E(1,2) -> TC(?x,2)
            !round(0) !round(1) E(?x,?y) -> TC(?x,?y)
            !round(0) !round(1) TC(?x,?y) E(?y,?z) -> TC(?x,?z)
            """));

    [Fact]
    public void Triples_are_binary_facts() => Assert.Equal(
        "likes(a b). likes(b c). pines(a b). pines(b c).",
        Programs.Run("a likes b\nb likes c\n?x likes ?y ?y !likes ?x -> ?x pines ?y"));
}
