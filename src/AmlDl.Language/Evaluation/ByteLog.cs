namespace AmlDl.Language.Evaluation;

/// <summary>Numbers and short texts at seven bits a byte, in blocks that are never copied.</summary>
internal sealed class ByteLog
{
    private const int BlockBits = 14;
    private const int BlockMask = (1 << BlockBits) - 1;

    private readonly List<byte[]> blocks = [];
    private byte[] last = [];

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
            var next = blocks[(int)(at >> BlockBits)][at++ & BlockMask];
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

    private void WriteByte(byte value)
    {
        if ((Length & BlockMask) == 0)
        {
            blocks.Add(last = new byte[BlockMask + 1]);
        }

        last[Length++ & BlockMask] = value;
    }
}
