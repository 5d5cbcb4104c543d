using System.Text.Json;
using AmlDl.Cli.Frame;
using AmlDl.Core.Documents;
using AmlDl.Core.Embeddings;
using AmlDl.Core.Text;

namespace AmlDl.Cli.Embeddings;

/// <summary>Shows the outcome of a check: the counts, and each conflict with its proof.</summary>
internal static class CheckReport
{
    public const int MostNames = 40;

    private const int WidestColumn = 60;

    public static ExitCode Show(Invocation invocation, CheckedInput input, CheckResult result)
    {
        invocation.Answer = result.IsConsistent ? ExitCode.Yes : ExitCode.No;
        if (invocation.Json)
        {
            invocation.WriteJson(json => WriteFields(json, input, result));
        }
        else
        {
            WriteText(invocation, input.Duples, result);
        }

        return invocation.Answer;
    }

    public static void WriteFields(Utf8JsonWriter json, CheckedInput input, CheckResult result)
    {
        json.WriteBoolean("consistent", result.IsConsistent);
        json.WriteNumber("constants", input.Duples.ConstantCount);
        json.WriteNumber("positive", input.Duples.PositiveCount);
        json.WriteNumber("negative", input.Duples.NegativeCount);
        json.WriteObjects("conflicts", result.Conflicts, conflict =>
        {
            json.WriteNumber("duple", conflict.Duple);
            if (conflict.Because is { } because)
            {
                json.WriteNumbers("because", [.. because]);
            }
        });
        json.WriteSeconds(
            ("read", input.ReadTime),
            ("expand", input.ExpandTime),
            ("check", result.CheckTime),
            ("explain", result.ExplainTime));
    }

    public static string Counts(IDupleSource embedding) =>
        $"{Phrase.Count(embedding.ConstantCount, "constant")}, {Phrase.Number(embedding.PositiveCount)} positive and "
        + $"{Phrase.Number(embedding.NegativeCount)} negative duples";

    public static void WriteText(Invocation invocation, IDupleSource embedding, CheckResult result)
    {
        var counts = Counts(embedding);
        if (result.IsConsistent)
        {
            invocation.Output.WriteLine($"{invocation.Terminal.Verdict("consistent", isGood: true)}: {counts}");
            return;
        }

        WriteConflicts(invocation.Output, embedding, result.Conflicts);
        var verdict = invocation.Terminal.Verdict("inconsistent", isGood: false);
        invocation.Output.WriteLine($"{verdict}: {Phrase.Count(result.Conflicts.Count, "conflict")} in {counts}");
    }

    /// <summary>Writes the steps of a proof, numbered, each with its source.</summary>
    public static void WriteProof(TextWriter output, IDupleSource embedding, IReadOnlyList<int> steps)
    {
        var duples = steps.Select(step => Phrase.Printable(embedding.Describe(step, MostNames))).ToList();
        var width = duples.Select(text => text.Length).Where(length => length <= WidestColumn).DefaultIfEmpty().Max();
        var digits = Phrase.Number(steps.Count).Length;
        for (var i = 0; i < steps.Count; i++)
        {
            var origin = embedding.OriginOf(steps[i]);
            var source = origin is null ? $"duple {steps[i]}" : $"{origin.Location.WholeLine}  {origin.Values}";
            var number = Phrase.Number(i + 1).PadLeft(digits);
            output.WriteLine($"    {number}. {duples[i].PadRight(width)}   {Phrase.Printable(source.TrimEnd())}");
        }
    }

    private static void WriteConflicts(TextWriter output, IDupleSource embedding, IReadOnlyList<Conflict> conflicts)
    {
        foreach (var group in conflicts.GroupBy(conflict => embedding.OriginOf(conflict.Duple)?.Location))
        {
            if (group.Key is { } statement)
            {
                var count = Phrase.Count(group.Count(), "conflict");
                output.WriteLine(Phrase.Printable($"{statement.WholeLine}: {count}{Excerpt(statement)}"));
            }

            foreach (var conflict in group)
            {
                WriteConflict(output, embedding, conflict);
            }

            output.WriteLine();
        }

        if (conflicts.Count(conflict => conflict.Because is null) is var unproved and > 0)
        {
            output.WriteLine($"{Phrase.Count(unproved, "conflict")} listed without a proof; --explain all gives them");
        }
    }

    private static void WriteConflict(TextWriter output, IDupleSource embedding, Conflict conflict)
    {
        var label = embedding.OriginOf(conflict.Duple)?.Values ?? $"duple {conflict.Duple}";
        var duple = embedding.Describe(conflict.Duple, MostNames) + (label.Length > 0 ? $"   ({label})" : "");
        var ending = conflict.Because switch
        {
            null => "",
            [] => "   fails because its right side holds all of its left side",
            _ => "   fails because",
        };
        output.WriteLine($"  {Phrase.Printable(duple)}{ending}");
        if (conflict.Because is { } steps)
        {
            WriteProof(output, embedding, steps);
        }
    }

    private static string Excerpt(SourceLocation statement) => statement.LineText?.Trim() switch
    {
        null or "" => "",
        { Length: > 2 * WidestColumn } text => $" from {text[..(2 * WidestColumn)]}...",
        var text => $" from {text}",
    };
}
