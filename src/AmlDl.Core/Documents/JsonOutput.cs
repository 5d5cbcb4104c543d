using System.Text.Encodings.Web;
using System.Text.Json;

namespace AmlDl.Core.Documents;

/// <summary>What all our JSON has in common: one object on one line, written as it is made.</summary>
internal static class JsonOutput
{
    private const int BufferedBytes = 1 << 16;

    /// <summary>Writes an object with the fields that <paramref name="writeFields"/> gives, and a line end.</summary>
    public static void Write(Stream stream, Action<Utf8JsonWriter> writeFields)
    {
        // The default encoder is for JSON inside HTML, and would make names such as "t>=8" unreadable.
        var options = new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var json = new Utf8JsonWriter(stream, options))
        {
            json.WriteStartObject();
            writeFields(json);
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
    }

    public static void WriteNumbers(this Utf8JsonWriter json, ReadOnlySpan<int> numbers)
    {
        json.WriteStartArray();
        foreach (var number in numbers)
        {
            json.WriteNumberValue(number);
        }

        json.WriteEndArray();
        json.FlushIfFull();
    }

    public static void WriteNumbers(this Utf8JsonWriter json, string field, ReadOnlySpan<int> numbers)
    {
        json.WritePropertyName(field);
        json.WriteNumbers(numbers);
    }

    public static void WriteStrings(this Utf8JsonWriter json, string field, IEnumerable<string> strings)
    {
        json.WriteStartArray(field);
        foreach (var text in strings)
        {
            json.WriteStringValue(text);
            json.FlushIfFull();
        }

        json.WriteEndArray();
    }

    /// <summary>Writes a list with an object for each item.</summary>
    public static void WriteObjects<T>(
        this Utf8JsonWriter json, string field, IEnumerable<T> items, Action<T> writeFields)
    {
        json.WriteStartArray(field);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeFields(item);
            json.WriteEndObject();
            json.FlushIfFull();
        }

        json.WriteEndArray();
    }

    /// <summary>Writes the field <c>seconds</c>, with the time of each stage to a microsecond.</summary>
    public static void WriteSeconds(this Utf8JsonWriter json, params ReadOnlySpan<(string Stage, TimeSpan Time)> stages)
    {
        json.WriteStartObject("seconds");
        foreach (var (stage, time) in stages)
        {
            json.WriteNumber(stage, Math.Round((decimal)time.Ticks / TimeSpan.TicksPerSecond, 6));
        }

        json.WriteEndObject();
    }

    /// <summary>The writer keeps all its output until it is flushed, so long lists call this.</summary>
    public static void FlushIfFull(this Utf8JsonWriter json)
    {
        if (json.BytesPending > BufferedBytes)
        {
            json.Flush();
        }
    }
}
