using AmlDl.Language.Values;

namespace AmlDl.Language.Commands;

/// <summary>
/// Runs through the members of some operands like an odometer, with one level for each index. A part of the recipe is
/// worked out again only when the fastest index that it depends on moves, and once for each value if it depends on
/// one index alone.
/// </summary>
internal sealed class FamilyWalk
{
    private const int LongestMemo = 1 << 20;

    private readonly Budget budget;
    private readonly List<Iterator> leaders;
    private readonly Dictionary<Family, Node> nodes = [];
    private readonly List<Node>[] nodesByLevel;
    private readonly Node[] leaderNodes;
    private readonly int[] positions;
    private readonly int[] lengths;
    private readonly Node root;
    private int deepestSet = -1;

    public FamilyWalk(object[] operands, Budget budget)
    {
        this.budget = budget;
        var whole = new Family(operands, _ => Value.None, budget);
        leaders = whole.Leaders;
        positions = new int[Levels];
        lengths = new int[Levels];
        nodesByLevel = new List<Node>[Levels];
        for (var level = 0; level < Levels; level++)
        {
            nodesByLevel[level] = [];
            lengths[level] = (leaders[level].Operands[0] as Sequence)?.Count ?? -1;
            FirstEvenLevel = leaders[level].IsEven ? FirstEvenLevel : level;
        }

        root = NodeOf(whole);
        leaderNodes = [.. leaders.ConvertAll(NodeOf)];
    }

    public int Levels => leaders.Count;

    /// <summary>From this level on, the members of one run form a full grid.</summary>
    public int FirstEvenLevel { get; }

    /// <summary>The operands, with each family replaced by its member.</summary>
    public object[] Current => root.Arguments;

    /// <summary>Whether the members of the whole walk form one grid.</summary>
    public bool IsEven => FirstEvenLevel == 0;

    /// <summary>A warning, if two variables left over from loops happen to name one index.</summary>
    public string? Coincidence { get; private set; }

    private bool IsEmpty => leaders.Exists(leader => leader.Operands[0] is Sequence { Count: 0 });

    public string LabelOf(int level) => leaders[level].Label;

    public int PositionOf(int level) => positions[level];

    public int LengthOf(int level) => lengths[level];

    /// <summary>Whether an operand depends on the fastest index.</summary>
    public bool MovesFastest(int operand) =>
        root.Family.Operands[operand] is Family family && nodes[family].Level == Levels - 1;

    /// <summary>Whether the walk is a grid in which no operand depends on both the fastest index and another.</summary>
    public bool SeparatesFastestIndex() => IsEven && Levels > 1 && Array.TrueForAll(
        root.Family.Operands,
        operand => operand is not Family { Leaders.Count: > 1 } family || nodes[family].Level < Levels - 1);

    /// <summary>The values of the indexes, for a message.</summary>
    public IEnumerable<string> Describe() =>
        leaders.Take(deepestSet + 1).Select((leader, level) => $"{leader.Label} = {Printer.Digits(positions[level])}");

    /// <summary>
    /// The number of members; or some number above <paramref name="most"/>, as soon as that is certain.
    /// </summary>
    public double Count(long most)
    {
        var count = IsEmpty ? 0 : CountFrom(0, most);
        deepestSet = -1;
        return count;
    }

    /// <summary>Visits each member. <paramref name="startRun"/> is called before the first one of each grid.</summary>
    public void Run(Action visit, Action? startRun = null)
    {
        if (!IsEmpty)
        {
            RunFrom(0, visit, startRun);
        }
    }

    /// <summary>Visits each member, and gives the results as a family over the same indexes.</summary>
    public Family Collect(Func<object> visit)
    {
        object results = CollectFrom(0, visit);
        foreach (var leader in leaders)
        {
            results = new Iterator(results, leader.Label, budget);
        }

        return (Family)results;
    }

    /// <summary>Moves an even walk to the member of that rank.</summary>
    public void Seek(long rank)
    {
        for (var level = Levels - 1; level >= 0; level--)
        {
            positions[level] = (int)(rank % lengths[level]);
            rank /= lengths[level];
        }

        for (var level = 0; level < Levels; level++)
        {
            Move(level, positions[level]);
        }
    }

