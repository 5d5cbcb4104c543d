using AmlDl.Tml.Storage;
using AmlDl.Tml.Syntax;

namespace AmlDl.Tml.Tests;

public class StorageTests
{
    [Theory]
    [InlineData(0, 10)]
    [InlineData(1, 50)]
    [InlineData(2, 20)]
    [InlineData(3, 2000)]
    public void A_tuple_set_behaves_as_a_hash_set(int arity, int spread) => Seeded.ForAll(3, random =>
    {
        var tuples = new TupleSet(arity);
        var plain = new HashSet<string>();
        for (var round = 0; round < 30; round++)
        {
            var count = random.Next(spread);
            var batch = Enumerable.Range(0, count * arity).Select(_ => random.Next(-spread, spread) / 16).ToArray();
            var keys = Enumerable.Range(0, count).Select(row => Key(batch.AsSpan(row * arity, arity)));
            Assert.Equal(keys.Count(plain.Add), tuples.AddRange(batch, count));

            foreach (var row in random.GetItems([.. Enumerable.Range(0, tuples.Rows + 1)], 5))
            {
                if (row < tuples.Rows && tuples.IsLive(row))
                {
                    tuples.RemoveAt(row);
                    Assert.True(plain.Remove(Key(tuples[row])));
                    Assert.False(tuples.Contains(tuples[row]));
                }
            }

            if (round % 8 == 7)
            {
                tuples.Compact();
            }
        }

        var live = Enumerable.Range(0, tuples.Rows).Where(tuples.IsLive).ToList();
        Assert.True(plain.SetEquals(live.Select(row => Key(tuples[row]))));
        Assert.Equal(live, live.Select(row => tuples.Find(tuples[row])));
    });

    [Fact]
    public void Sorting_by_radix_orders_tuples_as_comparing_their_values_does() => Seeded.ForAll(20, random =>
    {
        var values = new ValueTable();
        var tuples = new TupleSet(2);
        int Next() => values.IdOf(random.Next(5) switch
        {
            0 => Value.Integer(random.Next(3)),
            1 => Value.Integer(random.NextInt64(-5_000_000_000, 5_000_000_000)),
            2 => Value.Integer(ValueTable.LowestDirect + random.Next(-2, 2)),
            3 => Value.Character(random.Next(300)),
            _ => Value.Symbol($"s{random.Next(30)}"),
        });
        for (var i = 0; i < 200; i++)
        {
            tuples.Add([Next(), Next()]);
        }

        var sorted = new TupleSorter(values).Sort(tuples);

        Assert.Equal(
            Enumerable.Range(0, tuples.Rows).Select(row => values.ValuesOf(tuples[row]))
                .OrderBy(pair => pair[0], Value.Order).ThenBy(pair => pair[1], Value.Order),
            Enumerable.Range(0, sorted.Count).Select(row => values.ValuesOf(sorted[row])));
    });

    private static string Key(ReadOnlySpan<int> tuple) => string.Join(' ', tuple.ToArray());
}
