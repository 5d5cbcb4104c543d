using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Protocol;
using AmlDl.Core.Embeddings;
using Google.Protobuf;

namespace AmlDl.Cluster.Client;

/// <summary>The statements that made the duples, kept with a job for a client that does not have the program.</summary>
/// <param name="parts">The job's parts, each of which is fetched when it is first needed.</param>
/// <param name="duplesInPart">The duples that each has, or 0 if one has all.</param>
internal sealed class StoredOrigins(IParts parts, int duplesInPart) : ISourceMap
{
    public const int DuplesInPart = 1 << 16;

    // Past this, origins would cost more than the job, and a later client shows duples by number.
    private const int MostDuples = 5_000_000;

    // More than a report shows of a line.
    private const int MostCharacters = 200;

    private readonly Dictionary<int, Origins> fetched = [];

    /// <summary>Stores the origins of all duples, unless they have none or are too many.</summary>
    public static bool TryWrite(IParts parts, ISourceMap? map, int dupleCount)
    {
        if (map is null || dupleCount > MostDuples)
        {
            return false;
        }

        foreach (var (part, duples) in Enumerable.Range(0, dupleCount).Chunk(DuplesInPart).Index())
        {
            parts.Write(PartNames.Nth(PartNames.Origins, part), Pack(map, duples).ToByteArray());
        }

        return true;
    }

    public DupleOrigin? OriginOf(int duple)
    {
        var (part, index) = duplesInPart == 0 ? (0, duple) : Math.DivRem(duple, duplesInPart);
        if (!fetched.TryGetValue(part, out var origins))
        {
            fetched[part] = origins = Origins.Parser.ParseFrom(parts.Read(PartNames.Nth(PartNames.Origins, part)));
        }

        return origins.StatementOf[index] is > 0 and var number && origins.Statements[number - 1] is var entry
            ? new DupleOrigin(new(entry.File, entry.Line, entry.Column, entry.Text), origins.Values[index])
            : null;
    }

    public SourceLocation? DeclarationOf(int constant) => null;

    private static Origins Pack(ISourceMap map, int[] duples)
    {
        var origins = new Origins();
        var numbers = new Dictionary<(string, int, int), int>();
        foreach (var duple in duples)
        {
            var origin = map.OriginOf(duple);
            origins.StatementOf.Add(origin is null ? 0 : NumberOf(origin.Location));
            origins.Values.Add(origin?.Values ?? "");
        }

        return origins;

        int NumberOf(SourceLocation place)
        {
            if (!numbers.TryGetValue((place.File, place.Line, place.Column), out var number))
            {
                var text = place.LineText.AsSpan().Trim();
                origins.Statements.Add(new Origins.Types.Statement
                {
                    File = place.File,
                    Line = place.Line,
                    Column = place.Column,
                    Text = text[..Math.Min(text.Length, MostCharacters)].ToString(),
                });
                numbers[(place.File, place.Line, place.Column)] = number = origins.Statements.Count;
            }

            return number;
        }
    }
}
