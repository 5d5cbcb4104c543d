using AmlDl.LangX.Values;

namespace AmlDl.LangX.Tests;

public class PreludeTests
{
    [Theory]
    [InlineData("map (abs, range (-2, 2))", "[2, 1, 0, 1]")]
    [InlineData("map (text, [])", "[]")]
    [InlineData("filter (not, [0, 1, 0])", "[0, 0]")]
    [InlineData("filter (not, [1]) @ [5]", "[5]")]
    [InlineData("fold (append, [], [3, 1, 2])", "[3, 1, 2]")]
    [InlineData("fold (max, 0, [3, 9, 2]), fold (min, 5, [])", "(9, 5)")]
    [InlineData("sum (range (0, 100)), mean [1, 2]", "(4950, 1.5)")]
    [InlineData("range (3, 1) @ take ([1, 2, 3], 2) @ drop ([4, 5], 1)", "[1, 2, 5]")]
    [InlineData("sort [10, 9], sort [\"b\", \"a\"]", "([9, 10], [\"a\", \"b\"])")]
    [InlineData("join ([1, 2], \"-\"), len \"abc\"", "(\"1-2\", 3)")]
    [InlineData("floor (-1.5), round (2.5, 0), round (1 / 3, 2), mod (-1, 3), mod (7, 3)", "(-2, 3, 0.33, 2, 1)")]
    [InlineData("pow (2, 10), sqrt 9, log (exp 2)", "(1024, 3, 2)")]
    public void Its_functions_give_these_values(string expression, string printed) =>
        Assert.Equal(printed, Script.Output($"print ({expression});"));

    [Fact]
    public void Each_visits_in_order_whether_or_not_the_function_gives_a_value() =>
        Assert.Equal("1 | 2 | 3", Script.Output("each (print, [1, 2, 3]); each (abs, [1]);"));

    [Fact]
    public void Folding_a_long_list_needs_little_depth() =>
        Assert.Equal("499500", Script.Output("print (sum (range (0, 1000)));", new Limits { MaxScriptDepth = 50 }));

    [Fact]
    public void Lists_that_share_a_buffer_behave_like_copies() => Seeded.ForAll(200, random =>
    {
        List<(ItemList Shared, double[] Plain)> lists = [(ItemList.Empty, [])];
        for (var step = 0; step < 40; step++)
        {
            var (a, b) = (lists[random.Next(2) == 0 ? ^1 : random.Next(lists.Count)], lists[random.Next(lists.Count)]);
            var cut = random.Next(a.Plain.Length + 1);
            lists.Add(random.Next(5) switch
            {
                0 => (a.Shared.Append(step), [.. a.Plain, step]),
                1 => (new ItemList([step]).Concat(a.Shared), [step, .. a.Plain]),
                2 => (a.Shared.Concat(b.Shared), [.. a.Plain, .. b.Plain]),
                3 => (a.Shared.Slice(0, cut), a.Plain[..cut]),
                _ => (a.Shared.Slice(cut, a.Plain.Length - cut), a.Plain[cut..]),
            });
        }

        Assert.All(lists, list => Assert.Equal(list.Plain, list.Shared.Items.Select(item => item.AsNumber())));
    });

    [Fact]
    public void Scopes_behave_like_a_stack_of_dictionaries() => Seeded.ForAll(30, random =>
    {
        var frames = new Stack<Dictionary<string, int>>([[]]);
        var (script, expected) = (new List<string>(), new List<int>());
        for (var step = 0; step < 400; step++)
        {
            var name = $"v{random.Next(30)}";
            switch (random.Next(12))
            {
                case 0:
                    frames.Push(new(frames.Peek()));
                    script.Add("{");
                    break;
                case 1 when frames.Count > 1:
                    frames.Pop();
                    script.Add("}");
                    break;
                case < 7 when frames.Peek().TryGetValue(name, out var value):
                    expected.Add(value);
                    script.Add($"fun f (x) {{ {name} }} print (f 0);");
                    break;
                default:
                    frames.Peek()[name] = step;
                    script.Add($"let {name} = {step};");
                    break;
            }
        }

        Assert.Equal(
            string.Join(" | ", expected), Script.Output(string.Concat(script) + new string('}', frames.Count - 1)));
    });
}
