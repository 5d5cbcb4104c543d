using AmlDl.Core.Models;
using AmlDl.Core.Tests.Plain;

namespace AmlDl.Core.Tests.Models;

public class ModelBuilderTests
{
    public static TheoryData<ModelMethod> Methods => [.. Enum.GetValues<ModelMethod>()];

    [Fact]
    public void Full_crossing_equals_brute_force() => Seeded.ForAll(80, random =>
    {
        var constants = random.Next(1, 10);
        var embedding = RandomEmbeddings.Consistent(random, constants, random.Next(2 * constants), 3);
        var expected = Naive.Subsets(constants).Where(atom => Naive.IsInFreestModel(embedding, atom));
        Assert.Equal(Naive.Spelled(expected), Naive.Spelled(Atoms(embedding, new() { Method = ModelMethod.Full })));
    });

    [Fact]
    public void Full_crossing_is_exact_for_atoms_wider_than_a_word() => Seeded.ForAll(6, random =>
    {
        // Each constant gets twenty equals, so every atom is its small twin, twenty times as wide.
        const int Constants = 8;
        const int Copies = 20;
        var builder = RandomEmbeddings.Positives(random, Constants, 10);
        var small = Atoms(builder.Build(), new() { Method = ModelMethod.Full });
        for (var constant = Constants; constant < Constants * Copies; constant++)
        {
            builder.Include([$"c{constant}"], [$"c{constant - Constants}"]);
            builder.Include([$"c{constant - Constants}"], [$"c{constant}"]);
        }

        var expected = small.Select(
            atom => Enumerable.Range(0, Constants * Copies).Where(c => atom.Contains(c % Constants)).ToArray());
        Assert.Equal(
            Naive.Spelled(expected), Naive.Spelled(Atoms(builder.Build(), new() { Method = ModelMethod.Full })));
    });

    [Theory]
    [MemberData(nameof(Methods))]
    public void Every_method_satisfies_every_duple(ModelMethod method) => Seeded.ForAll(40, random =>
    {
        var constants = random.Next(2, 150);
        var positives = random.Next(method == ModelMethod.Full ? constants / 2 : 3 * constants);
        var embedding = RandomEmbeddings.Consistent(random, constants, positives, random.Next(8) == 0 ? 700 : 30);
        var options = new ModelOptions { Method = method, Seed = random.Next(), Rounds = random.Next(1, 4) };
        Assert.Empty(Naive.Unsatisfied(embedding, Atoms(embedding, options)));
    });

