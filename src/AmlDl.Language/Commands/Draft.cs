using AmlDl.Core.Embeddings;
using AmlDl.Language.Evaluation;
using AmlDl.Language.Values;

namespace AmlDl.Language.Commands;

/// <summary>The embedding while a program writes it.</summary>
internal sealed class Draft
{
    public const int StepsPerDuple = 4;
    public const string Regions = "an integer from 0 to 2,147,483,647";

    private const int BytesPerDuple = 13;
    private const int SampleSize = 16;
    private const int WorthSampling = 256;

    private readonly EmbeddingBuilder builder;
    private readonly SourceMap map;
    private readonly SourceFiles files;
    private readonly Whereabouts now;
    private readonly Budget budget;
    private List<int>? hypotheses;
    private bool[] isSearched = [];

    public Draft(SourceFiles files, Whereabouts now, Budget budget, DupleOutlet? outlet)
    {
        this.files = files;
        this.now = now;
        this.budget = budget;
        Warnings = new Warnings(files, now);
        builder = new EmbeddingBuilder(budget.Limits, outlet);
        map = new SourceMap(files, builder.Constants, outlet);
        Declarations = new Declarations(builder, first => map.Declare(first, now.Position), budget);
        Buffer = new TermBuffer(Declarations, budget);
    }

    public Declarations Declarations { get; }

    public TermBuffer Buffer { get; }

    /// <summary>The numeric fields, once <c>N</c> has been used.</summary>
    public NumericFields? Fields { get; set; }

    public int Region { get; set; }

    public Warnings Warnings { get; }

    public int PositiveCount => builder.PositiveCount;

    public int NegativeCount => builder.DupleCount - builder.PositiveCount;

    /// <summary>Whether a search has had a constant as its goal or a pick. The last ones may be left off.</summary>
    public bool[] IsSearched => isSearched;

    public static InputException EmptySide(bool isLeft) => new Blame(null, isLeft ? 0 : 1, isLeft ? "left" : "right")
        .For($"the {(isLeft ? "left" : "right")} side is empty; wanted one constant at least");

    public SourceLocation Locate(long position) => files.Locate(position);

    public void NoteSearched(int[] goal, (int Yes, int No)[] pairs)
    {
        SetList.Grow(ref isSearched, Declarations.Table.Count);
        Array.ForEach(goal, constant => isSearched[constant] = true);
        foreach (var (yes, no) in pairs)
        {
            isSearched[yes] = isSearched[no] = true;
        }
    }

    /// <summary>The duples so far, without the order of numeric fields.</summary>
    public Embedding SoFar() => builder.Build(map);

    public Embedding Finish()
    {
        Fields?.ForEachStep((lower, upper, position) =>
        {
            now.Position = position;
            map.Record(builder.DupleCount, now);
            builder.Add(positive: true, [lower], [upper], Region);
        });
        return builder.Finish(map);
    }

    /// <summary>Adds a positive duple that <c>ASSUME</c> has admitted.</summary>
    public void AddHypothesis(Term left, Term right)
    {
        (hypotheses ??= []).Add(builder.DupleCount);
        Add(positive: true, [left, right]);
    }

    public bool IsHypothesis(int duple) => hypotheses?.BinarySearch(duple) >= 0;

    /// <summary>Adds a duple between two sides, or one for each member if a side is a family.</summary>
    public Duples Add(bool positive, object[] sides)
    {
        if (Family.AnyIn(sides))
        {
            return AddFamily(positive, sides[0], sides[1]);
        }

        var split = Gather(sides, 1);
        map.Record(builder.DupleCount, now);
        Commit(positive, split);
        return Duples.One;
    }

    private Duples AddFamily(bool positive, object left, object right)
    {
        // Taking M's operands straight into the duple spares a term for each member.
        static object[] Parts(object side) => side is Family { IsMerge: true } merge ? merge.Operands : [side];
        var leftParts = Parts(left).Length;
        var walk = now.Walk = new FamilyWalk([.. Parts(left), .. Parts(right)], budget);
        if (walk.Coincidence is { } coincidence)
        {
            Warnings.Add(coincidence + "; use numbers or unbound words as indexes");
        }

        var count = Reserve(walk, leftParts);
        if (DupleGrid.Suits(walk, count))
        {
            walk.Seek(0);
            map.Record(builder.DupleCount, now);
            new DupleGrid(walk, leftParts, Buffer, budget).AddTo(builder, count, positive, Region);
        }
        else
        {
            walk.Run(
                () => Commit(positive, Gather(walk.Current, leftParts)),
                () => map.Record(builder.DupleCount, now));
        }

        now.Walk = null;
        return new Duples(count);
    }

    /// <summary>Refuses a family that would pass a limit, and otherwise makes room for it.</summary>
    private long Reserve(FamilyWalk walk, int leftParts)
    {
        var count = (long)Math.Min(walk.Count(budget.Limits.MaxDuples), uint.MaxValue);
        builder.CheckRoom(count, 2 * count);

        // The smallest of a sample stands for them all. The builder still checks each duple as it comes.
        long smallest = walk.IsEven && count >= WorthSampling ? int.MaxValue : 2;
        for (var i = 0; i < SampleSize && smallest > 2; i++)
        {
            walk.Seek((count - 1) * i / (SampleSize - 1));
            var split = Gather(walk.Current, leftParts);
            var size = SetList.SortDistinct(Buffer.Ids[..split]) + SetList.SortDistinct(Buffer.Ids[split..]);
            smallest = Math.Min(smallest, size);
        }

        builder.CheckRoom(count, count * smallest);
        budget.Reserve(builder.HoldsDuples ? (double)count * (BytesPerDuple + (sizeof(int) * smallest)) : 0);
        budget.Foresee((double)count * (StepsPerDuple + (smallest / 4)));

        // A duple asks for room for its repeats too, and that must not make the last one copy everything.
        builder.Reserve(count, (count * smallest) + (count < WorthSampling ? 0 : Math.Max(0, Buffer.Count - smallest)));
        return count;
    }

    /// <summary>Puts both sides into the buffer, and gives the length of the left one.</summary>
    private int Gather(ReadOnlySpan<object> parts, int leftParts)
    {
        Buffer.Clear();
        Buffer.Add(parts[..leftParts]);
        var split = Buffer.Count;
        Buffer.Add(parts[leftParts..]);
        return split > 0 && split < Buffer.Count ? split : throw EmptySide(isLeft: split == 0);
    }

    private void Commit(bool positive, int split)
    {
        budget.Spend(StepsPerDuple);
        builder.Add(positive, Buffer.Ids[..split], Buffer.Ids[split..], Region);
    }
}
