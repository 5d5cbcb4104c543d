using AmlDl.Core.Files;
using AmlDl.Learning.Training;

namespace AmlDl.Learning.Cards;

/// <summary>
/// A score card, as a piece of a round or as its result. The result depends on nothing but the item and the
/// <see cref="TrainingData"/>.
/// </summary>
/// <param name="Fold">The fold that it does not learn from; one past those that are held out for none.</param>
/// <param name="Size">The most atoms that it may grow to.</param>
/// <param name="Atoms">Its atoms, each with its class. Those without conditions are the base points.</param>
internal sealed record CardItem(int Fold, int Size, (int Class, CodedAtom Atom)[] Atoms)
{
    public int AtomCount => Atoms.Count(own => own.Atom.Conditions.Length > 0);

    public static CardItem FromBytes(byte[] bytes) => BinaryParts.FromBytes(bytes, reader => new CardItem(
        reader.ReadInt32(), reader.ReadInt32(), reader.ReadList(() => (reader.ReadInt32(), CodedAtom.Read(reader)))));

    public byte[] ToBytes() => BinaryParts.ToBytes(writer =>
    {
        writer.Write(Fold);
        writer.Write(Size);
        writer.WriteList(Atoms, own =>
        {
            writer.Write(own.Class);
            own.Atom.Write(writer);
        });
    });

    /// <summary>Grows the card on the calling thread.</summary>
    public CardItem Run(TrainingData data, CancellationToken cancellation)
    {
        var rows = new CardRows(data, data.Encode(threads: 1, cancellation), Fold);
        var terms = Atoms.Where(own => own.Atom.Conditions.Length > 0)
            .Select(own => rows.TermOf(own.Class, own.Atom.Conditions));
        var grower = new CardGrower(rows, data.Settings.Card!.Value.Conditions);
        var fit = grower.Grow(CardFit.Of(rows, [.. terms]), Size, cancellation);
        return this with { Atoms = [.. fit.ToAtoms()] };
    }
}
