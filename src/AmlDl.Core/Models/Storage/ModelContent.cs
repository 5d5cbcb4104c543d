using System.Text;
using AmlDl.Core.Embeddings;

namespace AmlDl.Core.Models.Storage;

/// <summary>
/// The content of a model file, version 1: constants, atoms and named sections, in variable-length numbers.
/// </summary>
internal static class ModelContent
{
    public static void Write(Model model, Stream stream)
    {
        using var writer = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        var declarations = model.Constants.Declarations.Where(entry => entry.First < model.ConstantCount).ToList();
        writer.Write7BitEncodedInt(declarations.Count);
        foreach (var declaration in declarations)
        {
            writer.Write(declaration.Name);
            writer.Write7BitEncodedInt(declaration.IsVector ? declaration.Length : 0);
        }

        writer.Write7BitEncodedInt(model.AtomCount);
        for (var i = 0; i < model.AtomCount; i++)
        {
            writer.Write7BitEncodedInt(model.Atoms[i].Length);
            var previous = -1;
            foreach (var constant in model.Atoms[i])
            {
                writer.Write7BitEncodedInt(constant - previous - 1);
                previous = constant;
            }
        }

        writer.Write7BitEncodedInt(model.Sections.Count);
        foreach (var (name, bytes) in model.Sections.OrderBy(section => section.Key, StringComparer.Ordinal))
        {
            writer.Write(name);
            writer.Write7BitEncodedInt(bytes.Length);
            writer.Write(bytes);
        }
    }

    /// <summary>Trusts no count: memory is taken as the content arrives.</summary>
    public static Model Read(Stream stream)
    {
        using var reader = new BinaryReader(stream, Encoding.UTF8, leaveOpen: true);
        var constants = ReadConstants(reader);
        var atoms = new SetList();
        int[] atom = [];
        for (var remaining = ReadCount(reader); remaining > 0; remaining--)
        {
            var size = ReadCount(reader, constants.Count);
            var previous = -1;
            for (var i = 0; i < size; i++)
            {
                SetList.Grow(ref atom, i + 1);
                previous += 1 + ReadCount(reader, constants.Count - previous - 2);
                atom[i] = previous;
            }

            atoms.Add(atom.AsSpan(0, size));
        }

        var sections = new Dictionary<string, byte[]>();
        for (var remaining = ReadCount(reader); remaining > 0; remaining--)
        {
            sections[reader.ReadString()] = ReadSection(reader);
        }

        return new Model(constants, constants.Count, atoms) { Sections = sections };
    }

    private static ConstantTable ReadConstants(BinaryReader reader)
    {
        var constants = new ConstantTable();
        for (var remaining = ReadCount(reader); remaining > 0; remaining--)
        {
            var name = reader.ReadString();
            var next = constants.Count;
            var length = ReadCount(reader, Array.MaxLength - next - 1);
            if (length == 0 ? constants.GetOrAdd(name) != next : !constants.TryAddVector(name, length, out _))
            {
                throw new InvalidDataException($"the constant '{name}' is there twice");
            }
        }

        return constants;
    }

    private static byte[] ReadSection(BinaryReader reader)
    {
        using var section = new MemoryStream();
        var buffer = new byte[1 << 16];
        for (var remaining = ReadCount(reader); remaining > 0; remaining -= buffer.Length)
        {
            var chunk = buffer.AsSpan(0, Math.Min(remaining, buffer.Length));
            reader.ReadExactly(chunk);
            section.Write(chunk);
        }

        return section.ToArray();
    }

    private static int ReadCount(BinaryReader reader, int most = int.MaxValue) =>
        reader.Read7BitEncodedInt() is var count && count >= 0 && count <= most
            ? count
            : throw new InvalidDataException("a number is out of its range");
}
