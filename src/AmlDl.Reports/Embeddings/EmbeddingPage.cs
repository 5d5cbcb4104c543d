using AmlDl.Core.Text;
using AmlDl.Reports.Models;
using AmlDl.Reports.Pages;

namespace AmlDl.Reports.Embeddings;

/// <summary>The page of an embedding and its check.</summary>
internal static class EmbeddingPage
{
    private const int MostLines = 100;

    public static Page Of(
        string file,
        Embedding embedding,
        CheckResult check,
        int mostListed = SearchList.UsualLength,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        var page = new Page(file, "embedding")
        {
            Verdict = check.IsConsistent
                ? "consistent"
                : $"inconsistent: {Phrase.Count(check.Conflicts.Count, "conflict")}",
            Tone = check.IsConsistent ? Tone.Good : Tone.Bad,
            Facts =
            [
                new("Constants", embedding.ConstantCount),
                new("Positive duples", embedding.PositiveCount),
                new("Negative duples", embedding.NegativeCount),
                new("Conflicts", check.Conflicts.Count),
            ],
        };
        if (!check.IsConsistent)
        {
            new ConflictsSection(page, embedding).Add(check.Conflicts);
        }

        var subject = check.IsConsistent ? "the freest model" : "the freest model of the positive duples";
        HasseSection.Add(page, subject, embedding.Constants, embedding.ConstantCount, () => SmallOrder.Of(embedding));
        ConstantsSection.Add(page, embedding.Constants, Uses(embedding), embedding.SourceMap, "duples");

        var conflicts = check.Conflicts.Select(conflict => conflict.Duple).ToHashSet();
        var survey = new Survey(embedding, conflicts, Math.Max(Survey.UsualMost, mostListed), progress, cancellation);
        if (survey.Lines.Count > 0)
        {
            AddLines(page, survey, embedding.DupleCount);
        }

        new DuplesSection(embedding, check, conflicts, survey).AddTo(page, mostListed);
        return page;
    }

    private static int[] Uses(Embedding embedding)
    {
        var uses = new int[embedding.ConstantCount];
        for (var duple = 0; duple < embedding.DupleCount; duple++)
        {
            ConstantsSection.Count(embedding.Left(duple), uses);
            ConstantsSection.Count(embedding.Right(duple), uses);
        }

        return uses;
    }

    private static void AddLines(Page page, Survey survey, int dupleCount)
    {
        var shown = survey.Lines
            .OrderByDescending(line => (line.Conflicts, line.Positive + line.Negative))
            .Take(MostLines)
            .OrderBy(line => line.Place.File, StringComparer.Ordinal)
            .ThenBy(line => line.Place.Line);
        var rows = Markup.Each(shown, line => $"""
            <tr class="{(line.Conflicts > 0 ? "bad" : "")}"><th scope="row">
            <button type="button" class="link" data-line="{Parts.Place(line.Place)}">{Parts.Place(line.Place)}</button>
            </th><td><code>{Parts.LineText(line.Place)}</code></td>
            {Parts.NumberCell(line.Positive)}{Parts.NumberCell(line.Negative)}{Parts.NumberCell(line.Conflicts)}</tr>
            """);
        var partly = survey.Count == dupleCount
            ? Markup.Empty
            : page.LeaveOut(
                $"The counts by source line are of {Phrase.Number(survey.Count)} duples, "
                + $"evenly spread among the {Phrase.Number(dupleCount)}.");
        page.Add("lines", "Source lines", $"""
            <p class="lead">The lines that made duples. Choose one to list them.</p>{partly}
            {Parts.Table("Source lines", ["Line", "Statement", "#Positive", "#Negative", "#Conflicts"], rows)}
            {page.LeaveOut(MostLines, survey.Lines.Count, "source lines", "those with the most conflicts and duples")}
            """);
    }
}
