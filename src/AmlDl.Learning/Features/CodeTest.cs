namespace AmlDl.Learning.Features;

/// <summary>
/// A condition on the codes of one <see cref="Coding"/>: the codes from <paramref name="First"/> on, wrapping from 255
/// to 0, which makes the opposite of a range a range. Several categories are a <see cref="Set"/> instead.
/// </summary>
/// <param name="Coding">The coding's number.</param>
/// <param name="First">The first code in the range.</param>
/// <param name="Extent">How many codes follow the first.</param>
internal readonly record struct CodeTest(int Coding, byte First, byte Extent)
{
    public CodeSet? Set { get; private init; }

    public byte Last => (byte)(First + Extent);

    public CodeTest Opposite =>
        Set is null ? Between(Coding, Last + 1, First - 1) : this with { Set = Set.Opposite };

    public static CodeTest Between(int coding, int first, int last) => new(coding, (byte)first, (byte)(last - first));

    public static CodeTest Among(int coding, ReadOnlySpan<byte> codes)
    {
        var bits = new byte[CodeSet.Size];
        foreach (var code in codes)
        {
            bits[code / 8] |= (byte)(1 << (code % 8));
        }

        return codes is [var only]
            ? new CodeTest(coding, only, 0)
            : new CodeTest(coding, 0, 0) { Set = new CodeSet(bits) };
    }

    // A range never holds for every code, so that marks a set.
    public static CodeTest Read(BinaryReader reader)
    {
        var range = new CodeTest(reader.Read7BitEncodedInt(), reader.ReadByte(), reader.ReadByte());
        return range.Extent < byte.MaxValue
            ? range
            : range with { Extent = 0, Set = new CodeSet(reader.ReadBytes(CodeSet.Size)) };
    }

    public bool Holds(byte code) =>
        Set is null ? (byte)(code - First) <= Extent : ((Set.Bits[code / 8] >> (code % 8)) & 1) != 0;

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(Coding);
        writer.Write(First);
        writer.Write(Set is null ? Extent : byte.MaxValue);
        writer.Write(Set?.Bits ?? []);
    }
}

/// <summary>A bit for each of the 256 codes. It is a value.</summary>
internal sealed record CodeSet(byte[] Bits)
{
    public const int Size = 32;

    public CodeSet Opposite => new(Array.ConvertAll(Bits, bits => (byte)~bits));

    public bool Equals(CodeSet? other) => other is not null && Bits.AsSpan().SequenceEqual(other.Bits);

    public override int GetHashCode() => BitConverter.ToInt64(Bits).GetHashCode();
}
