using AmlDl.Core.Closure;
using AmlDl.Language.Values;

namespace AmlDl.Language.Commands;

/// <summary>The commands that ask about the embedding so far. Only <c>ASSUME</c> adds to it.</summary>
internal sealed class Queries(Draft draft, Budget budget)
{
    // For each duple of the copy below, its position among those stated; or the complement of the place of its N.
    private readonly List<long> sources = [];
    private SetCloser? closer;
    private HypothesisJudge? judge;

    // The order of numeric fields joins the embedding last, yet holds from the start. So once N is used, questions go
    // to a copy that has it.
    private EmbeddingBuilder? ordered;
    private int copied;

    public bool Ask(object left, object right)
    {
        var entailed = Closer().Entails(TermOf(left, "left side"), TermOf(right, "right side"));
        budget.Spend(32 + (4L * closer!.Fired.Count));
        return entailed;
    }

    /// <summary>States <c>left ≤ right</c> if the embedding stays consistent, and says whether it did.</summary>
    public bool Assume(object left, object right)
    {
        var (lower, upper) = (TermOf(left, "left side"), TermOf(right, "right side"));
        budget.Spend(32);
        judge ??= new HypothesisJudge(budget.Spend);
        if (!judge.Admits(Current(), lower, upper))
        {
            return false;
        }

        draft.AddHypothesis(new Term(draft.Declarations.Table, lower), new Term(draft.Declarations.Table, upper));
        return true;
    }

    public Vector Closure(object term)
    {
        var closure = Closer().Close(TermOf(term, "term"));
        budget.Items(closure.Length);
        budget.Spend(32 + (4L * closure.Length));
        return new Vector(draft.Declarations.Table, closure);
    }

    /// <summary>The statement behind a duple of <see cref="Current"/>, given the duples that were stated.</summary>
    public SourceLocation? PlaceOf(int duple, Embedding stated) => SourceOf(duple) is var source and >= 0
        ? stated.SourceMap!.LocationOf((int)source)
        : draft.Locate(~SourceOf(duple));

    /// <inheritdoc cref="PlaceOf"/>
    public DupleOrigin OriginOf(int duple, Embedding stated) => SourceOf(duple) is var source and >= 0
        ? stated.OriginOf((int)source)!
        : new DupleOrigin(draft.Locate(~SourceOf(duple)));

    public int[] TermOf(object descriptor, string role) => draft.Buffer.Merge(descriptor).Ids is { Length: > 0 } ids
        ? ids
        : throw new Blame(descriptor).For($"the {role} is empty; wanted one constant at least");

    /// <summary>The embedding that questions go to.</summary>
    public Embedding Current()
    {
        var embedding = draft.SoFar();
        return draft.Fields is null ? embedding : WithOrder(embedding, draft.Fields);
    }

    private SetCloser Closer()
    {
        // A closure can visit far more duples than it fires and pays for.
        budget.Cancellation.ThrowIfCancellationRequested();
        var embedding = Current();
        closer ??= new SetCloser(embedding);
        closer.Update(embedding);
        return closer;
    }

    // The copy starts with the same duples as the closer has seen, so the closer can carry on with it.
    private Embedding WithOrder(Embedding embedding, NumericFields fields)
    {
        var copy = ordered ??= new EmbeddingBuilder(budget.Limits);
        if (copy.Constants.Count < embedding.ConstantCount)
        {
            var known = copy.Constants.Count;
            copy.TryAddVector(Printer.Digits(known), embedding.ConstantCount - known, out _);
        }

        for (; copied < embedding.DupleCount; copied++)
        {
            copy.Add(embedding.IsPositive(copied), embedding.Left(copied), embedding.Right(copied));
            sources.Add(copied);
        }

        fields.ForEachNewStep((lower, upper, position) =>
        {
            copy.Add(positive: true, [lower], [upper]);
            sources.Add(~position);
        });
        return copy.Build();
    }

    private long SourceOf(int duple) => ordered is null ? duple : sources[duple];
}
