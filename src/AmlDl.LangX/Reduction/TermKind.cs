namespace AmlDl.LangX.Reduction;

/// <summary>
/// The part of an internal term by which rules are chosen. It is a small number, to index their table.
/// </summary>
internal readonly record struct TermKind
{
    private static readonly List<string> Names = ["nothing", "token"];

    /// <summary>Makes a kind that differs from all others. Kinds last as long as the process.</summary>
    public TermKind(string name)
    {
        lock (Names)
        {
            Id = Names.Count;
            Names.Add(name);
        }
    }

    /// <summary>
    /// The empty string: the right side of a rule on one term, or the result of a rule that has none.
    /// </summary>
    public static TermKind Nothing => default;

    /// <summary>As the right side of a rule, the next token before the state has given it a meaning.</summary>
    public static TermKind Printable => new() { Id = 1 };

    public int Id { get; private init; }

    public string Name
    {
        get
        {
            lock (Names)
            {
                return Names[Id];
            }
        }
    }
}
