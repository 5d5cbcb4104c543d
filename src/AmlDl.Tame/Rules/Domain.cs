using AmlDl.Core.Text;

namespace AmlDl.Tame.Rules;

/// <summary>A type: all numbers, the whole ones, or the items of an enum or union.</summary>
internal sealed class Domain
{
    private readonly Dictionary<double, string> names = [];

    /// <summary>A type of listed items. Several may share a value, which then goes by the first one's name.</summary>
    public Domain(string name, IReadOnlyList<Item> items)
    {
        Name = name;
        Items = items;
        foreach (var item in items)
        {
            names.TryAdd(item.Number, item.Name);
        }

        Values = [.. names.Keys.Order()];
    }

    private Domain(string name)
    {
        Name = name;
        Items = [];
    }

    public static Domain Float { get; } = new("float");

    public static Domain Integer { get; } = new("integer");

    public string Name { get; }

    public IReadOnlyList<Item> Items { get; }

    /// <summary>The distinct values in rising order, or null if they are not listed.</summary>
    public double[]? Values { get; }

    /// <summary>What a value of this type looks like, for messages.</summary>
    public string Wanted => Values is null
        ? (this == Integer ? "a whole number" : "a number")
        : $"a value of type {Name} ({Phrase.List(Items.Select(item => item.ToString()), Items.Count, 8)})";

    public bool Contains(double number) =>
        Values is null ? this == Float || double.IsInteger(number) : names.ContainsKey(number);

    /// <summary>The item's name if there is one, else the number.</summary>
    public string NameOf(double number) => names.GetValueOrDefault(number) ?? Value.Format(number);

    /// <summary>A listed type with one more value.</summary>
    public Domain With(double number) =>
        Contains(number) ? this : new Domain(Name, [.. Items, new Item(Value.Format(number), number)]);

    internal sealed record Item(string Name, double Number, string? Description = null)
    {
        public override string ToString() => $"{Name} = {Value.Format(Number)}";
    }
}
