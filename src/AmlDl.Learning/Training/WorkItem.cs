using AmlDl.Core;
using AmlDl.Core.Files;
using AmlDl.Learning.Features;

namespace AmlDl.Learning.Training;

/// <summary>
/// One piece of a round: grow atoms for one class of one member. Its result depends on nothing but the item and the
/// <see cref="TrainingData"/>, so it may run anywhere, in any order, and more than once.
/// </summary>
/// <param name="Stream">The number of the item's random sequence.</param>
/// <param name="Member">The member, counted through all teams.</param>
/// <param name="Class">The class.</param>
/// <param name="AtomCount">How many atoms to grow.</param>
/// <param name="Errors">For each row, its target less its prediction or probability; 0 if it is held out.</param>
/// <param name="Favourites">Codings that served this class in the last round.</param>
internal sealed record WorkItem(long Stream, int Member, int Class, int AtomCount, Half[] Errors, int[] Favourites)
{
    public static WorkItem FromBytes(byte[] bytes) => BinaryParts.FromBytes(bytes, reader => new WorkItem(
        reader.ReadInt64(),
        reader.ReadInt32(),
        reader.ReadInt32(),
        reader.ReadInt32(),
        reader.ReadArray<Half>(),
        reader.ReadArray<int>()));

    public byte[] ToBytes() => BinaryParts.ToBytes(writer =>
    {
        writer.Write(Stream);
        writer.Write(Member);
        writer.Write(Class);
        writer.Write(AtomCount);
        writer.WriteArray(Errors);
        writer.WriteArray(Favourites);
    });

    /// <summary>Does the work on the calling thread.</summary>
    public ItemResult Run(TrainingData data, CancellationToken cancellation)
    {
        var rows = data.Encode(threads: 1, cancellation);
        var growth = data.Settings.Teams[Member / data.Settings.Members];
        var fit = new ClassFit(data, rows, this, growth);
        var random = new SeededRandom(data.Settings.Seed, Stream);
        var mostConditions = data.Settings.MostConditions;
        if (growth == Growth.Exact)
        {
            int[] ownRows = [.. Enumerable.Range(0, data.RowCount)
                .Where(row => data.Labels[row] == Class && data.Trains(Member, row))];
            new ExactGrower(rows, fit, ownRows, random).Grow(AtomCount, cancellation);
        }
        else if (growth == Growth.Drawn)
        {
            new AtomGrower(rows, mostConditions, fit, Favourites, random).Grow(AtomCount, cancellation);
        }
        else
        {
            new ScanGrower(rows, mostConditions, fit, Favourites, random).Grow(AtomCount, cancellation);
        }

        return fit.ToResult();
    }
}

/// <summary>An atom as training holds it: a <see cref="Prediction.WeightedAtom"/> with conditions on codes.</summary>
internal sealed record CodedAtom(CodeTest[] Conditions, float Weight, float Strength)
{
    public static CodedAtom Read(BinaryReader reader) => new(
        reader.ReadList(() => CodeTest.Read(reader)),
        reader.ReadSingle(),
        reader.ReadSingle());

    public void Write(BinaryWriter writer)
    {
        writer.WriteList(Conditions, test => test.Write(writer));
        writer.Write(Weight);
        writer.Write(Strength);
    }
}

/// <summary>The atoms that a <see cref="WorkItem"/> grew, and what they add to each row's score.</summary>
internal sealed record ItemResult(CodedAtom[] Atoms, Half[] Changes)
{
    public static ItemResult FromBytes(byte[] bytes) => BinaryParts.FromBytes(
        bytes, reader => new ItemResult(reader.ReadList(() => CodedAtom.Read(reader)), reader.ReadArray<Half>()));

    public byte[] ToBytes() => BinaryParts.ToBytes(writer =>
    {
        writer.WriteList(Atoms, atom => atom.Write(writer));
        writer.WriteArray(Changes);
    });
}
