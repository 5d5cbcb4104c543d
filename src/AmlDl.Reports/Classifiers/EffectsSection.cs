using AmlDl.Core.Text;
using AmlDl.Learning;
using AmlDl.Reports.Drawing;
using AmlDl.Reports.Pages;
using AmlDl.Tables;

namespace AmlDl.Reports.Classifiers;

/// <summary>What each column does to the score: a line over its range, or a bar for each category.</summary>
internal sealed class EffectsSection(Classifier classifier, ClassifierOutline outline)
{
    public Markup Show(Page page)
    {
        var effects = classifier.Record.Effects;
        if (effects is [])
        {
            return $"""<p class="lead">This model holds no effects, as after a merge.</p>""";
        }

        var score = classifier.Classes switch
        {
            [] => $"the predicted {classifier.Target}",
            [_, var second] => $"the log-odds of {second}",
            _ => "each class's score",
        };
        var numbers = Markup.Each(effects.Where(effect => KindOf(effect) != ColumnKind.Category), Table);
        return $"""
            <p class="lead">How much <bdi>{Parts.Cut(score)}</bdi> would change on average, if every row had this value
            in the column and kept its other cells. That is what the model does, and need not be a cause.
            Of many categories the commonest are shown.</p>
            <div class="pair">{Markup.Each(effects, Figure)}</div>
            <details><summary>The lines as numbers</summary><div class="pair">{numbers}</div></details>
            {page.LeaveOut(effects.Length, outline.RankedColumns().Count, "columns' effects", "those that matter most")}
            {page.LeaveOut(LineChart.MostLines, classifier.Classes.Count, "classes in an effect", "the most affected")}
            """;
    }

    private ColumnKind KindOf(ColumnEffect effect) => outline.Columns[effect.Column].Kind;

    private List<Line> LinesOf(ColumnEffect effect)
    {
        Line LineOf(string name, IEnumerable<float> changes) =>
            new(name, [.. effect.Values.Zip(changes, (value, change) => (value, (double)change))]);
        return effect.Changes switch
        {
            [var only] => [LineOf("", only)],
            [var first, var second] => [LineOf("", second.Zip(first, (up, down) => up - down))],
            var all => [.. all.Index()
                .OrderByDescending(own => own.Item.Max() - own.Item.Min())
                .Take(LineChart.MostLines)
                .OrderBy(own => own.Index)
                .Select(own => LineOf(classifier.Classes[own.Index], own.Item))],
        };
    }

    private Markup Figure(ColumnEffect effect)
    {
        if (KindOf(effect) == ColumnKind.Category)
        {
            return Table(effect);
        }

        var lines = LinesOf(effect);
        var kind = KindOf(effect);
        var across = kind == ColumnKind.Number
            ? Axes.Amount("", effect.Values.Max(Math.Abs))
            : new Axis("", days => Cell.Of(kind, days).ToString(), kind == ColumnKind.Time ? 1 / 1440.0 : 1);
        var up = Axes.Amount("", lines.SelectMany(line => line.Points).Max(point => Math.Abs(point.Y)));
        return new LineChart(across, up, lines) { Title = outline.Columns[effect.Column].Name }.Draw();
    }

    private Markup Table(ColumnEffect effect)
    {
        var (column, lines) = (outline.Columns[effect.Column], LinesOf(effect));
        var largest = lines.SelectMany(line => line.Points).Max(point => Math.Abs(point.Y)) + double.Epsilon;
        var decimals = Math.Clamp(2 - (int)Math.Floor(Math.Log10(largest)), 0, 15);
        var order = Enumerable.Range(0, effect.Values.Length)
            .OrderByDescending(i => column.Kind == ColumnKind.Category ? lines[0].Points[i].Y : 0);
        Markup Cells(double change) => $"""
            {Parts.NumberCell(Phrase.Amount(Math.Round(change, decimals)))}
            {Markup.If(lines.Count == 1, $"""<td class="half">{Parts.SignedBar(change / largest)}</td>""")}
            """;
        var rows = Markup.Each(order, i => $"""
            <tr><th scope="row"><bdi>{Parts.Cut(column.Describe(effect.Values[i]), 40)}</bdi></th>
            {Markup.Each(lines, line => Cells(line.Points[i].Y))}</tr>
            """);
        string[] headings = lines.Count == 1
            ? ["Value", "#Change", "Relative size"]
            : ["Value", .. lines.Select(line => $"#{Parts.Cut(line.Name, 24)}")];
        return $"""
            <figure class="card"><figcaption><bdi>{Parts.Cut(column.Name)}</bdi></figcaption>
            {Parts.Table($"Effect of {Parts.Cut(column.Name)}", headings, rows)}</figure>
            """;
    }
}
