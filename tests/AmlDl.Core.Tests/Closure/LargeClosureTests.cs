using AmlDl.Core.Closure;
using AmlDl.Core.Tests.Plain;
using static AmlDl.Core.Tests.Plain.RandomEmbeddings;

namespace AmlDl.Core.Tests.Closure;

/// <summary>What makes connected embeddings fast, against the definitions.</summary>
public class LargeClosureTests
{
    [Fact]
    public void Sweeps_parked_lanes_and_lanes_that_end_early_change_no_answer()
    {
        var (shortcuts, mixed) = (0, 0);
        Seeded.ForAll(40, random =>
        {
            var embedding = Connected(random, negatives: random.GetItems([2, 2, 80], 1)[0]);
            var indexed = new IndexedEmbedding(embedding);
            var expected = Naive.Violated(embedding);
            Assert.Equal(expected, Consistency.Violated(indexed.Blocks, threads: 1, null, default));
            if (Shortcut.Find(indexed.Rules, default) is { } shortcut)
            {
                shortcuts++;
                mixed += expected.Count > 0 && expected.Count < embedding.NegativeCount ? 1 : 0;
                Assert.Equal(shortcut.Inside.Order(), Naive.Close(embedding, shortcut.Inside).Order());
                var entrance = Array.LastIndexOf(shortcut.IsEntrance, true);
                Assert.Superset(shortcut.Inside.ToHashSet(), Naive.Close(embedding, [entrance]));
            }
        });
        Assert.True(shortcuts is > 10 and < 40 && mixed > 3, $"{shortcuts} shortcuts, {mixed} with both answers.");
    }

    [Fact]
    public void The_reason_for_a_constant_is_the_first_duple_that_brings_it_from_lower_levels() =>
        Seeded.ForAll(20, random =>
        {
            var embedding = Connected(random, negatives: 0);
            var sets = Enumerable.Range(0, 5).Select(_ => Term(random, embedding.ConstantCount, 9)).ToList();
            using var closer = new LevelCloser(new IndexedEmbedding(embedding));
            (int Constant, ulong Lanes)[] level =
                [.. sets.SelectMany((set, lane) => set.Select(c => (c, 1UL << lane)))];
            for (; level.Length > 0; level = closer.Fire(ulong.MaxValue).ToArray())
            {
                Array.ForEach(level, arrival => closer.Add(arrival.Constant, arrival.Lanes));
            }

            foreach (var (lane, set) in sets.Index())
            {
                var held = Enumerable.Range(0, embedding.ConstantCount).Where(c => ((closer[c] >> lane) & 1) != 0);
                Assert.Equal(PlainReasons(embedding, set), held.ToDictionary(c => c, c => closer.ReasonFor(c, lane)));
            }
        });

    [Fact]
    public void Proofs_do_not_depend_on_which_others_are_made_with_them() => Seeded.ForAll(8, random =>
    {
        var embedding = Connected(random, negatives: 150);
        var conflicts = Consistency.Check(embedding, new() { Explain = int.MaxValue }, null, default).Conflicts;
        var indexed = new IndexedEmbedding(embedding);
        foreach (var conflict in conflicts.Where((_, i) => i % 10 == 0))
        {
            Naive.AssertMinimalProof(embedding, conflict.Duple, conflict.Because);
            Assert.Equal(conflict.Because, Consistency.Prove(indexed, [conflict.Duple], 1, null, default)[0]);
        }
    });

    private static Dictionary<int, int?> PlainReasons(Embedding embedding, int[] set)
    {
        var reasons = set.Distinct().ToDictionary(constant => constant, _ => (int?)null);
        for (var size = 0; size < reasons.Count;)
        {
            size = reasons.Count;
            var firing = Naive.Duples(embedding, true)
                .Where(d => embedding.Right(d).ToArray().All(reasons.ContainsKey));
            foreach (var duple in firing.ToList())
            {
                Array.ForEach(embedding.Left(duple).ToArray(), constant => reasons.TryAdd(constant, duple));
            }
        }

        return reasons;
    }

    /// <summary>Any constant may meet any other. Closures are huge in some of these, and small in others.</summary>
    private static Embedding Connected(Random random, int negatives)
    {
        var constants = random.Next(20, 200);
        var (builder, longest) = (new EmbeddingBuilder(), random.Next(2, 7));
        builder.TryAddVector("c", constants, out _);
        for (var i = random.Next(constants, 4 * constants); i > 0; i--)
        {
            builder.Add(true, Term(random, constants, 2), Term(random, constants, longest));
        }

        for (var i = 0; i < negatives; i++)
        {
            builder.Add(false, Term(random, constants, 2), Term(random, constants, 6));
        }

        return builder.Build();
    }
}
