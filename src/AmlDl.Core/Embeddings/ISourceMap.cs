namespace AmlDl.Core.Embeddings;

/// <summary>
/// Leads from an embedding back to the text that made it. Each front end stores this in its own compact way, and is
/// asked for details only about the few duples and constants that are shown.
/// </summary>
internal interface ISourceMap
{
    DupleOrigin? OriginOf(int duple);

    /// <summary>The place alone, which a report asks of every duple.</summary>
    SourceLocation? LocationOf(int duple) => OriginOf(duple)?.Location;

    SourceLocation? DeclarationOf(int constant);
}
