using AmlDl.Language.Values;

namespace AmlDl.Language.Commands;

/// <summary>
/// The attributes that Open-AML-Engine's files read on descriptors and duples, and the one they set; and those of the
/// reasons that <c>WHY</c> gives.
/// </summary>
internal sealed class Attributes(Draft draft, Budget budget)
{
    /// <summary>An attribute's value, or null if no value has an attribute of that name.</summary>
    public object? Find(object owner, string name) => OwnersOf(name) is { } wanted
        ? Read(Value.Meaning(owner), name) ?? throw Value.Mismatch(owner, $"{wanted} before '.{name}'")
        : null;

    public void Set(object owner, string name, object? value)
    {
        if (Value.Meaning(owner) is not EmbeddingHandle || name != "REGION" || value is null)
        {
            var cure = name == "treatAsHypothesis"
                ? "ASSUME(left, right) states a hypothesis"
                : "only the REGION of a Descriptor() can be set";
            throw new InputException($"'.{name}' of {Value.Describe(Value.Meaning(owner))} cannot be changed; {cure}");
        }

        draft.Region = Value.IsInteger(value, out var region) && region is >= 0 and <= int.MaxValue
            ? (int)region
            : throw Value.Mismatch(value, Draft.Regions);
    }

    private static string? OwnersOf(string name) => name switch
    {
        "v" or "r" => "a vector",
        "s" => "a constant, a term or a vector",
        "const" => "a constant",
        "key" => "a constant or a named vector",
        "rl_L" or "rl_H" or "region" or "treatAsHypothesis" => "a component of F('inclusions') or F('exclusions')",
        "file" or "line" or "source" or "text" or "loops" => "a reason from WHY",
        "REGION" => "a Descriptor()",
        _ => null,
    };

    private object? Read(object owner, string name) => (owner, name) switch
    {
        (Vector or Ledger, "v" or "r") => owner,
        (Constant or Term or Vector or Ledger, "s") => NumbersIn(owner),
        (Constant constant, "const") => Value.Of(constant.Id),
        (Constant constant, "key") => constant.Name,
        (Vector vector, "key") => vector.Name,
        (StatedDuple duple, "rl_L") => TermOf(draft.SoFar().Left(duple.Position)),
        (StatedDuple duple, "rl_H") => TermOf(draft.SoFar().Right(duple.Position)),
        (StatedDuple duple, "region") => Value.Of(draft.SoFar().RegionOf(duple.Position)),
        (StatedDuple duple, "treatAsHypothesis") => Value.Of(draft.IsHypothesis(duple.Position)),
        (StatedReason reason, "file") => reason.Origin.Location.File,
        (StatedReason reason, "line") => Value.Of(reason.Origin.Location.Line),
        (StatedReason reason, "source") => reason.Origin.Location.LineText?.Trim() ?? "",
        (StatedReason reason, "text") => reason.Text,
        (StatedReason reason, "loops") => reason.Origin.Values,
        (EmbeddingHandle, "REGION") => Value.Of(draft.Region),
        _ => null,
    };

    private Term TermOf(ReadOnlySpan<int> side)
    {
        budget.Scan(side.Length);
        return new Term(draft.Declarations.Table, side.ToArray());
    }

    private Dict NumbersIn(object descriptor)
    {
        var numbers = new Dict(budget, isSet: true);
        foreach (var id in draft.Buffer.Merge(descriptor).Ids)
        {
            numbers.Set(Value.Of(id), Value.None);
        }

        return numbers;
    }
}