    private double CountFrom(int level, long most)
    {
        double count = Open(level);
        if (level == FirstEvenLevel)
        {
            for (var inner = level + 1; inner < Levels; inner++)
            {
                count *= lengths[inner];
            }

            return count;
        }

        count = 0;
        for (var position = 0; position < lengths[level] && count <= most; position++)
        {
            Move(level, position);
            count += CountFrom(level + 1, most);
        }

        return count;
    }

    private void RunFrom(int level, Action visit, Action? startRun)
    {
        var length = Open(level);
        if (level == FirstEvenLevel && length > 0)
        {
            Array.Clear(positions, level, Levels - level);
            startRun?.Invoke();
        }

        for (var position = 0; position < length; position++)
        {
            Move(level, position);
            if (level + 1 == Levels)
            {
                visit();
            }
            else
            {
                RunFrom(level + 1, visit, startRun);
            }
        }
    }

    private Items CollectFrom(int level, Func<object> visit)
    {
        var length = Open(level);
        budget.Items(length);
        var results = new List<object>(length);
        for (var position = 0; position < length; position++)
        {
            Move(level, position);
            results.Add(level + 1 == Levels ? visit() : CollectFrom(level + 1, visit));
        }

        return new Items(results);
    }

    /// <summary>The length of a level, given the positions outside it.</summary>
    private int Open(int level)
    {
        Budget.CheckStack();
        deepestSet = level - 1;
        lengths[level] = leaderNodes[level].Source.Count;

        // With no member to visit, nothing else would notice a longer family over this index.
        foreach (var node in nodesByLevel[level])
        {
            if (lengths[level] == 0 && node.IndexLevel == level && node.InputLevel < level)
            {
                CheckLength(node);
            }
        }

        return lengths[level];
    }

    private void Move(int level, int position)
    {
        positions[level] = position;
        deepestSet = level;
        var stale = nodesByLevel[level];
        budget.Spend(2 * stale.Count);
        foreach (var node in stale)
        {
            var value = node.Memo is { } memo ? memo[position] ??= Evaluate(node) : Evaluate(node);
            foreach (var use in node.Uses)
            {
                use.Arguments[use.Index] = value;
            }
        }
    }

    private object Evaluate(Node node)
    {
        if (node.IndexLevel < 0)
        {
            return node.Family.Operation(node.Arguments);
        }

        CheckLength(node);
        return node.Source[positions[node.IndexLevel]];
    }

    private void CheckLength(Node node)
    {
        if (node.Source.Count != lengths[node.IndexLevel])
        {
            throw leaders[node.IndexLevel].Unequal(lengths[node.IndexLevel], node.Source.Count);
        }
    }

    // Operands come before what uses them, and a family that is used twice is worked out once.
    private Node NodeOf(Family family)
    {
        if (nodes.TryGetValue(family, out var node))
        {
            return node;
        }

        Budget.CheckStack();
        budget.Spend(64 + family.Operands.Length);
        var label = (family as Iterator)?.Label;
        nodes[family] = node = new Node(family, leaders.FindIndex(leader => leader.Label == label));
        if (family is Iterator { Variable: { } mine }
            && leaders[node.IndexLevel].Variable is { } other && mine != other)
        {
            Coincidence = $"'{other}' and '{mine}' are variables with the same value, so their families move together";
        }

        for (var i = 0; i < family.Operands.Length; i++)
        {
            if (family.Operands[i] is Family operand)
            {
                var input = NodeOf(operand);
                input.Uses.Add(new Use(node.Arguments, i));
                node.InputLevel = Math.Max(node.InputLevel, input.Level);
            }
        }

        var repeats = node.Level > 0 && family.Leaders.Count == 1 && lengths[node.Level] is >= 0 and <= LongestMemo;
        node.Memo = repeats ? new object?[lengths[node.Level]] : null;
        nodesByLevel[node.Level].Add(node);
        return node;
    }

    /// <summary>A family within the walk. An iterator has the level of its index, and any other family -1.</summary>
    private sealed class Node(Family family, int indexLevel)
    {
        public Family Family => family;

        public int IndexLevel => indexLevel;

        public int InputLevel { get; set; } = -1;

        public int Level => Math.Max(indexLevel, InputLevel);

        public object[] Arguments { get; } = (object[])family.Operands.Clone();

        public Sequence Source => (Sequence)Arguments[0];

        public List<Use> Uses { get; } = [];

        public object?[]? Memo { get; set; }
    }

    private sealed record Use(object[] Arguments, int Index);
}
