using AmlDl.Cluster.Protocol;
using AmlDl.Core.Closure;
using Work = AmlDl.Cluster.Protocol.Advance.Types.Work;

namespace AmlDl.Cluster.Closing;

/// <summary>Makes a <see cref="Shortcut"/> across the theory shards, each of which stores its own share.</summary>
internal static class ShardedShortcut
{
    // A closure that is this deep may be one that no block needs, and fewer entrances only save less.
    private const int MostRounds = 256;

    /// <summary>False if the hub's closure is too small or too deep to be worth it.</summary>
    public static Task<bool> MakeAsync(Theory theory, FindShortcut request, CancellationToken cancellation) =>
        theory.FlyAsync([], async flight =>
        {
            var reached = await SpreadAsync(flight, request.Hub, Work.Close, cancellation);
            if (!flight.IsOver || !Shortcut.IsWorthIt(reached, request.Constants))
            {
                return false;
            }

            await SpreadAsync(flight, request.Hub, Work.Enter, cancellation);
            flight.Wake(all: true);
            await flight.RoundAsync(new Advance { Work = Work.Keep }, cancellation);
            return true;
        });

    /// <summary>Goes out from the hub, and adds up how many constants each partition has reached.</summary>
    private static async Task<long> SpreadAsync(Flight flight, int hub, Work work, CancellationToken cancellation)
    {
        Dictionary<int, long> reached = [];
        flight.Tell([hub], lane: 0);
        for (var depth = 0; depth < MostRounds && !flight.IsOver; depth += flight.IsWaiting ? 0 : 1)
        {
            foreach (var (partition, answer) in await flight.RoundAsync(new Advance { Work = work }, cancellation))
            {
                reached[partition] = answer.Reached;
            }
        }

        return reached.Values.Sum();
    }
}
