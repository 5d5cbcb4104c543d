using AmlDl.Core.Text;
using AmlDl.Learning;
using AmlDl.Reports.Pages;

namespace AmlDl.Reports.Classifiers;

/// <summary>The page of a learned model: how it learned, where it errs, and what it goes by.</summary>
internal static class ClassifierPage
{
    private const int MostColumns = 20;
    private const int MostAtoms = 30;

    public static Page Of(string file, Classifier classifier, IReadOnlyList<ClaimResult>? verdicts = null)
    {
        var outline = new ClassifierOutline(classifier);
        var (record, isRegression) = (classifier.Record, classifier.Task == LearnTask.Regression);
        var evaluation = record.Evaluation is { RowCount: > 0 } ? record.Evaluation : null;
        var score = evaluation is null ? ""
            : isRegression ? $", with R² {Axes.Decimals("").Format(evaluation.RSquared)} on {record.EvaluatedOn}"
            : $", right on {Phrase.Percent(evaluation.Accuracy)} of {record.EvaluatedOn}";
        var page = new Page(file, isRegression ? "regression" : "classifier")
        {
            Verdict = $"predicts {Parts.Cut(classifier.Target)}{score}",
            Facts =
            [
                .. isRegression ? [] : new Fact[] { new("Classes", classifier.Classes.Count) },
                new("Columns", outline.Columns.Count),
                new("Training rows", record.Rows),
                new("Rounds", record.Rounds),
                new("Atoms", classifier.AtomCount),
            ],
        };
        if (verdicts is [_, ..])
        {
            page.Add("verdicts", "Verdicts", new VerdictsSection(page).Show(verdicts));
        }

        var card = ScoreCard.Of(classifier);
        if (card is not null)
        {
            page.Add("card", "Score card", Card(card));
        }

        page.Add("curve", "Learning curve", CurveSection.Show(page, classifier));
        AddScores(page, classifier, evaluation);
        if (!isRegression && PixelGrid.Of(outline) is { } grid)
        {
            page.Add("pictures", "Atoms as pictures", new AtomPictures(outline, grid).Show(page));
        }

        page.Add("columns", "Columns that matter", Columns(page, outline));
        if (outline.Image is null)
        {
            page.Add("effects", "Effects", new EffectsSection(classifier, outline).Show(page));
        }

        if (card is null)
        {
            page.Add("atoms", "Top atoms", Atoms(page, classifier, outline));
        }

        return page;
    }

    private static void AddScores(Page page, Classifier classifier, Evaluation? evaluation)
    {
        Markup none = $"""
            <p class="lead">The model holds no scores. Train with <code>--test DATA</code> to get them.</p>
            """;
        if (classifier.Task == LearnTask.Classification)
        {
            var rows = classifier.Record.EvaluatedOn;
            var matrix = evaluation is null ? none : ConfusionTable.Show(page, evaluation, rows);
            page.Add("confusion", "Confusion matrix", matrix);
        }

        var calibration = evaluation is null ? none : CalibrationSection.Show(classifier, evaluation);
        page.Add("calibration", "Calibration", calibration);
    }

    private static Markup Card(ScoreCard card)
    {
        var largest = card.Rules.Select(rule => Math.Abs(rule.Points)).Append(double.Epsilon).Max();
        static Markup Owner(string? name) => Markup.If(name is not null, $"{Strong(name ?? "")} ");
        var rows = Markup.Each(card.Bases, start => $"""
            <tr><td class="sentence">{Owner(start.Class)}base points</td>{Parts.NumberCell(card.Show(start.Points))}
            <td></td><td></td></tr>
            {Markup.Each(card.Rules.Where(rule => rule.Class == start.Class), rule => $"""
                <tr><td class="sentence">{Owner(rule.Class)}{Premise(rule.Atom)}</td>
                {Parts.NumberCell(card.Show(rule.Points))}<td>{Parts.SignedBar(rule.Points / largest)}</td>
                {Parts.NumberCell(rule.Rows)}</tr>
                """)}
            """);
        return $"""
            <p class="lead">This is the whole model. Add the points of each rule that a row meets to the base points:
            <bdi>{Parts.Cut(card.Reading, 3 * Parts.LongestText)}</bdi>.</p>
            {Parts.Table("Score card", ["Rule", "#Points", "Size", "#Rows"], rows)}
            """;
    }

    private static Markup Columns(Page page, ClassifierOutline outline)
    {
        var used = outline.RankedColumns();
        var rows = Markup.Each(used.Take(MostColumns), column => $"""
            <tr><th scope="row">{Parts.Name(outline.Columns[column.Column].Name)}</th>
            {Parts.NumberCell(Phrase.Percent(column.Share))}
            <td class="half">{Parts.Bar(column.Share / used[0].Share)}</td></tr>
            """);
        return $"""
            <p class="lead">Each column's share of the fall in training loss. The atoms use {used.Count:N0} of
            {Phrase.Count(outline.Columns.Count, "column")}.</p>
            {Parts.Table("Columns that matter", ["Column", "#Share", "Relative size"], rows)}
            {page.LeaveOut(MostColumns, used.Count, "used columns", "those with the largest shares")}
            """;
    }

    private static Markup Atoms(Page page, Classifier classifier, ClassifierOutline outline)
    {
        var atoms = outline.StrongestAtoms(MostAtoms).OrderBy(atom => atom.Class).ToList();
        var strongest = atoms.Select(atom => (double)atom.Strength).Append(double.Epsilon).Max();
        var rows = Markup.Each(atoms, atom => $"""
            <tr><td class="sentence">{Sentence(classifier, atom)}</td>
            <td class="number">{WeightOf(classifier, atom)}</td>
            <td>{Parts.Bar(Math.Max(0, atom.Strength) / strongest)}</td></tr>
            """);
        var score = classifier.Task == LearnTask.Regression ? "the prediction" : "that class's log-odds";
        return $"""
            <p class="lead">When a row meets all of an atom's conditions, the weight is added to {score}.
            Strength is how much the atom lowered the training loss.</p>
            {Parts.Table("Top atoms", ["Atom", "#Weight", "Strength"], rows)}
            {page.LeaveOut(atoms.Count, classifier.AtomCount, "atoms", "the strongest of each class in turn")}
            """;
    }

    private static Markup WeightOf(Classifier classifier, ReadableAtom atom) =>
        classifier.Task == LearnTask.Regression ? $"{atom.Conclusion}" : (Markup)$"{atom.Weight:+0.00;−0.00}";

    private static Markup Sentence(Classifier classifier, ReadableAtom atom) => classifier.Task == LearnTask.Regression
        ? Premise(atom)
        : $"{(atom.Weight < 0 ? "not " : "")}{Strong(classifier.Classes[atom.Class])} {Premise(atom)}";

    private static Markup Premise(ReadableAtom atom) => Markup.Each(atom.Conditions.Index(), each =>
        $"{(each.Index == 0 ? "if" : " and")} {Parts.Name(each.Item.ToString())}");

    private static Markup Strong(string name) => $"<strong><bdi>{Parts.Cut(name)}</bdi></strong>";
}
