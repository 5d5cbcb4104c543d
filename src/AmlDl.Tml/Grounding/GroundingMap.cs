using AmlDl.Core.Embeddings;
using AmlDl.Tml.Storage;
using AmlDl.Tml.Syntax;

namespace AmlDl.Tml.Grounding;

/// <summary>Leads from a duple to its fact, or to its rule and the values of that rule's variables.</summary>
internal sealed class GroundingMap(ValueTable values, DupleOutlet? outlet) : ISourceMap
{
    // The duples of one table of facts or one rule stand together, so each run needs one entry.
    private readonly List<int> runStarts = [];
    private readonly List<Func<int, DupleOrigin>> runs = [];
    private readonly List<int> firstDuples = [];

    // The values of the variables, for one instance after another.
    private readonly ByteLog instances = new(outlet);

    public void StartFacts(int firstDuple, FactTable table) =>
        StartRun(firstDuple, table.Count, row => new DupleOrigin(table.LocationOf(row)));

    public void StartRule(int firstDuple, Rule rule, string[] variables, int count)
    {
        var first = instances.Length / sizeof(int);
        StartRun(firstDuple, count, row => new DupleOrigin(rule.Location, Bindings(row)));

        string Bindings(long row)
        {
            int[] ids = [.. variables.Select((_, i) => instances.WordAt(first + (row * variables.Length) + i))];
            return string.Join(", ", variables.Zip(values.ValuesOf(ids), (name, value) => $"{name} = {value}"));
        }
    }

    /// <summary>Notes the next instance of the rule that was started last.</summary>
    public void AddInstance(ReadOnlySpan<int> instance) => instances.WriteWords(instance);

    /// <summary>Notes the duple in which the next fact's constant first stands.</summary>
    public void AddConstant(int duple) => firstDuples.Add(duple);

    public DupleOrigin OriginOf(int duple)
    {
        var found = runStarts.BinarySearch(duple);
        var run = found >= 0 ? found : ~found - 1;
        return runs[run](duple - runStarts[run]);
    }

    // Constant 0 is the root, which no statement declares.
    public SourceLocation? DeclarationOf(int constant) =>
        constant == 0 ? null : OriginOf(firstDuples[constant - 1]).Location;

    private void StartRun(int firstDuple, int count, Func<int, DupleOrigin> originAt)
    {
        if (count > 0)
        {
            runStarts.Add(firstDuple);
            runs.Add(originAt);
        }
    }
}
