namespace AmlDl.Learning.Exports;

/// <summary>SQL that SQLite and PostgreSQL read alike. A user's text gets into it through here alone.</summary>
internal static class SqlText
{
    // SQLite refuses an expression that is over 1,000 operators deep, and a chain counts as that deep.
    private const int LongestChain = 60;

    public static string Name(string name) => Quoted(name, "\"");

    public static string Literal(string text) => Quoted(text, "'");

    public static string Literals(IEnumerable<string> texts) => string.Join(", ", texts.Select(Literal));

    /// <summary>Terms with an operator between them. A long chain is bracketed in groups.</summary>
    public static string Chain(string between, IReadOnlyList<string> terms) => terms.Count <= LongestChain
        ? string.Join(between, terms)
        : Chain(between, [.. terms.Chunk(LongestChain).Select(group => $"({string.Join(between, group)})")]);

    private static string Quoted(string text, string quote) => text.Contains('\0', StringComparison.Ordinal)
        ? throw new InputException($"the model cannot be exported to SQL: '{text}' has a null character")
        : quote + text.Replace(quote, quote + quote, StringComparison.Ordinal) + quote;
}
