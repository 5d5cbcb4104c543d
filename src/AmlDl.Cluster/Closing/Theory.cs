using AmlDl.Cluster.Calls;
using AmlDl.Cluster.Protocol;

namespace AmlDl.Cluster.Closing;

/// <summary>The theory shards, as one check shard reaches them. It has one flight at a time.</summary>
/// <param name="Routes">Which constants each has.</param>
/// <param name="Driver">The number of the check shard.</param>
/// <param name="AskAsync">Calls the shard of a partition.</param>
/// <param name="Meter">Counts the rounds.</param>
internal sealed record Theory(
    Routes Routes, int Driver, Func<int, Advance, CancellationToken, Task<Advanced>> AskAsync, TrafficMeter Meter)
{
    /// <summary>The most rows that one round of closing brings from all partitions together.</summary>
    public int RowsInRound { get; init; } = 1 << 17;

    /// <summary>Where the rows of a round wait. Flights hand it on, so that it grows only once.</summary>
    public News News { get; } = new();

    /// <summary>Does <paramref name="work"/> with a new flight, and again whenever a shard loses that.</summary>
    /// <param name="asked">The constants whose rows the work looks at.</param>
    /// <param name="work">It must leave no trace when the flight is lost.</param>
    public async Task<T> FlyAsync<T>(int[] asked, Func<Flight, Task<T>> work)
    {
        while (true)
        {
            News.Clear();
            var flight = new Flight(this, asked);
            try
            {
                return await work(flight);
            }
            catch (Flight.LostException)
            {
                Meter.CountRepeat();
            }
            finally
            {
                Meter.CountClosure(flight.Rounds);
            }
        }
    }
}
