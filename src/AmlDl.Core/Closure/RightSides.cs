using System.Numerics;
using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Closure;

/// <summary>Finds the duples that share a right side, so that the work on it is done once.</summary>
internal static class RightSides
{
    /// <summary>
    /// The group of each of <paramref name="duples"/>. Groups are numbered by the first constant of their side, which
    /// puts rules about the same constants near each other in memory.
    /// </summary>
    public static int[] Group(Embedding embedding, int[] duples, out int groupCount)
    {
        var hashes = new int[duples.Length];
        var groups = new int[duples.Length];
        for (var i = 0; i < duples.Length; i++)
        {
            var right = embedding.Right(duples[i]);
            hashes[i] = SetList.Hash(right);
            groups[i] = right[0];
        }

        // A small hash table for each first constant stays in the cache, where one table for all would not.
        var byFirst = Buckets.OfPositions(groups, embedding.ConstantCount);
        int[] table = [];
        groupCount = 0;
        for (var constant = 0; constant < embedding.ConstantCount; constant++)
        {
            var bucket = byFirst[constant];
            if (bucket.IsEmpty)
            {
                continue;
            }

            var size = (int)BitOperations.RoundUpToPowerOf2((uint)bucket.Length * 2);
            SetList.Grow(ref table, size);
            Array.Clear(table, 0, size);
            foreach (var i in bucket)
            {
                var slot = hashes[i] & (size - 1);
                while (table[slot] != 0 && !SameSide(table[slot] - 1, i))
                {
                    slot = (slot + 1) & (size - 1);
                }

                groups[i] = table[slot] == 0 ? groupCount++ : groups[table[slot] - 1];
                table[slot] = i + 1;
            }
        }

        return groups;

        bool SameSide(int a, int b) =>
            hashes[a] == hashes[b] && embedding.Right(duples[a]).SequenceEqual(embedding.Right(duples[b]));
    }
}
