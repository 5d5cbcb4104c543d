using System.Numerics;
using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Protocol;
using AmlDl.Core.Embeddings;
using AmlDl.Core.Models.Storage;
using Google.Protobuf;

namespace AmlDl.Cluster.Client;

/// <summary>
/// Turns an embedding into the parts of a job as its duples come, and keeps none of them. In the end it plans the job
/// for the nodes that there are.
/// </summary>
/// <param name="parts">Where they go.</param>
/// <param name="model">The model to build if there is no conflict; null for a check alone.</param>
internal sealed class EmbeddingPacker(IParts parts, ModelOptions? model) : DupleOutlet
{
    private const int BytesInPart = 1_000_000;
    private const int NamesInPart = 1 << 15;

    // A part of negative duples is a piece of work for a check shard. The first are small, so that few spread too.
    private const int NegativesInFirstParts = 2048;
    private const int PartsOfOneSize = 64;

    private readonly ICutter cutter = model?.Method == ModelMethod.Grow ? new ComponentCutter() : new EvenCutter();
    private readonly Layout layout = new() { PositiveCount = 0, NegativeCount = 0 };
    private readonly Duples.Builder positives = new();
    private readonly Duples.Builder negatives = new();
    private long footprint;
    private int notes;

    // Usually 64 KiB, which is not yet a large object to the collector.
    public override int NoteBytes => (int)BitOperations.RoundUpToPowerOf2((uint)parts.PieceBytes / 16);

    public override int Keep(byte[] note)
    {
        var content = new Note { Data = UnsafeByteOperations.UnsafeWrap(note) };
        parts.WritePacked(PartNames.Nth(PartNames.Note, notes), content);
        return notes++;
    }

    public override byte[] Fetch(int note) =>
        parts.ReadPacked<Note>(PartNames.Nth(PartNames.Note, note)).Data.ToByteArray();

    public override void GiveBack(EmbeddingBuilder builder)
    {
        Flush();
        var sent = Enumerable.Range(0, layout.PositiveParts).Select(part => Read(positive: true, part))
            .Concat(Enumerable.Range(0, layout.NegativeParts).Select(part => Read(positive: false, part)));
        foreach (var duple in Duples.Merge(sent, builder.Constants.Count))
        {
            builder.Add(duple.IsPositive, duple.Left, duple.Right, duple.Region);
        }

        (Duples, bool) Read(bool positive, int part) =>
            (Duples.Parser.ParseFrom(parts.Read(PartNames.Duples(positive, part))), positive);
    }

    /// <summary>Writes the rest of the job, and gives its request.</summary>
    /// <param name="title">The command.</param>
    /// <param name="embedding">Its constants, and unless they have all come here, its duples.</param>
    /// <param name="explain">The conflicts to prove.</param>
    /// <param name="partitions">The most partitions or lots; null to go by the nodes' memory.</param>
    /// <param name="survey">Asks the cluster for its nodes.</param>
    /// <exception cref="LimitException">Atoms are to be grown for a component that no node can hold.</exception>
    public JobRequest Finish(string title, Embedding embedding, int explain, int? partitions, Func<Greeting> survey)
    {
        var request = new JobRequest
        {
            Title = title,
            Check = new CheckRequest { Explain = explain },
            Model = model is null ? null : ModelRequest.Of(model),
        };
        Take(embedding, first: DupleCount);
        Flush();
        WriteNames(embedding);
        if (model?.From is { } from)
        {
            parts.Write(PartNames.From, stream => ModelFile.Write(from, stream));
        }

        request.NodeBytes = PlanFor(embedding, partitions, survey());
        parts.Write(PartNames.Layout, layout.ToByteArray());
        return request;
    }

    protected override void Take(int position, Embedding batch, int duple)
    {
        var positive = batch.IsPositive(duple);
        var left = batch.Left(duple);
        var right = batch.Right(duple);
        var builder = positive ? positives : negatives;
        builder.Add(position, left, right, batch.RegionOf(duple));
        cutter.Note(position, positive, left, right);
        footprint += Footprint.OfDuple(left.Length + right.Length);
        if (builder.Bytes >= BytesInPart
            || negatives.Count >= NegativesInFirstParts * (1 + (layout.NegativeParts / PartsOfOneSize)))
        {
            Flush(positive);
        }
    }

    private void Flush()
    {
        Flush(positive: true);
        Flush(positive: false);
    }

    private void Flush(bool positive)
    {
        var builder = positive ? positives : negatives;
        if (builder.Count > 0)
        {
            var number = positive ? layout.PositiveParts++ : layout.NegativeParts++;
            layout.PositiveCount += positive ? builder.Count : 0;
            layout.NegativeCount += positive ? 0 : builder.Count;
            parts.Write(PartNames.Duples(positive, number), builder.Build().ToByteArray());
            builder.Clear();
        }
    }

    private void WriteNames(Embedding embedding)
    {
        layout.ConstantCount = embedding.ConstantCount;
        var declarations = embedding.Constants.Declarations.Where(entry => entry.First < embedding.ConstantCount);
        foreach (var (part, some) in declarations.Chunk(NamesInPart).DefaultIfEmpty([]).Index())
        {
            var names = new Names
            {
                Texts = { some.Select(declaration => declaration.Name) },
                Lengths = { some.Select(declaration => declaration.IsVector ? declaration.Length : 0) },
            };
            parts.Write(PartNames.Nth(PartNames.Names, part), names.ToByteArray());
            layout.MoreNameParts = part;
        }
    }

    /// <summary>Puts the plan into the layout, and gives the memory that it takes on a node.</summary>
    private long PlanFor(Embedding embedding, int? partitions, Greeting nodes)
    {
        var whole = footprint + ((long)Footprint.OfConstant * embedding.ConstantCount);
        var grows = model?.Method == ModelMethod.Grow;

        // Lots take turns on a node, but theory shards are all held at once, so they gain nothing on a single node.
        var count = partitions ?? (grows || (model is null && nodes.NodeCount > 1)
            ? Footprint.PartitionsFor(whole, nodes.NodeCount, nodes.NodeMemory)
            : 1);
        var sizes = cutter.Cut(count, embedding.Constants, nodes);
        if (sizes.Length == 1 || layout.NegativeCount == 0)
        {
            return whole;
        }

        cutter.Record(layout, parts);
        layout.Sizes.AddRange(sizes);
        var share = sizes.Max() * ((sizes.Length + nodes.NodeCount - 1) / nodes.NodeCount);
        return grows ? Math.Min(share, Math.Max(sizes.Max(), Footprint.Comfortable(nodes.NodeMemory)))
            : model is null ? share
            : share + whole;
    }
}
