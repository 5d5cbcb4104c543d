using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Closure;

/// <summary>
/// Joins constants into components, each named by its lowest constant. Closure never leaves a component of the
/// positive duples.
/// </summary>
internal sealed class Components
{
    private int[] parent = [];
    private int count;

    /// <summary>The components that no positive duple joins.</summary>
    public static Components Of(RuleIndex rules)
    {
        var components = new Components();
        components.Extend(rules.ConstantCount);
        for (var rule = 0; rule < rules.End; rule = rules.Next(rule))
        {
            var members = rules.Code.AsSpan((rule + RuleIndex.HeaderLength)..rules.Next(rule));
            components.Join(members[0], members[1..]);
        }

        return components;
    }

    /// <summary>Makes each new constant below <paramref name="constantCount"/> a component of its own.</summary>
    public void Extend(int constantCount)
    {
        SetList.Grow(ref parent, constantCount);
        for (; count < constantCount; count++)
        {
            parent[count] = count;
        }
    }

    public void Join(int constant, ReadOnlySpan<int> others)
    {
        var root = Root(constant);
        foreach (var member in others)
        {
            var other = Root(member);
            parent[Math.Max(root, other)] = Math.Min(root, other);
            root = Math.Min(root, other);
        }
    }

    /// <summary>For each constant, the lowest constant of its component. It holds until the next join.</summary>
    public int[] Labels()
    {
        // A parent is never higher than its child, so one rising pass leads every constant to its root.
        Array.Resize(ref parent, count);
        for (var constant = 0; constant < count; constant++)
        {
            parent[constant] = parent[parent[constant]];
        }

        return parent;
    }

    private int Root(int constant)
    {
        var parents = parent;
        while (parents[constant] != constant)
        {
            parents[constant] = parents[parents[constant]];
            constant = parents[constant];
        }

        return constant;
    }
}
