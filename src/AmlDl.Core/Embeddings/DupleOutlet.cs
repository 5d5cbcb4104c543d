namespace AmlDl.Core.Embeddings;

/// <summary>
/// Takes the duples of an <see cref="EmbeddingBuilder"/> as they are made, so that this process need not hold them.
/// One thread may use it at a time.
/// </summary>
internal abstract class DupleOutlet
{
    private bool[] isUsed = [];

    /// <summary>The duples that it has taken, which is also the position of the next.</summary>
    public int DupleCount { get; private set; }

    /// <summary>For the first constants, whether a duple that it has taken uses them.</summary>
    public ReadOnlySpan<bool> IsUsed => isUsed;

    /// <summary>The size of the notes that it keeps: a power of two.</summary>
    public abstract int NoteBytes { get; }

    /// <summary>Keeps a block of a <see cref="ByteLog"/> about the duples, and gives its number.</summary>
    public abstract int Keep(byte[] note);

    public abstract byte[] Fetch(int note);

    /// <summary>Takes the duples of a batch from <paramref name="first"/> on, and keeps none.</summary>
    public void Take(Embedding batch, int first = 0)
    {
        for (var duple = first; duple < batch.DupleCount; duple++)
        {
            UnusedConstants.Mark(batch, duple, ref isUsed);
            Take(DupleCount++, batch, duple);
        }
    }

    /// <summary>Adds all that it has taken to <paramref name="builder"/>, in order and with their regions.</summary>
    public abstract void GiveBack(EmbeddingBuilder builder);

    /// <summary>Takes the duple of a batch that has <paramref name="position"/> in the whole embedding.</summary>
    protected abstract void Take(int position, Embedding batch, int duple);
}
