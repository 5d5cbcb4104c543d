namespace AmlDl.Core.Documents;

/// <summary>Writes an embedding as a duples document.</summary>
internal static class DuplesWriter
{
    public const string Format = "amldl-duples";
    public const int Version = 1;

    public static void Write(Embedding embedding, Stream stream) => JsonOutput.Write(stream, json =>
    {
        json.WriteString("format", Format);
        json.WriteNumber("version", Version);
        json.WriteStrings("constants", embedding.Constants.Take(embedding.ConstantCount));
        json.WriteStartArray("duples");
        for (var duple = 0; duple < embedding.DupleCount; duple++)
        {
            json.WriteStartObject();
            json.WriteBoolean("positive"u8, embedding.IsPositive(duple));
            json.WriteNumbers("left", embedding.Left(duple));
            json.WriteNumbers("right", embedding.Right(duple));
            json.WriteNumber("region"u8, embedding.RegionOf(duple));
            json.WriteEndObject();
        }

        json.WriteEndArray();
    });
}
