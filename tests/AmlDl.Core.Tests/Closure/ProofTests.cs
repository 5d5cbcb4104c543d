using AmlDl.Core.Closure;
using AmlDl.Core.Tests.Plain;

namespace AmlDl.Core.Tests.Closure;

public class ProofTests
{
    [Fact]
    public void An_independent_checker_accepts_each_proof_and_finds_no_step_to_drop()
    {
        var longest = 0;
        Seeded.ForAll(120, random =>
        {
            var constants = random.Next(5, 70);
            var embedding = RandomEmbeddings.Any(random, constants, random.Next(4 * constants), 20);
            foreach (var conflict in Check(embedding, explain: 20).Conflicts)
            {
                Naive.AssertMinimalProof(embedding, conflict.Duple, conflict.Because);
                longest = Math.Max(longest, conflict.Because.Count);
            }
        });
        Assert.InRange(longest, 10, int.MaxValue);
    }

    [Fact]
    public void A_chain_of_inclusions_contradicts_the_exclusion_of_its_ends()
    {
        const int Length = 100_000;
        var builder = new EmbeddingBuilder();
        builder.TryAddVector("c", Length + 1, out _);
        for (var i = 0; i < Length; i++)
        {
            builder.Add(true, [i, i + 1], [i]);
        }

        builder.Add(false, [Length], [0]);
        Assert.Equal(Enumerable.Range(0, Length), Assert.Single(Check(builder.Build(), 1).Conflicts).Because);
    }

    [Fact]
    public void A_step_is_dropped_when_a_later_one_brings_its_constant_too()
    {
        var embedding = new EmbeddingBuilder()
            .Include(["a"], ["x"]).Include(["y"], ["x"]).Include(["a", "b"], ["y"]).Exclude(["a", "b"], ["x"]).Build();
        Assert.Equal([1, 2], Check(embedding, 1).Conflicts[0].Because);
    }

    [Fact]
    public void A_right_side_that_holds_the_left_needs_no_step() =>
        Assert.Empty(Check(new EmbeddingBuilder().Exclude(["a"], ["a", "b"]).Build(), 1).Conflicts[0].Because);

    [Fact]
    public void Only_the_first_conflicts_get_a_proof()
    {
        var embedding =
            new EmbeddingBuilder().Include(["a"], ["b"]).Exclude(["a"], ["b"]).Exclude(["a"], ["b"]).Build();
        Assert.Equal([true, false], Check(embedding, 1).Conflicts.Select(conflict => conflict.Because is not null));
    }

    private static CheckResult Check(Embedding embedding, int explain) =>
        Consistency.Check(embedding, new CheckOptions { Explain = explain }, null, default);
}
