using AmlDl.Core.Text;

namespace AmlDl.Core.Embeddings;

/// <summary>Finds constants that no duple uses, which often means a misspelt name or a loop that ends early.</summary>
internal static class UnusedConstants
{
    private const int MostWarnings = 10;
    private const int MostNames = 5;

    /// <summary>A warning for each place that declares some. The last one takes all that are left.</summary>
    public static IEnumerable<Diagnostic> Warnings(
        Embedding embedding, string fileName, DupleOutlet? outlet = null, bool[]? isSearched = null)
    {
        var isUsed = outlet?.IsUsed.ToArray() ?? [];
        SetList.Grow(ref isUsed, embedding.Constants.Count);
        for (var duple = 0; duple < embedding.DupleCount; duple++)
        {
            Mark(embedding, duple, ref isUsed);
        }

        for (var constant = 0; constant < Math.Min(isSearched?.Length ?? 0, isUsed.Length); constant++)
        {
            isUsed[constant] |= isSearched![constant];
        }

        var groups = new List<Group>();
        foreach (var declaration in embedding.Constants.Declarations)
        {
            var flags = isUsed.AsSpan(declaration.First, declaration.Length);
            if (!flags.Contains(false))
            {
                continue;
            }

            var place = groups.Count < MostWarnings ? embedding.SourceMap?.DeclarationOf(declaration.First) : null;
            place ??= new SourceLocation(fileName);
            if (groups.Find(known => known.Place == place) is not { } group)
            {
                groups.Add(group = new Group(place));
            }

            for (var i = 0; i < flags.Length; i++)
            {
                if (!flags[i] && ++group.Count <= MostNames)
                {
                    group.Names.Add(declaration.NameOf(declaration.First + i));
                }
            }
        }

        return groups.ConvertAll(group => group.ToWarning());
    }

    /// <summary>Marks the constants of a duple, which a document may name before it declares them.</summary>
    public static void Mark(Embedding embedding, int duple, ref bool[] isUsed)
    {
        var left = embedding.Left(duple);
        var right = embedding.Right(duple);
        SetList.Grow(ref isUsed, Math.Max(left[^1], right[^1]) + 1L);
        foreach (var constant in left)
        {
            isUsed[constant] = true;
        }

        foreach (var constant in right)
        {
            isUsed[constant] = true;
        }
    }

    private sealed class Group(SourceLocation place)
    {
        public SourceLocation Place => place;

        public List<string> Names { get; } = [];

        public int Count { get; set; }

        public Diagnostic ToWarning() => Diagnostic.Warning(
            $"no duple uses the {(Count == 1 ? "constant" : "constants")} {Phrase.List(Names, Count, MostNames)}",
            place);
    }
}