    [Theory]
    [InlineData(ModelMethod.Grow, 2)]
    [InlineData(ModelMethod.Full, 0.5)]
    public void Each_atom_is_in_the_freest_model(ModelMethod method, double density) => Seeded.ForAll(25, random =>
    {
        var constants = random.Next(2, 80);
        var embedding = RandomEmbeddings.Consistent(random, constants, (int)(density * constants), 30);
        var atoms = Atoms(embedding, new() { Method = method, Seed = random.Next() });
        Assert.All(atoms, atom => Assert.True(Naive.IsInFreestModel(embedding, atom)));
    });

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_thread_count_changes_no_atom(ModelMethod method)
    {
        var embedding = method == ModelMethod.Full
            ? RandomEmbeddings.Positives(new Random(3), 24, 40, reach: 24).Build()
            : RandomEmbeddings.Consistent(new Random(3), 300, 200, 1200);
        var options = new ModelOptions { Method = method, Threads = 1 };
        Assert.Equal(Atoms(embedding, options), Atoms(embedding, options with { Threads = 4 }));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void An_inconsistent_embedding_has_no_model(ModelMethod method)
    {
        var embedding = new EmbeddingBuilder().Include(["a"], ["b"]).Exclude(["a"], ["b", "c"]).Build();
        Assert.Contains(
            "a !<= b c", Assert.Throws<InputException>(() => Atoms(embedding, new() { Method = method })).Message);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void An_empty_embedding_has_an_empty_model(ModelMethod method) =>
        Assert.Empty(Atoms(new EmbeddingBuilder().Build(), new() { Method = method }));

    [Theory]
    [InlineData(ModelMethod.Grow)]
    [InlineData(ModelMethod.Sparse)]
    public void Continuing_keeps_the_atoms_that_the_new_positives_allow(ModelMethod method) =>
        Seeded.ForAll(20, random =>
    {
        var old = Build(RandomEmbeddings.Consistent(random, 30, 10, 40), new() { Method = method }).Model;
        var embedding = RandomEmbeddings.Consistent(random, 36, 15, 40);
        var allowed =
            Naive.AtomsOf(old).FindAll(atom => !Naive.Unsatisfied(embedding, [atom]).Exists(embedding.IsPositive));

        var result = Build(embedding, new() { Method = method, From = old });

        Assert.Equal(old.AtomCount - allowed.Count, result.DroppedCount);
        Assert.Equal(allowed, Naive.AtomsOf(result.Model).Take(allowed.Count));
        Assert.Empty(Naive.Unsatisfied(embedding, Naive.AtomsOf(result.Model)));
    });

    [Fact]
    public void Continuing_and_merging_match_constants_by_name()
    {
        var first = Build(new EmbeddingBuilder().Include(["a"], ["b"]).Exclude(["a"], ["c"]).Build(), new()).Model;
        var reordered = new EmbeddingBuilder().Exclude(["c"], ["d"]).Include(["a"], ["b"]).Build();
        var merged = Model.Merge(first, Build(reordered, new()).Model, first);
        foreach (var model in new[] { merged, Build(reordered, new() { From = first }).Model })
        {
            Assert.Equal(2, model.AtomCount);
            Assert.True(model.Holds(["a"], ["b"]));
            Assert.False(model.Holds(["a"], ["c"]));
            Assert.False(model.Holds(["c"], ["d"]));
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Interruption_keeps_atoms_that_respect_the_positives_and_counts_what_is_left(ModelMethod method)
    {
        var embedding = RandomEmbeddings.Consistent(new Random(5), 200, 100, 900);
        using var interruption = new CancellationTokenSource();
        var options = new ModelOptions { Method = method, Threads = 1, Time = TimeSpan.FromHours(1) };

        var result = ModelBuilder.Build(embedding, options, new OnReport(interruption.Cancel), interruption.Token);

        var unsatisfied = Naive.Unsatisfied(embedding, Naive.AtomsOf(result.Model));
        Assert.Equal(StopReason.Interrupted, result.Stopped);
        Assert.NotEqual(0, result.Model.AtomCount);
        Assert.DoesNotContain(unsatisfied, embedding.IsPositive);
        Assert.Equal(unsatisfied.Count, result.UnsatisfiedCount);
    }

    [Fact]
    public void The_result_says_why_it_stopped()
    {
        var embedding = new EmbeddingBuilder().Exclude(["a"], ["b"]).Build();
        Assert.Equal(StopReason.Complete, Build(embedding, new()).Stopped);
        Assert.Equal(StopReason.Rounds, Build(embedding, new() { Rounds = 2 }).Stopped);
        Assert.Equal(StopReason.Time, Build(embedding, new() { Time = TimeSpan.FromMilliseconds(1) }).Stopped);
    }

    [Fact]
    public void A_freest_model_past_a_limit_is_refused_with_the_way_out()
    {
        var builder = new EmbeddingBuilder();
        for (var i = 0; i < 10; i++)
        {
            builder.Include(["top"], [$"x{i}", $"y{i}"]);
        }

        var options = new ModelOptions { Method = ModelMethod.Full };
        Assert.Equal(1024 + 20, Atoms(builder.Build(), options with { Limits = new() { MaxAtoms = 1044 } }).Count);
        foreach (var limits in new Limits[] { new() { MaxAtoms = 1043 }, new() { MaxSteps = 100 } })
        {
            var failure = Assert.Throws<LimitException>(() => Atoms(builder.Build(), options with { Limits = limits }));
            Assert.Contains("--method grow", failure.Message);
        }
    }

    private static ModelResult Build(Embedding embedding, ModelOptions options) =>
        ModelBuilder.Build(embedding, options, null, default);

    private static List<int[]> Atoms(Embedding embedding, ModelOptions options) =>
        Naive.AtomsOf(Build(embedding, options).Model);

    private sealed class OnReport(Action action) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value) => action();
    }
}
