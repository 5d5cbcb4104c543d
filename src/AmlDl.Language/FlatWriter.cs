using System.Text;
using AmlDl.Core.Embeddings;
using AmlDl.Language.Values;

namespace AmlDl.Language;

/// <summary>Writes an embedding as AML-DL without loops or families, which reads back as the same embedding.</summary>
internal sealed class FlatWriter
{
    private const int ChunkLength = 1 << 15;
    private const int MostRemembered = 1 << 20;

    private readonly Embedding embedding;
    private readonly TextWriter writer;
    private readonly StringBuilder chunk = new();
    private readonly string?[] quoted;

    private FlatWriter(Embedding embedding, TextWriter writer)
    {
        this.embedding = embedding;
        this.writer = writer;
        quoted = new string?[Math.Min(embedding.ConstantCount, MostRemembered)];
    }

    public static void Write(Embedding embedding, TextWriter writer)
    {
        var flat = new FlatWriter(embedding, writer);
        flat.WriteConstants();
        flat.WriteDuples();
        writer.Write(flat.chunk);
    }

    private void WriteConstants()
    {
        for (var id = 0; id < embedding.ConstantCount;)
        {
            var length = VectorAt(id, out var stem);
            if (length > 0)
            {
                Printer.Quote(stem, chunk.Append("CV(")).Append(", ").Append(Printer.Digits(length));
            }
            else
            {
                chunk.Append("C(").Append(Quoted(id));
            }

            EndStatement();
            id += Math.Max(1, length);
        }
    }

    /// <summary>How many constants from <paramref name="id"/> on can be declared as one vector; 0 for none.</summary>
    private int VectorAt(int id, out string stem)
    {
        var table = embedding.Constants;
        if (!ConstantTable.IsComponentName(table[id], out stem, out var index) || index != 0
            || table.TryFind(stem, out _))
        {
            return 0;
        }

        var length = table.DeclarationOf(id).Length;
        while (id + length < embedding.ConstantCount && table[id + length] == $"{stem}[{Printer.Digits(length)}]")
        {
            length++;
        }

        return length;
    }

    private void WriteDuples()
    {
        var region = 0;
        for (var duple = 0; duple < embedding.DupleCount; duple++)
        {
            if (embedding.RegionOf(duple) != region)
            {
                region = embedding.RegionOf(duple);
                chunk.Append("REGION(").Append(Printer.Digits(region));
                EndStatement();
            }

            chunk.Append(embedding.IsPositive(duple) ? "INC(" : "EXC(");
            WriteTerm(embedding.Left(duple));
            chunk.Append(", ");
            WriteTerm(embedding.Right(duple));
            EndStatement();
        }
    }

    private void WriteTerm(ReadOnlySpan<int> term)
    {
        if (term.Length == 1)
        {
            chunk.Append(Quoted(term[0]));
            return;
        }

        for (var i = 0; i < term.Length; i++)
        {
            chunk.Append(i == 0 ? "M(" : ", ").Append(Quoted(term[i]));
        }

        chunk.Append(')');
    }

    private string Quoted(int id)
    {
        string Quote() => Printer.Quote(embedding.NameOf(id), new StringBuilder()).ToString();
        return id < quoted.Length ? quoted[id] ??= Quote() : Quote();
    }

    private void EndStatement()
    {
        chunk.Append(")\n");
        if (chunk.Length >= ChunkLength)
        {
            writer.Write(chunk);
            chunk.Clear();
        }
    }
}
