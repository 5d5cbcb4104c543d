namespace AmlDl.LangX.Reduction;

/// <summary>
/// A step that the reducer took: the kinds that it combined, what came of them, and where they stood.
/// </summary>
internal readonly record struct Step(
    TermKind Left, TermKind Right, TermKind Result, int LeftPosition, int RightPosition)
{
    public override string ToString() =>
        Right == TermKind.Nothing ? $"{Left.Name} -> {Result.Name}" : $"{Left.Name} {Right.Name} -> {Result.Name}";
}
