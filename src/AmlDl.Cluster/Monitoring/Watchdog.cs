using System.Diagnostics;

namespace AmlDl.Cluster.Monitoring;

/// <summary>
/// Ends a node that runs and does not serve, as can follow a lack of memory, so that its supervisor starts a new one.
/// It waits on the caller's thread, and so needs no part of what it watches. It counts its own ticks and not the clock:
/// time in which the whole process stood still is no sign of a fault.
/// </summary>
/// <param name="parts">By name, what asks a part of the node for a sign of life.</param>
/// <param name="limit">How long a part may give none.</param>
internal sealed class Watchdog(IReadOnlyDictionary<string, Func<Task>> parts, TimeSpan limit)
{
    private const int TicksInLimit = 60;
    private const int TicksBetweenQuestions = 5;

    // A part is not yet called silent for an answer that is merely slow.
    private const int TicksOfGrace = 20;

    private volatile string? complaint;

    /// <summary>What has been silent for a third of the limit; null if nothing has.</summary>
    public string? Complaint => complaint;

    /// <summary>Returns when <paramref name="running"/> has ended.</summary>
    /// <exception cref="UnavailableException">A part has been silent for too long.</exception>
    public void Guard(Task running)
    {
        var tick = TimeSpan.FromMilliseconds(Math.Clamp(limit.TotalMilliseconds / TicksInLimit, 1, int.MaxValue));
        var watches = parts.Select(part => new Watch(part.Key, part.Value)).ToList();
        for (var ticks = 0L; Task.WaitAny([running], tick) < 0; ticks++)
        {
            try
            {
                Tick(watches, mayAsk: ticks % TicksBetweenQuestions == 0);
            }
            catch (OutOfMemoryException)
            {
                // A job that takes all memory soon ends, and the next tick will have some.
            }
        }
    }

    private void Tick(List<Watch> watches, bool mayAsk)
    {
        watches.ForEach(watch => watch.Tick(mayAsk));
        var worst = watches.MaxBy(watch => watch.SilentTicks)!;
        complaint = worst.SilentTicks >= TicksOfGrace ? worst.Describe() : null;
        if (worst.SilentTicks >= TicksInLimit)
        {
            throw new UnavailableException($"this node cannot serve: {complaint}");
        }
    }

    /// <summary>A question may be lost or only slow, so more follow it, and an answer to any will do.</summary>
    private sealed class Watch(string name, Func<Task> ask)
    {
        private readonly List<Task> questions = [];
        private Exception? failure;
        private long since = Stopwatch.GetTimestamp();

        public int SilentTicks { get; private set; }

        public void Tick(bool mayAsk)
        {
            SilentTicks++;
            foreach (var ended in questions.FindAll(question => question.IsCompleted))
            {
                questions.Remove(ended);
                failure = ended.Exception?.GetBaseException();
                if (ended.IsCompletedSuccessfully)
                {
                    (SilentTicks, since) = (0, Stopwatch.GetTimestamp());
                }
            }

            if (mayAsk)
            {
                questions.Add(Task.Run(ask));
            }
        }

        public string Describe() =>
            $"its {name} has not answered for {Stopwatch.GetElapsedTime(since).TotalSeconds:F0} s"
            + (failure is null ? "" : $" ({failure.Message.TrimEnd('.')})");
    }
}
