using Akka.Cluster;
using AmlDl.Cluster.Protocol;
using AmlDl.Cluster.Storage;

namespace AmlDl.Cluster.Hosting;

/// <summary>
/// Tells a dead member from a slow one. Missed heartbeats cannot: on a starved machine the living miss them too, and a
/// majority rule then stops them all. So a member is put out when it does not answer and its count on the
/// <see cref="Roll"/> has also stood still while this one raised its own ten times. It is struck off first, so if it
/// was only paused it learns so at its next beat, and there are never two clusters. Members that still beat and cannot
/// reach each other are left to Akka's majority rule, which waits much longer.
/// </summary>
internal sealed class RollCall(Akka.Cluster.Cluster cluster, Roll roll, Action<LogEntry> log)
{
    private const int MostMissedBeats = 10;

    private Dictionary<UniqueAddress, (long? Beat, int Missed)> others = [];
    private bool isEntered;

    /// <summary>Whether the store took the last beat.</summary>
    public bool ReachesStore { get; private set; }

    /// <summary>Raises this member's count, and looks at those of the others.</summary>
    /// <exception cref="TransientException">The store is down.</exception>
    /// <exception cref="PutOutException">This member has been struck off.</exception>
    public void Take()
    {
        try
        {
            Beat();
            PutOutTheDead(roll.Others());
            ReachesStore = true;
        }
        catch (TransientException)
        {
            // The others may not have been able to beat either.
            (others, ReachesStore) = ([], false);
            throw;
        }
    }

    private void Beat()
    {
        if (!isEntered)
        {
            roll.Enter();
            isEntered = true;
        }
        else if (!roll.Beat())
        {
            throw new PutOutException(
                "the other nodes have put this one out, because it gave neither them nor the store a sign of life");
        }
    }

    private void PutOutTheDead(Dictionary<string, long> beats)
    {
        var state = cluster.State;
        others = state.Members.ToDictionary(member => member.UniqueAddress, member =>
        {
            long? beat = beats.TryGetValue(NameOf(member), out var count) ? count : null;
            var isStill = others.TryGetValue(member.UniqueAddress, out var before) && before.Beat == beat;
            return (beat, isStill ? before.Missed + 1 : 0);
        });
        foreach (var member in state.Unreachable.Where(member => member.Status != MemberStatus.Down))
        {
            var (beat, missed) = others.GetValueOrDefault(member.UniqueAddress);
            if (missed >= MostMissedBeats
                && member.UniqueAddress != cluster.SelfUniqueAddress
                && (beat is null || roll.StrikeOff(NameOf(member), beat.Value)))
            {
                log(LogEntry.Warning("member-dead", NameOf(member)));
                cluster.Down(member.Address);
            }
        }
    }

    private static string NameOf(Member member) => Endpoint.Of(member.Address).ToString();
}

/// <summary>The cluster goes on without this node.</summary>
internal sealed class PutOutException(string reason) : Exception(reason);
