using AmlDl.Cluster.Protocol;
using static AmlDl.Cluster.Protocol.Advance.Types;
using Shortcut = AmlDl.Core.Closure.Shortcut;

namespace AmlDl.Cluster.Closing;

/// <summary>
/// What a theory shard remembers of the present flight of one check shard. It takes each step once and in order: a
/// repeat of the last gets the same answer, and any other is told that the flight is lost. Any thread may use it.
/// </summary>
/// <param name="partition">The shard's duples.</param>
/// <param name="isShared">For each of their constants, whether another partition may have it.</param>
/// <param name="keep">Stores the partition's share of the shortcut.</param>
internal sealed class Berth(Partition partition, bool[] isShared, Action<Sets> keep) : IDisposable
{
    private readonly Lock gate = new();
    private Audience audience = new(isShared, []);
    private ClosureState? closure;
    private LevelState? levels;
    private (ulong Flight, int Step, Advanced Answer)? last;
    private bool isDisposed;

    public Advanced Take(Advance request, Shortcut? shortcut, CancellationToken cancellation)
    {
        lock (gate)
        {
            var done = last?.Flight == request.Flight ? last.Value.Step : -1;
            if (request.Step == done)
            {
                return last!.Value.Answer;
            }

            if (request.Step != done + 1 || isDisposed)
            {
                return new Advanced { IsLost = true };
            }

            try
            {
                var filled = request.Step == 0 ? Begin(request, shortcut) : [];
                var answer = Answer(request, cancellation);
                answer.Filled.AddRange(filled);
                last = (request.Flight, request.Step, answer);
                return answer;
            }
            catch
            {
                // Work that failed half way may have left the rows in any state.
                Forget();
                throw;
            }
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
            Forget();
        }
    }

    private IEnumerable<int> Begin(Advance request, Shortcut? shortcut)
    {
        audience = new Audience(isShared, [.. partition.Constants.Import(request.Asked.Unpack())[0]]);
        if (request.Work is Work.Level or Work.Trace)
        {
            Forget();
            levels = new LevelState(partition, audience);
            return [];
        }

        closure ??= new ClosureState(partition);
        return closure.Begin(audience, shortcut, fills: request.Shortcut == Advance.Types.Shortcut.Fill);
    }

    private Advanced Answer(Advance request, CancellationToken cancellation)
    {
        switch (request.Work)
        {
            case Work.Close:
                return closure!.Close(request, audience, cancellation);
            case Work.Enter:
                return closure!.Enter(request.Rows, audience);
            case Work.Keep:
                keep(closure!.PackShortcut());
                return new Advanced();
            case Work.Level:
                return levels!.Level(request, cancellation);
            default:
                return levels!.Trace(request.Rows);
        }
    }

    private void Forget()
    {
        closure?.Dispose();
        levels?.Dispose();
        (closure, levels, last) = (null, null, null);
    }
}
