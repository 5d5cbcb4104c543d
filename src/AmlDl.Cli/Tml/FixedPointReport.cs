using System.Diagnostics;
using System.Text.Json;
using AmlDl.Cli.Frame;
using AmlDl.Core.Documents;
using AmlDl.Core.Files;
using AmlDl.Tml.Evaluation;
using AmlDl.Tml.Storage;
using AmlDl.Tml.Syntax;

namespace AmlDl.Cli.Tml;

/// <summary>Runs a TML program, and prints its facts or the reason why it has no fixed point.</summary>
internal static class FixedPointReport
{
    public static ExitCode Run(Invocation invocation, InputFile file)
    {
        var clock = Stopwatch.StartNew();
        var program = TmlInput.ReadWhole(invocation, file);
        var chosen = TmlInput.Relations(invocation, TmlFlags.Show, program);
        var shown = program.Parsed.Relations.Where(relation => chosen.Count == 0 || chosen.Contains(relation)).ToList();
        var readTime = clock.Elapsed;
        var result = invocation.Has(Flags.Trace)
            ? program.Trace(invocation.Terminal.Error, shown, invocation.Cancellation)
            : invocation.WithProgress(progress => program.Run(progress, invocation.Cancellation));
        var runTime = clock.Elapsed - readTime;

        invocation.Answer = result.HasFixedPoint ? ExitCode.Yes : ExitCode.No;
        foreach (var reason in result.Reasons)
        {
            invocation.Terminal.Report(reason);
        }

        if (invocation.Json)
        {
            WriteJson(invocation, result, shown, readTime, runTime);
        }
        else if (result.HasFixedPoint)
        {
            result.WriteTo(invocation.Output, shown, invocation.Cancellation);
        }

        return invocation.Answer;
    }

    private static void WriteJson(
        Invocation invocation, TmlResult result, List<Signature> shown, TimeSpan readTime, TimeSpan runTime) =>
        invocation.WriteJson(json =>
        {
            json.WriteBoolean("fixed_point", result.HasFixedPoint);
            json.WriteNumber("steps", result.Steps);
            if (result.Outcome.Failure is { } failure)
            {
                WriteFailure(json, failure);
            }
            else
            {
                WriteRelations(json, result.Outcome.Database, shown);
            }

            json.WriteSeconds(("read", readTime), ("run", runTime));
        });

    private static void WriteFailure(Utf8JsonWriter json, Failure failure)
    {
        json.WriteStartObject("failure");
        json.WriteString("kind", failure is Cycle ? "cycle" : "conflict");
        json.WriteNumber("block", failure.Block);
        json.WriteNumber("step", failure.Step);
        json.WriteString("fact", failure.Fact);
        if (failure is Cycle cycle)
        {
            json.WriteNumber("period", cycle.Period);
        }
        else if (failure is UpdateConflict conflict)
        {
            json.WriteNumber("inserted_at_line", conflict.Insertion.Location.Line);
            json.WriteNumber("deleted_at_line", conflict.Deletion.Location.Line);
        }

        json.WriteEndObject();
    }

    private static void WriteRelations(Utf8JsonWriter json, Database database, List<Signature> shown)
    {
        var sorter = new TupleSorter(database.Values);
        json.WriteStartObject("relations");
        foreach (var relation in shown)
        {
            json.WriteStartArray(relation.ToString());
            var sorted = sorter.Sort(database[relation].Tuples);
            for (var row = 0; row < sorted.Count; row++)
            {
                database.Cancellation.ThrowIfCancellationRequested();
                WriteTuple(json, sorted[row], database.Values);
            }

            json.WriteEndArray();
        }

        json.WriteEndObject();
    }

    private static void WriteTuple(Utf8JsonWriter json, ReadOnlySpan<int> tuple, ValueTable values)
    {
        json.WriteStartArray();
        foreach (var id in tuple)
        {
            if (values[id] is { Kind: ValueKind.Integer } integer)
            {
                json.WriteNumberValue(integer.Number);
            }
            else
            {
                json.WriteStringValue((string)values[id].ToObject());
            }
        }

        json.WriteEndArray();
        json.FlushIfFull();
    }
}
