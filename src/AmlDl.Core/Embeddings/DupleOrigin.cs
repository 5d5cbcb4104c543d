namespace AmlDl;

/// <summary>The statement that made a duple.</summary>
/// <param name="Location">Where the statement stands. Duples of one statement have equal locations.</param>
/// <param name="Values">The loop and iterator values at the time, as in <c>k = 2, i = 0</c>; or empty.</param>
public sealed record DupleOrigin(SourceLocation Location, string Values = "");
