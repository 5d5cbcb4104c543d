namespace AmlDl.Core.Embeddings;

/// <summary>
/// Leads from an embedding back to the text that made it. Each front end stores this in its own compact way, and is
/// asked only about the few duples and constants that are shown.
/// </summary>
internal interface ISourceMap
{
    DupleOrigin? OriginOf(int duple);

    SourceLocation? DeclarationOf(int constant);
}
