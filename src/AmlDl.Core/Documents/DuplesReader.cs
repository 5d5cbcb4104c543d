using System.Runtime.InteropServices;
using System.Text.Json;
using AmlDl.Core.Embeddings;
using AmlDl.Core.Files;
using AmlDl.Core.Text;

namespace AmlDl.Core.Documents;

/// <summary>Streams a duples document into an embedding. Its fields may come in any order.</summary>
internal sealed class DuplesReader
{
    private readonly EmbeddingBuilder builder;
    private readonly Action<Diagnostic>? warn;
    private readonly HashSet<string> fields = [];
    private readonly HashSet<string> unknownFields = [];
    private readonly List<int> left = [];
    private readonly List<int> right = [];
    private readonly int mostConstants;
    private bool hasConstants;

    // When the duples come before the constants, their numbers can be checked only at the end.
    private int highestUnchecked = -1;

    private DuplesReader(Limits limits, Action<Diagnostic>? warn, DupleOutlet? outlet)
    {
        builder = new EmbeddingBuilder(limits, outlet);
        mostConstants = limits.MaxConstants;
        this.warn = warn;
    }

    /// <summary>Reads the embedding; or with an outlet for its duples, its constants alone.</summary>
    public static Embedding Read(
        InputFile file,
        Limits limits,
        Action<Diagnostic>? warn,
        CancellationToken cancellation,
        DupleOutlet? outlet = null)
    {
        using var stream = file.OpenUtf8();
        var json = new JsonTokens(stream, file.Name, limits);
        try
        {
            return new DuplesReader(limits, warn, outlet).ReadDocument(ref json, cancellation);
        }
        catch (JsonException failure)
        {
            throw json.Explain(failure);
        }
        catch (LimitException failure)
        {
            throw failure.At(json.Location());
        }
    }

    private Embedding ReadDocument(ref JsonTokens json, CancellationToken cancellation)
    {
        json.Read();
        json.Expect(JsonTokenType.StartObject, $"a duples document: {{\"format\": \"{DuplesWriter.Format}\", ...}}");
        var start = json.Location();
        while (json.ReadMember())
        {
            var field = json.Text();
            if (!fields.Add(field))
            {
                throw new InputException($"found \"{field}\" a second time", json.Location());
            }

            ReadField(field, ref json, cancellation);
        }

        // Anything after the document makes the parser complain.
        json.Read();
        foreach (var field in (string[])["format", "version", "constants", "duples"])
        {
            if (!fields.Contains(field))
            {
                throw new InputException($"found an object without \"{field}\", wanted a duples document", start);
            }
        }

        return highestUnchecked < builder.Constants.Count
            ? builder.Finish(null)
            : throw NoSuchConstant(highestUnchecked, start);
    }

    private void ReadField(string field, ref JsonTokens json, CancellationToken cancellation)
    {
        switch (field)
        {
            case "format":
                json.Read();
                if (json.Type != JsonTokenType.String || json.Text() != DuplesWriter.Format)
                {
                    throw json.Unexpected($"the format \"{DuplesWriter.Format}\"");
                }

                break;
            case "version":
                json.Read();
                CheckVersion(json.Natural("a version number"), json.Location());
                break;
            case "constants":
                ReadConstants(ref json);
                break;
            case "duples":
                json.Read();
                json.Expect(JsonTokenType.StartArray, "a list of duples");
                while (json.ReadMember())
                {
                    cancellation.ThrowIfCancellationRequested();
                    ReadDuple(ref json);
                }

                break;
            default:
                SkipUnknown(ref json);
                break;
        }
    }

    private static void CheckVersion(int version, SourceLocation location)
    {
        if (version != DuplesWriter.Version)
        {
            var advice = version > DuplesWriter.Version ? "; the document is newer than this amldl, so update it" : "";
            throw new InputException($"found version {version}, wanted {DuplesWriter.Version}{advice}", location);
        }
    }

    private void ReadConstants(ref JsonTokens json)
    {
        json.Read();
        json.Expect(JsonTokenType.StartArray, "a list of names");
        while (json.ReadMember())
        {
            json.Expect(JsonTokenType.String, "a constant's name in quotes");
            var next = builder.Constants.Count;
            if (builder.Constant(json.Text()) != next)
            {
                throw new InputException($"found the constant '{json.Text()}' a second time", json.Location());
            }
        }

        hasConstants = true;
    }

    private void ReadDuple(ref JsonTokens json)
    {
        json.Expect(JsonTokenType.StartObject, "a duple: {\"positive\": true, \"left\": [0], \"right\": [1]}");
        bool? positive = null;
        int? region = null;
        left.Clear();
        right.Clear();
        while (json.ReadMember())
        {
            if (json.Is("positive"u8))
            {
                RefuseRepeat(ref json, positive is not null);
                positive = json.Type == JsonTokenType.True
                    || (json.Type == JsonTokenType.False ? false : throw json.Unexpected("true or false"));
            }
            else if (json.Is("left"u8))
            {
                ReadSide(ref json, left);
            }
            else if (json.Is("right"u8))
            {
                ReadSide(ref json, right);
            }
            else if (json.Is("region"u8))
            {
                RefuseRepeat(ref json, region is not null);
                region = json.Natural("a region: a whole number from 0");
            }
            else
            {
                SkipUnknown(ref json);
            }
        }

        if (positive is null || left.Count == 0 || right.Count == 0)
        {
            var missing = positive is null ? "positive" : left.Count == 0 ? "left" : "right";
            throw new InputException($"duple {builder.DupleCount} ends without \"{missing}\"", json.Location());
        }

        builder.Add(positive.Value, CollectionsMarshal.AsSpan(left), CollectionsMarshal.AsSpan(right), region ?? 0);
    }

    /// <summary>Moves from a duple's field to its value, unless the field has come before.</summary>
    private static void RefuseRepeat(ref JsonTokens json, bool isRepeat)
    {
        if (isRepeat)
        {
            throw new InputException($"found \"{json.Text()}\" a second time", json.Location());
        }

        json.Read();
    }

    private void ReadSide(ref JsonTokens json, List<int> side)
    {
        RefuseRepeat(ref json, side.Count > 0);
        json.Expect(JsonTokenType.StartArray, "a list of constants' positions");
        while (json.ReadMember())
        {
            var constant = json.Natural("a constant's position: a whole number from 0");
            if (constant >= builder.Constants.Count)
            {
                highestUnchecked = hasConstants
                    ? throw NoSuchConstant(constant, json.Location())
                    : Math.Max(highestUnchecked, constant);
            }

            // An outlet keeps something for each constant up to the highest, so that must not be any number.
            if (constant >= mostConstants)
            {
                throw new InputException(
                    $"found constant {constant} in a duple, but --max-constants is {Phrase.Number(mostConstants)}",
                    json.Location());
            }

            side.Add(constant);
        }

        if (side.Count == 0)
        {
            throw new InputException("found an empty side, wanted at least one constant", json.Location());
        }
    }

    private void SkipUnknown(ref JsonTokens json)
    {
        const int MostWarnings = 10;
        if (unknownFields.Count < MostWarnings && unknownFields.Add(json.Text()))
        {
            warn?.Invoke(
                Diagnostic.Warning($"the field \"{json.Text()}\" is not known, and is ignored", json.Location()));
        }

        json.SkipValue();
    }

    private InputException NoSuchConstant(int constant, SourceLocation location) => new(
        $"found constant {constant} in a duple, but the document has "
        + $"{Phrase.Count(builder.Constants.Count, "constant")}, numbered from 0",
        location);
}
