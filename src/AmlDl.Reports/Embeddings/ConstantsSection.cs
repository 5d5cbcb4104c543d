using AmlDl.Core.Embeddings;
using AmlDl.Core.Text;
using AmlDl.Reports.Pages;

namespace AmlDl.Reports.Embeddings;

/// <summary>A row for each vector, and then the single constants. Each name searches the page's list.</summary>
internal static class ConstantsSection
{
    private const int MostVectors = 200;
    private const int MostSingles = 300;
    private const int OpenSingles = 40;

    /// <summary>Adds one to the uses of each constant in the set.</summary>
    public static void Count(ReadOnlySpan<int> set, int[] uses)
    {
        foreach (var constant in set)
        {
            uses[constant]++;
        }
    }

    public static void Add(Page page, ConstantTable constants, int[] uses, ISourceMap? sources, string things)
    {
        var (vectors, singles) = Sort(constants, uses);
        var body = Markup.If(
            uses.Length > 0,
            $"""<p class="lead">Choose a name to find its {things}. The counts are of its uses in all {things}.</p>""");
        if (vectors.Count > 0)
        {
            body.Add(Table(vectors.Take(MostVectors), sources));
            body.Add(page.LeaveOut(MostVectors, vectors.Count, "vectors", "the first"));
        }

        if (singles.Count > 0)
        {
            var folded = singles.Take(OpenSingles..MostSingles).ToList();
            body.Add($"<h3>{Phrase.Count(singles.Count, "single constant")}</h3>{Chips(singles.Take(OpenSingles))}");
            body.Add(Markup.If(
                folded.Count > 0, $"<details><summary>The next {folded.Count}</summary>{Chips(folded)}</details>"));
            body.Add(page.LeaveOut(MostSingles, singles.Count, "single constants", "the first"));
        }

        page.Add("constants", "Constants", uses.Length > 0 ? body : $"<p>There are none.</p>");

        Markup Chips(IEnumerable<int> ids) => $"""
            <ul class="chips">
            {Markup.Each(ids, id => $"<li>{Button(constants[id], $" <small>×{uses[id]:N0}</small>")}</li>")}</ul>
            """;
    }

    private static Markup Table(IEnumerable<Vector> vectors, ISourceMap? sources)
    {
        string[] headings = ["Vector", "#Constants", "#Unused", "#Uses", "Declared"];
        var rows = Markup.Each(vectors, vector => $"""
            <tr><th scope="row">{Button(vector.Name, Markup.Empty)}</th>{Parts.NumberCell(vector.Length)}
            {Parts.NumberCell(vector.Unused)}{Parts.NumberCell(vector.Uses)}
            {Markup.If(sources is not null, Parts.PlaceCell(sources?.DeclarationOf(vector.First)))}</tr>
            """);
        return Parts.Table("Vectors", sources is null ? headings[..^1] : headings, rows);
    }

    private static Markup Button(string name, Markup after) => $"""
        <button type="button" class="name" data-find="{Parts.Cut(name)}"><bdi>{Parts.Cut(name)}</bdi>{after}</button>
        """;

    // A duples document declares no vectors, so components are also known by their names.
    private static (List<Vector> Vectors, List<int> Singles) Sort(ConstantTable constants, int[] uses)
    {
        var vectors = new OrderedDictionary<string, Vector>(StringComparer.Ordinal);
        var singles = new List<int>();
        foreach (var declared in constants.Declarations.TakeWhile(declared => declared.First < uses.Length))
        {
            var name = declared.Name;
            if (!declared.IsVector && !ConstantTable.IsComponentName(declared.Name, out name, out _))
            {
                singles.Add(declared.First);
                continue;
            }

            if (!vectors.TryGetValue(name, out var vector))
            {
                vectors.Add(name, vector = new Vector(name, declared.First));
            }

            foreach (var count in uses.AsSpan(declared.First, declared.Length))
            {
                vector.Length++;
                vector.Unused += count == 0 ? 1 : 0;
                vector.Uses += count;
            }
        }

        return ([.. vectors.Values], singles);
    }

    private sealed record Vector(string Name, int First)
    {
        public int Length { get; set; }

        public int Unused { get; set; }

        public long Uses { get; set; }
    }
}
