using AmlDl.Cluster.Protocol;
using AmlDl.Core.Embeddings;

namespace AmlDl.Cluster.Client;

/// <summary>The statements that made the duples, kept with a job for a client that does not have the program.</summary>
internal sealed class StoredOrigins(Origins origins) : ISourceMap
{
    /// <summary>Past this, origins would cost more than the job, and a later client shows duples by number.</summary>
    public const int MostDuples = 5_000_000;

    // More than a report shows of a line.
    private const int MostCharacters = 200;

    private readonly SourceLocation[] statements =
        [.. origins.Statements.Select(entry => new SourceLocation(entry.File, entry.Line, entry.Column, entry.Text))];

    /// <summary>The origins of all duples; null if they have none, or are too many.</summary>
    public static Origins? Of(Embedding embedding)
    {
        if (embedding.SourceMap is null || embedding.DupleCount > MostDuples)
        {
            return null;
        }

        var origins = new Origins();
        var numbers = new Dictionary<(string, int, int), int>();
        for (var duple = 0; duple < embedding.DupleCount; duple++)
        {
            var origin = embedding.OriginOf(duple);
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

    public DupleOrigin? OriginOf(int duple) =>
        origins.StatementOf[duple] is > 0 and var number
            ? new DupleOrigin(statements[number - 1], origins.Values[duple])
            : null;

    public SourceLocation? DeclarationOf(int constant) => null;
}
