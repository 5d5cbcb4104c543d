using AmlDl.Core.Text;
using AmlDl.Reports.Pages;
using AmlDl.Tame.Analysis;
using AmlDl.Tame.Duples;
using AmlDl.Tame.Rules;

namespace AmlDl.Reports.Rules;

/// <summary>The page of a TAME package: its findings, its implications, and what it declares.</summary>
internal static class RulesPage
{
    private const int MostRows = 1000;
    private const int MostMatches = 12;
    private const int DeepestGroup = 4;

    /// <exception cref="InputException">The options name a classification that there is not.</exception>
    public static Page Of(
        string file, RuleEncoding encoding, AnalysisOptions options, CancellationToken cancellation = default)
    {
        var analysis = new RuleAnalysis(encoding, options, cancellation);
        var report = analysis.Check();
        var classes = encoding.Rules.Classes.Where(named => !named.ChecksInput).ToList();
        var inputs = encoding.Rules.Inputs.Where(input => !input.IsSwitch).ToList();
        var faults = report.Findings.Count(finding => !finding.IsNote);
        var (verdict, tone) = (faults, report.Unknown.Count) switch
        {
            ( > 0, _) => ($"flawed: {Phrase.Count(faults, "fault")}", Tone.Bad),
            (_, > 0) => ($"undecided: {Phrase.Count(report.Unknown.Count, "open question")}", Tone.Plain),
            _ => ("sound", Tone.Good),
        };
        var page = new Page(file, "rule package")
        {
            Verdict = verdict,
            Tone = tone,
            Facts =
            [
                new("Classifications", classes.Count),
                new("Params", inputs.Count),
                new("Faults", faults),
                new("Notes", report.Findings.Count - faults),
                new("Open questions", report.Unknown.Count),
            ],
        };
        new FindingsSection(page, encoding.Rules).Add(report);
        ImplicationsSection.Add(page, analysis, encoding.Questioned.Count());
        page.Add("classifications", "Classifications", Classes(page, classes));
        page.Add("params", "Params", Inputs(page, inputs));
        if (encoding.Rules.Terminators.Count > 0)
        {
            page.Add("invalid", "Invalid input", Terminators(page, encoding.Rules.Terminators));
        }

        return page;
    }

    private static Markup Classes(Page page, List<Classification> classes)
    {
        var rows = Markup.Each(classes.Take(MostRows), named => $"""
            <tr><th scope="row">{Parts.Name(named.Title)}</th>
            <td>{Parts.Cut(named.Description)}</td><td>{Matches(named, depth: 0)}</td>
            {Parts.PlaceCell(named.Place.Outermost.Location)}</tr>
            """);
        return $"""
            {Parts.Table("Classifications", ["Name", "Description", "Holds when", "Declared"], rows)}
            {page.LeaveOut(MostRows, classes.Count, "classifications", "the first")}
            """;
    }

    private static Markup Terminators(Page page, IReadOnlyList<Classification> terminators)
    {
        var rows = Markup.Each(terminators.Take(MostRows), named => $"""
            <tr><th scope="row">{Parts.Name(named.Title)}</th><td>{Parts.Cut(named.Description)}</td>
            {Parts.PlaceCell(named.Place.Outermost.Location)}</tr>
            """);
        return $"""
            <p class="lead">An input is valid when none of these holds.</p>
            {Parts.Table("Invalid input", ["Name", "Description", "Declared"], rows)}
            {page.LeaveOut(MostRows, terminators.Count, "terminating classifications", "the first")}
            """;
    }

    private static Markup Matches(Classification named, int depth)
    {
        if (named.Matches.Count == 0)
        {
            return $"{(named.IsAny ? "never" : "always")}";
        }

        var shown = Markup.Each(named.Matches.Take(MostMatches).Index(), match =>
            $"{(match.Index == 0 ? "" : named.IsAny ? " or " : " and ")}{Show(match.Item)}");
        var more = named.Matches.Count - MostMatches;
        return $"{shown}{Markup.If(more > 0, $" <small>and {more:N0} more</small>")}";

        Markup Show(Match match) => match.Group is { } group && depth < DeepestGroup
            ? $"({Matches(group, depth + 1)})"
            : Parts.Name(match.ToString());
    }

    private static Markup Inputs(Page page, List<Input> inputs)
    {
        var rows = Markup.Each(inputs.Take(MostRows), input => $"""
            <tr><th scope="row">{Parts.Name(input.Name)}</th><td>{Parts.Cut(input.Type.Name)}</td>
            <td>{Value.NameOfRank(input.Rank)}</td><td>{Parts.Cut(input.Type.NameOf(input.Default))}</td>
            {Parts.PlaceCell(input.Place.Outermost.Location)}</tr>
            """);
        return $"""
            {Parts.Table("Params", ["Name", "Type", "Shape", "Default", "Declared"], rows)}
            {page.LeaveOut(MostRows, inputs.Count, "params", "the first")}
            """;
    }
}
