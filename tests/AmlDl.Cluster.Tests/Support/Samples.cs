using AmlDl.Core.Files;

namespace AmlDl.Cluster.Tests.Support;

/// <summary>Seeded inputs for jobs.</summary>
internal static class Samples
{
    /// <summary>
    /// A consistent embedding with five blocks, in which every round finds new atoms: each of eight goals lies below
    /// twelve terms of three constants, and an atom that holds a goal may take any one constant of each.
    /// </summary>
    public static Embedding Roomy { get; } = MakeRoomy();

    /// <summary>
    /// Duples between near constants, within stretches that are components. Some negatives are conflicts.
    /// </summary>
    public static Embedding Embedding(Random random, int constants, int positives, int negatives, int stretch = 50)
    {
        var builder = new EmbeddingBuilder();
        builder.Constant("lone");
        builder.TryAddVector("c", constants, out _);
        int[] right = [1];
        for (var (positive, negative) = (positives, negatives); positive + negative > 0;)
        {
            var centre = random.Next(constants);
            if (random.Next(positive + negative) < positive)
            {
                builder.Add(positive: true, Near(centre, random.Next(1, 3)), Near(centre, random.Next(1, 4)));
                positive--;
                continue;
            }

            // Some negatives share a right side, and some have a left side in two components.
            right = random.Next(4) == 0 ? right : [.. Near(centre, 3), .. Near(random.Next(constants), 3)];
            builder.Add(positive: false, [.. Near(right[0] - 1, 1), .. Near(right[^1] - 1, random.Next(2))], right);
            negative--;
        }

        return builder.Build();

        int[] Near(int centre, int count)
        {
            var first = centre - (centre % stretch);
            var width = Math.Min(stretch, constants - first);
            return [.. Enumerable.Range(0, count).Select(_ => 1 + first + ((centre + random.Next(12)) % width))];
        }
    }

    /// <summary>Twelve components whose constants take turns, with right sides that reach into other ones.</summary>
    public static Embedding Islands(Random random, int negatives)
    {
        var builder = new EmbeddingBuilder();
        builder.Constant("lone");
        builder.TryAddVector("c", 240, out _);
        for (var (positive, negative) = (300, negatives); positive + negative > 0;)
        {
            var island = random.Next(12);
            var isPositive = random.Next(positive + negative) < positive;
            int[] right = [.. On(island, random.Next(1, 4)), .. On(random.Next(12), isPositive ? 0 : 2)];
            builder.Add(isPositive, On(island, random.Next(1, 3)), right);
            (positive, negative) = isPositive ? (positive - 1, negative) : (positive, negative - 1);
        }

        return builder.Build();

        int[] On(int island, int count) =>
            [.. Enumerable.Range(0, count).Select(_ => 1 + island + (12 * random.Next(20)))];
    }

    public static Embedding WithoutConflicts(Embedding embedding)
    {
        var conflicts = Engine.Local.Check(embedding, new CheckOptions { Explain = 0 }).Conflicts
            .Select(conflict => conflict.Duple);
        var builder = new EmbeddingBuilder();
        for (var constant = 0; constant < embedding.ConstantCount; constant++)
        {
            builder.Constant(embedding.NameOf(constant));
        }

        foreach (var duple in Enumerable.Range(0, embedding.DupleCount).Except(conflicts))
        {
            builder.Add(embedding.IsPositive(duple), embedding.Left(duple), embedding.Right(duple));
        }

        return builder.Build();
    }

    /// <summary>Inclusions from each constant to the next, and one conflict whose proof is all of them.</summary>
    public static Embedding Chain(int length)
    {
        var builder = new EmbeddingBuilder();
        for (var i = 0; i < length; i++)
        {
            builder.Include([$"c{i + 1}"], [$"c{i}"]);
        }

        return builder.Exclude([$"c{length}"], ["c0"]).Exclude(["c0"], [$"c{length}"]).Build();
    }

    public static string Csv(int rows)
    {
        var random = new Random(rows);
        return "x,y,z,class\n" + string.Concat(Enumerable.Range(0, rows).Select(_ =>
        {
            var (x, y, z) = (random.Next(100), random.Next(100), random.Next(100));
            return $"{x},{y},{z},{(x + random.Next(30) < 50 ? "low" : y < z ? "up" : "down")}\n";
        }));
    }

    public static Table Table(int rows) => AmlDl.Table.Load(
        new InputFile("rows.csv", new MemoryStream(System.Text.Encoding.UTF8.GetBytes(Csv(rows)))),
        new TableOptions { Target = "class" },
        wanted: null,
        CancellationToken.None);

    private static Embedding MakeRoomy()
    {
        var builder = new EmbeddingBuilder();
        for (var term = 0; term < 8 * 12; term++)
        {
            builder.Include([$"goal{term % 8}"], [$"a{term}", $"b{term}", $"c{term}"]);
        }

        for (var i = 0; i < 2500; i++)
        {
            builder.Exclude([$"goal{i % 8}"], [$"x{i / 50}", $"y{i % 50}"]);
        }

        return builder.Build();
    }
}
