namespace AmlDl.Core.Tests.Plain;

/// <summary>Random embeddings over constants named c0, c1 and so on.</summary>
internal static class RandomEmbeddings
{
    /// <summary>Positives join near neighbours, which gives long closures and several components.</summary>
    public static EmbeddingBuilder Positives(Random random, int constants, int positives, int reach = 6)
    {
        var builder = new EmbeddingBuilder();
        for (var i = 0; i < constants; i++)
        {
            builder.Constant($"c{i}");
        }

        for (var i = 0; i < positives; i++)
        {
            var start = random.Next(constants);
            int[] Near(int most) => [.. Term(random, reach, most).Select(offset => (start + offset) % constants)];
            builder.Add(true, Near(3), Near(4), region: random.Next(3));
        }

        return builder;
    }

    public static Embedding Any(Random random, int constants, int positives, int negatives)
    {
        var builder = Positives(random, constants, positives);
        var right = Term(random, constants, 8);
        for (var i = 0; i < negatives; i++)
        {
            right = random.Next(8) == 0 ? right : Term(random, constants, 8);
            builder.Add(false, Term(random, constants, 2), right);
        }

        return builder.Build();
    }

    public static Embedding Consistent(Random random, int constants, int positives, int negatives)
    {
        var builder = Positives(random, constants, positives);
        var theory = builder.Build();
        for (var i = 0; i < negatives; i++)
        {
            var right = Term(random, constants, 4);
            var closure = Naive.Close(theory, right);
            for (var lefts = random.Next(1, 3); lefts > 0; lefts--)
            {
                if (Term(random, constants, 3) is var left && !closure.IsSupersetOf(left))
                {
                    builder.Add(false, left, right);
                }
            }
        }

        return builder.Build();
    }

    public static int[] Term(Random random, int constants, int most) =>
        [.. Enumerable.Range(0, random.Next(1, most + 1)).Select(_ => random.Next(constants))];
}
