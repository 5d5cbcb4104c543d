using AmlDl.Learning;
using AmlDl.Reports.Pages;

namespace AmlDl.Reports.Classifiers;

/// <summary>What was proved of a model, and the rows on which a claim fails.</summary>
internal sealed class VerdictsSection(Page page)
{
    private const int MostCells = 60;

    public Markup Show(IReadOnlyList<ClaimResult> results) => $"""
        <p class="lead">A claim that holds is proved of every row: all numbers, the known categories, and missing cells
        in the columns that had some in training.</p>
        {Markup.Each(results, Card)}
        """;

    private static Markup Text(string text) => $"<bdi>{Parts.Cut(text, 5 * Parts.LongestText)}</bdi>";

    private Markup Card(ClaimResult result)
    {
        var style = result.Verdict switch { ClaimVerdict.Holds => "good", ClaimVerdict.Fails => "bad", _ => "" };
        return $"""
            <article class="card"><h3><span class="tag {style}">{result.Word}</span> {Text(result.Claim)}</h3>
            {(result.Witness is [] ? Markup.Empty : Witness(result.Witness))}
            {Markup.Each(result.Notes, note => $"""<p class="place">{note}</p>""")}</article>
            """;
    }

    /// <summary>The rows side by side. The column in which two differ comes first.</summary>
    private Markup Witness(IReadOnlyList<WitnessRow> rows)
    {
        var columns = rows[0].Cells.Keys.OrderBy(name => Equals(rows[0].Cells[name], rows[^1].Cells[name])).ToList();
        Markup Line(Markup heading, Func<WitnessRow, string?> cell) => $"""
            <tr><th scope="row">{heading}</th>
            {Markup.Each(rows, row => $"<td>{Text(cell(row) ?? "missing")}</td>")}</tr>
            """;
        Markup Cells(string column) => Line(Parts.Name(column), row => WitnessText.TextOf(row.Cells[column]));
        var lines = Line($"<strong>prediction</strong>", WitnessText.OutcomeOf);
        lines.Add(Markup.Each(columns.Take(MostCells), Cells));
        string[] headings = rows.Count == 1 ? ["Column", "Witness"] : ["Column", "One row", "The other"];
        return $"""
            {Parts.Table("Witness", headings, lines)}
            {page.LeaveOut(MostCells, columns.Count, "cells of a witness", "the first")}
            """;
    }
}
