using System.Buffers.Binary;
using System.Numerics;

namespace AmlDl.Core.Embeddings;

/// <summary>
/// Numbers and short texts at seven bits a byte, or else words of four bytes, in blocks that are never copied. With an
/// outlet it takes bounded memory, and only one thread may read it: each full block goes there, and a few that were
/// read last stay here.
/// </summary>
internal sealed class ByteLog(DupleOutlet? outlet)
{
    private const int HeldBlockBytes = 1 << 14;
    private const int MostFetched = 128;

    private readonly int blockBits = BitOperations.Log2((uint)(outlet?.NoteBytes ?? HeldBlockBytes));
    private readonly List<byte[]?> blocks = [];
    private readonly Away? away = outlet is null ? null : new Away(outlet);
    private byte[] last = [];
    private int filled;

    public long Length { get; private set; }

    public void Write(long number)
    {
        var bits = (ulong)number;
        for (; bits >= 0x80; bits >>= 7)
        {
            WriteByte((byte)(bits | 0x80));
        }

        WriteByte((byte)bits);
    }

    public void Write(string text)
    {
        Write(text.Length);
        foreach (var unit in text)
        {
            Write(unit);
        }
    }

    public long Read(ref long at)
    {
        long number = 0;
        for (var shift = 0; ; shift += 7)
        {
            var next = BytesFrom(at++)[0];
            number |= (long)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return number;
            }
        }
    }

    public string ReadText(ref long at)
    {
        var units = new char[Read(ref at)];
        for (var i = 0; i < units.Length; i++)
        {
            units[i] = (char)Read(ref at);
        }

        return new string(units);
    }

    /// <summary>Adds words, to a log that has nothing else.</summary>
    public void WriteWords(ReadOnlySpan<int> words)
    {
        foreach (var word in words)
        {
            MakeRoom();
            BinaryPrimitives.WriteInt32LittleEndian(last.AsSpan(filled), word);
            filled += sizeof(int);
            Length += sizeof(int);
        }
    }

    public int WordAt(long index) => BinaryPrimitives.ReadInt32LittleEndian(BytesFrom(index * sizeof(int)));

    private ReadOnlySpan<byte> BytesFrom(long at)
    {
        var number = (int)(at >> blockBits);
        var block = blocks[number] ?? away!.Fetch(number, blocks);
        return block.AsSpan((int)at & (block.Length - 1));
    }

    private void WriteByte(byte value)
    {
        MakeRoom();
        last[filled++] = value;
        Length++;
    }

    private void MakeRoom()
    {
        if (filled < last.Length)
        {
            return;
        }

        if (away is not null && filled > 0)
        {
            away.Send(last);
            blocks[^1] = null;
        }

        blocks.Add(last = new byte[1 << blockBits]);
        filled = 0;
    }

    private sealed class Away(DupleOutlet outlet)
    {
        private readonly List<int> notes = [];
        private readonly Queue<int> fetched = [];

        public void Send(byte[] block) => notes.Add(outlet.Keep(block));

        public byte[] Fetch(int number, List<byte[]?> blocks)
        {
            if (fetched.Count == MostFetched)
            {
                blocks[fetched.Dequeue()] = null;
            }

            fetched.Enqueue(number);
            return blocks[number] = outlet.Fetch(notes[number]);
        }
    }
}
