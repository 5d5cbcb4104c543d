using AmlDl.Core.Text;
using AmlDl.Reports.Drawing;
using AmlDl.Reports.Pages;

namespace AmlDl.Reports.Embeddings;

/// <summary>Each conflict that has a proof, as a graph beside the source of its steps.</summary>
internal sealed class ConflictsSection(Page page, Embedding embedding)
{
    private const int MostProofs = 500;
    private const int MostNames = 12;
    private const int OpenAtFirst = 3;
    private const double GraphRoom = 440;

    public void Add(IReadOnlyList<Conflict> conflicts)
    {
        var proved = conflicts.Where(conflict => conflict.Because is not null).Take(MostProofs).ToList();
        var which = proved.Count < MostProofs ? "the first. --explain N gives more" : "the first";
        page.Add("conflicts", "Conflicts", $"""
            <p class="lead">Each proof starts from the right side of a negative duple, and positive duples bring more
            constants until its left side is there. Drop any one step and that proof falls.</p>
            {Markup.Each(proved.Index(), each => Show(each.Item.Duple, each.Item.Because!, each.Index < OpenAtFirst))}
            {page.LeaveOut(proved.Count, conflicts.Count, "proofs", which)}
            <p><button type="button" data-sign="conflict">List the conflicts among the duples</button></p>
            """);
    }

    private Markup Show(int negative, IReadOnlyList<int> steps, bool isOpen)
    {
        var graph = ProofGraph.Of(embedding, negative, steps);
        var outcome = steps.Count == 0 ? "its right side holds its left" : Phrase.Count(steps.Count, "step");
        return $"""
            <details class="card conflict" {(isOpen ? "open" : "")}>
            <summary>{Duple(negative)} <span class="place">duple {negative} · {outcome}</span></summary>
            <div class="proof">
            {GraphPicture.Draw(graph, $"Proof against duple {negative}, whose steps follow", GraphRoom)}
            <ol class="steps">{Markup.Each(steps.Index(), step => Step(negative, step.Item, step.Index, steps.Count))}
            {Line(negative, negative, "✕", "bad")}</ol>
            </div></details>
            """;
    }

    private Markup Step(int negative, int duple, int index, int count)
    {
        if (!ProofGraph.IsFolded(index, count))
        {
            return Line(negative, duple, Phrase.Number(index + 1), "");
        }

        const string Omission = "A long proof shows only its ends; 'amldl check' gives every step.";
        return index == ProofGraph.StepsAtEachEnd
            ? (Markup)$"""<li class="fold">{page.LeaveOut(Omission)}</li>"""
            : Markup.Empty;
    }

    private Markup Line(int negative, int duple, string mark, string style)
    {
        var source = embedding.OriginOf(duple) is var (place, values)
            ? Parts.Source(place, values)
            : $"""<div class="source"><span class="place">duple {duple}</span></div>""";
        return $"""
            <li class="{style}" data-key="{ProofGraph.KeyOf(negative, duple)}" tabindex="0">
            <span class="mark">{mark}</span><div>{Duple(duple)}</div>{source}</li>
            """;
    }

    private Markup Duple(int duple) => $"""
        {Term(embedding.Left(duple))}<span class="sign">{(embedding.IsPositive(duple) ? "≤" : "≰")}</span>
        {Term(embedding.Right(duple))}
        """;

    private Markup Term(ReadOnlySpan<int> term)
    {
        var names = Parts.Names(term[..Math.Min(term.Length, MostNames)].ToArray().Select(embedding.NameOf));
        return $"{names}{Markup.If(term.Length > MostNames, $"<small>and {term.Length - MostNames:N0} more</small> ")}";
    }
}
