using AmlDl.Reports.Models;

namespace AmlDl.Reports.Tests;

public sealed class SmallOrderTests
{
    private const int Constants = 5;

    [Fact]
    public void The_elements_are_the_closures_of_all_terms_by_duples_and_by_atoms() => Seeded.ForAll(40, random =>
    {
        var embedding = Reading.RandomEmbedding(random, Constants, random.Next(6), 0);
        var model = Engine.Local.BuildModel(embedding, new ModelOptions { Method = ModelMethod.Full }).Model;
        ulong Below(int term) => (ulong)Enumerable.Range(0, Constants)
            .Where(id => model.Holds([model.NameOf(id)], SmallOrder.Unpack((ulong)term).Select(model.NameOf)))
            .Sum(id => 1 << id);
        var expected = Enumerable.Range(1, (1 << Constants) - 1).Select(Below).Distinct().Order().ToList();

        var order = SmallOrder.Of(embedding);

        Assert.Equal(expected, order.Elements(expected.Count).Order());
        Assert.Equal(expected, SmallOrder.Of(model).Elements(expected.Count).Order());
        Assert.Null(order.Elements(expected.Count - 1));
        Assert.All(expected, element => Assert.Equal(element, Below((int)order.Generator(element))));
    });

    [Fact]
    public void A_tiny_model_is_drawn_whole_with_equal_constants_in_one_box()
    {
        var page = Reading.PageOf(
            Aml.Parse("C('a'); C('b'); C('c'); C('d')\nINC('a', 'b'); INC('b', 'a'); INC(M('a', 'c'), 'd')"));

        Assert.EndsWith("as text a = b ≤ b ⊙ c c ≤ b ⊙ c b ⊙ c ≤ d", page.Text("order"));
    }

    [Fact]
    public void A_larger_model_is_drawn_by_its_constants_and_a_large_one_not_at_all()
    {
        static Embedding Loose(int count) => Aml.Parse($"CV('v', {count})\nINC(F('v', 0), F('v', {count - 1}))");

        Assert.Contains(
            "as text v[0] ≤ v[63] Neither above nor below another: v[1] v[2]",
            Reading.PageOf(Loose(64)).Text("order"));
        Assert.StartsWith("There is no Hasse diagram", Assert.Single(Reading.PageOf(Loose(65)).LeftOut));
    }
}
