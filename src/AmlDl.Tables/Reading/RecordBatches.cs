using AmlDl.Core;

namespace AmlDl.Tables.Reading;

/// <summary>
/// Spreads the reading of a file over threads. While one cuts the next batch of rows into cells, the others each take
/// a column of the batch before. A column sees its cells in the file's order, so the threads change nothing.
/// </summary>
internal sealed class RecordBatches(DataRecords records, int threads)
{
    private const int BatchCells = 1 << 15;
    private const int BatchLetters = 1 << 20;

    private readonly int batchRows = Math.Max(32, BatchCells / (records.Names.Count + 1));
    private Record[] ready = [];
    private Record[] coming = [];
    private InputException? faultAhead;

    public delegate void Taker(ReadOnlySpan<Record> batch);

    /// <summary>Hands the next rows, a batch at a time, to each of <paramref name="takers"/>.</summary>
    public void Read(long mostRows, IReadOnlyList<Taker> takers, CancellationToken cancellation)
    {
        var count = 0;
        do
        {
            var next = 0;
            InParallel(count == 0 ? 1 : takers.Count + 1, piece =>
            {
                if (piece == 0)
                {
                    next = Fill((int)Math.Min(batchRows, mostRows));
                }
                else
                {
                    takers[piece - 1](ready.AsSpan(0, count));
                }
            }, cancellation);
            (ready, coming, count) = (coming, ready, next);
            mostRows -= count;
        }
        while (count > 0);
    }

    /// <summary>Runs every piece, and throws the fault that is first in the file, whichever was found first.</summary>
    public void InParallel(int pieces, Action<int> work, CancellationToken cancellation)
    {
        var faults = new InputException?[pieces];
        Workers.For(pieces, threads, piece =>
        {
            try
            {
                work(piece);
            }
            catch (InputException fault)
            {
                faults[piece] = fault;
            }
        }, cancellation);
        if (faults.OfType<InputException>().MinBy(fault => fault.Diagnostics[0].Location?.Line) is { } first)
        {
            throw first;
        }
    }

    private int Fill(int most)
    {
        coming = coming.Length < most ? new Record[most] : coming;
        var count = 0;
        for (var letters = 0; count < most && letters < BatchLetters; letters += coming[count++].Letters)
        {
            // One long row must not leave every record with room for it.
            coming[count] = coming[count] is { Letters: < BatchLetters / 64 } spare ? spare : new Record();
            if (!TryTake(ref coming[count]))
            {
                break;
            }
        }

        return count == 0 && faultAhead is not null ? throw faultAhead : count;
    }

    // A fault waits until the rows above it have been looked at, since one of them may have a fault too.
    private bool TryTake(ref Record record)
    {
        try
        {
            return faultAhead is null && records.Take(ref record);
        }
        catch (InputException fault)
        {
            faultAhead = fault;
            return false;
        }
    }
}
