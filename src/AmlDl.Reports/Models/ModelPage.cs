using System.Text.Json;
using AmlDl.Core.Models;
using AmlDl.Core.Text;
using AmlDl.Reports.Embeddings;
using AmlDl.Reports.Pages;

namespace AmlDl.Reports.Models;

/// <summary>The page of the atoms of an embedding's model.</summary>
internal static class ModelPage
{
    public static Page Of(string file, Model model, int mostListed = SearchList.UsualLength)
    {
        var sizes = new int[model.AtomCount];
        var uses = new int[model.ConstantCount];
        for (var atom = 0; atom < sizes.Length; atom++)
        {
            sizes[atom] = model.Atom(atom).Length;
            ConstantsSection.Count(model.Atom(atom), uses);
        }

        var page = new Page(file, "model")
        {
            Verdict = $"{Phrase.Count(model.AtomCount, "atom")} over {Phrase.Count(model.ConstantCount, "constant")}",
            Facts =
            [
                new("Atoms", model.AtomCount),
                new("Constants", model.ConstantCount),
                new("Smallest atom", sizes.DefaultIfEmpty().Min()),
                new("Largest atom", sizes.DefaultIfEmpty().Max()),
            ],
        };
        HasseSection.Add(page, "the model", model.Constants, model.ConstantCount, () => SmallOrder.Of(model));
        if (sizes.Length > 0)
        {
            page.Add("sizes", "Sizes of atoms", Histogram(sizes));
        }

        ConstantsSection.Add(page, model.Constants, uses, sources: null, "atoms");
        AddAtoms(page, model, sizes, mostListed);
        return page;
    }

    private static Markup Histogram(int[] sizes)
    {
        var bins = SizeHistogram.Of(sizes);
        double most = bins.Max(bin => bin.Count);
        var rows = Markup.Each(bins, bin => $"""
            <tr><th scope="row">{bin.Label}</th>
            {Parts.NumberCell(bin.Count)}<td class="half">{Parts.Bar(bin.Count / most)}</td></tr>
            """);
        return Parts.Table("Sizes of atoms", ["Constants", "#Atoms", "Relative number"], rows);
    }

    private static void AddAtoms(Page page, Model model, int[] sizes, int mostListed)
    {
        int[] bySize = [.. Enumerable.Range(0, sizes.Length).OrderBy(atom => sizes[atom])];
        var listed = SearchList.Choose(
            mostListed, most => [.. bySize.Take(most)], atom => SearchList.Kept(model.Atom(atom)));
        page.Listing = ("atoms.js", json => WriteAtoms(json, model, listed));
        page.Add("atoms", "Atoms", $"""
            <p class="lead">An atom is a set of constants, and lies below every term that holds one of them. The
            smallest come first.</p>
            {page.LeaveOut(listed.Length, sizes.Length, "atoms", "the smallest. --list all gives every one")}
            {SearchList.NoteLongSets(page, listed.Count(atom => sizes[atom] > SearchList.LongestSet), "atom")}
            {SearchList.Frame("atoms", Markup.Empty, ["#Atom", "#Size", "Constants"])}
            """);
    }

    private static void WriteAtoms(Utf8JsonWriter json, Model model, int[] listed)
    {
        var list = new SearchList(model.Constants);
        json.WriteNumber("total", model.AtomCount);
        json.WriteStartArray("atoms");
        foreach (var atom in listed)
        {
            json.WriteStartArray();
            json.WriteNumberValue(atom);
            list.WriteSet(json, model.Atom(atom));
            json.WriteEndArray();
        }

        json.WriteEndArray();
        list.WriteNames(json);
    }
}
