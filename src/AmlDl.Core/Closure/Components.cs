namespace AmlDl.Core.Closure;

/// <summary>Splits the constants into components that no positive duple joins. Closure never leaves one.</summary>
internal static class Components
{
    /// <summary>For each constant, the lowest constant of its component.</summary>
    public static int[] Of(RuleIndex rules)
    {
        var parent = new int[rules.ConstantCount];
        for (var constant = 0; constant < parent.Length; constant++)
        {
            parent[constant] = constant;
        }

        var code = rules.Code;
        for (var rule = 0; rule < rules.End; rule = rules.Next(rule))
        {
            var members = code.AsSpan((rule + RuleIndex.HeaderLength)..rules.Next(rule));
            var root = Root(parent, members[0]);
            foreach (var member in members[1..])
            {
                var other = Root(parent, member);
                parent[Math.Max(root, other)] = Math.Min(root, other);
                root = Math.Min(root, other);
            }
        }

        // A parent is never higher than its child, so one rising pass leads every constant to its root.
        for (var constant = 0; constant < parent.Length; constant++)
        {
            parent[constant] = parent[parent[constant]];
        }

        return parent;
    }

    private static int Root(int[] parent, int constant)
    {
        while (parent[constant] != constant)
        {
            parent[constant] = parent[parent[constant]];
            constant = parent[constant];
        }

        return constant;
    }
}
