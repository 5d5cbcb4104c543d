using System.Runtime.CompilerServices;
using System.Text.Json;
using AmlDl.Cli.Frame;
using AmlDl.Core.Documents;
using AmlDl.Core.Solving;
using AmlDl.Core.Text;
using AmlDl.Language;

namespace AmlDl.Cli.Solving;

/// <summary>What the closing summary of <c>run</c> says of a program's searches.</summary>
internal sealed class SearchReport(SearchLog log)
{
    private const int MostPlaces = 3;
    private const int MostNames = 40;

    /// <summary>Whether the last word of the program was that there is no solution.</summary>
    public bool EndsInNone => log.LastVerdict == Verdict.None;

    public static string StatusOf(Verdict verdict) =>
        verdict == Verdict.Found ? "solved" : verdict == Verdict.None ? "impossible" : "out_of_time";

    public static LimitException OutOfTime(SourceLocation place) =>
        new("the time ran out; raise it with --time", place);

    /// <summary>A line for each optimum, unless there are many.</summary>
    public IEnumerable<string> AboutOptima() =>
        log.Records.FindAll(record => record.Objective is not null) is { Count: <= MostPlaces } optima
            ? optima.Select(best => $"optimum: {Phrase.Number(best.Objective!.Value.Cost)}, proved by {Title(best)}")
            : [];

    /// <summary>A line on the searches that found nothing, or null if there were none.</summary>
    public string? AboutNone(string verdict)
    {
        var failed = log.Records.FindAll(record => record.Verdict == Verdict.None);
        if (failed.Count == 0)
        {
            return null;
        }

        var count = log.CountOf(Verdict.None);
        var share = count == log.Count ? "" : $" in {Phrase.Number(count)} of {Phrase.Number(log.Count)} searches";
        var places = failed.Select(Title).Distinct().ToList();
        var advice = failed.Exists(record => record.Reasons is not null) ? "" : "; WHY gives the reason";
        return $"{verdict}{share}: {Phrase.List(places, places.Count, MostPlaces)}{advice}";
    }

    /// <summary>Closes a run that the time cut short, which has no check and no model.</summary>
    /// <exception cref="LimitException">Always, once the summary is written.</exception>
    public ExitCode ShowOutOfTime(Invocation invocation, string file, IReadOnlyList<string> printed)
    {
        invocation.Answer = ExitCode.Limit;
        var cut = log.Records.FindAll(record => record.Verdict == Verdict.OutOfBudget);
        if (invocation.Json)
        {
            WriteJson(invocation, printed);
        }
        else
        {
            if (AboutNone("no solution") is { } line)
            {
                invocation.Output.WriteLine(line);
            }

            var verdict = invocation.Terminal.Verdict("out of time", isGood: false);
            foreach (var news in cut.Select(BestSoFar).DefaultIfEmpty("the program or its check had not ended"))
            {
                invocation.Output.WriteLine($"{verdict}: {Phrase.Printable(news)}");
            }
        }

        throw OutOfTime(cut is [var first, ..] ? first.Location : new SourceLocation(file));
    }

    public void WriteFields(Utf8JsonWriter json)
    {
        if (log.Count == 0)
        {
            return;
        }

        json.WriteNumber("search_count", log.Count);
        json.WriteObjects("searches", log.Records, record =>
        {
            json.WriteString("command", record.Command);
            WritePlace(json, record.Location);
            json.WriteString("status", StatusOf(record.Verdict));
            WriteAnswer(json, record);
            json.WriteNumber("conflicts", record.Conflicts);
        });
    }

    private static string Title(SearchRecord record) =>
        Phrase.Printable($"{record.Command} at {record.Location.WholeLine}");

    private static string BestSoFar(SearchRecord record)
    {
        var names = record.Picks?.ToList() ?? [];
        var picks = $"[{Phrase.List(names, names.Count, MostNames)}]";
        return Title(record) + record switch
        {
            { Objective: var (cost, bound) } =>
                $" has not proved its best so far, {Phrase.Number(cost)}, to be the optimum, which may be as "
                + $"{(bound < cost ? "low" : "high")} as {Phrase.Number(bound)}; it picks {picks}",
            { SolutionCount: > 0 and var count } =>
                $" had found {Phrase.Count(count, "solution")}, and there may be more; the first is {picks}",
            { Reasons: { } reasons } =>
                " has proved that there is no solution, but may not need all of its "
                + Phrase.Count(reasons.Count, "reason"),
            _ => " had neither found a solution nor ruled one out",
        };
    }

    private static void WritePlace(Utf8JsonWriter json, SourceLocation place)
    {
        json.WriteString("file", place.File);
        json.WriteNumber("line", place.Line);
    }

    private static void WriteAnswer(Utf8JsonWriter json, SearchRecord record)
    {
        if (record.SolutionCount is { } count)
        {
            json.WriteNumber("solutions", count);
        }

        if (record.Picks is { } picks)
        {
            json.WriteStrings("picks", picks);
        }

        if (record.Objective is var (cost, bound))
        {
            json.WriteNumber("cost", cost);
            json.WriteNumber("bound", bound);
        }

        if (record.Reasons is { } reasons)
        {
            json.WriteStartArray("reasons");
            foreach (var (text, origin) in reasons)
            {
                json.WriteStartObject();
                WritePlace(json, origin.Location);
                json.WriteString("text", text);
                json.WriteString("loops", origin.Values);
                json.WriteEndObject();
                json.FlushIfFull();
            }

            json.WriteEndArray();
        }
    }

    // Apart, so that a run that writes text does not load the JSON library.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void WriteJson(Invocation invocation, IReadOnlyList<string> printed) => invocation.WriteJson(json =>
    {
        json.WriteBoolean("out_of_time", true);
        json.WriteStrings("output", printed);
        WriteFields(json);
    });
}
