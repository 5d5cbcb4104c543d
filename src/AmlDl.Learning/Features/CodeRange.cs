namespace AmlDl.Learning.Features;

/// <summary>
/// A condition on the codes of one <see cref="Coding"/>: the codes from <paramref name="First"/> on, wrapping from 255
/// to 0. Wrapping makes the opposite of a range a range, so one kernel tests every kind of condition.
/// </summary>
/// <param name="Coding">The coding's number.</param>
/// <param name="First">The first code in the range.</param>
/// <param name="Extent">How many codes follow the first.</param>
internal readonly record struct CodeRange(int Coding, byte First, byte Extent)
{
    public byte Last => (byte)(First + Extent);

    public CodeRange Opposite => Between(Coding, Last + 1, First - 1);

    public static CodeRange Between(int coding, int first, int last) => new(coding, (byte)first, (byte)(last - first));

    public bool Holds(byte code) => (byte)(code - First) <= Extent;
}
