using AmlDl.Core;
using AmlDl.Core.Solving;

namespace AmlDl.Language;

/// <summary>A duple or a count that <c>WHY</c> gives, with the statement that made it.</summary>
internal sealed record StatedReason(string Text, DupleOrigin Origin)
{
    public override string ToString() =>
        $"{Origin.Location.WholeLine}: {Text}{(Origin.Values.Length > 0 ? $"  ({Origin.Values})" : "")}";
}

/// <summary>One call of <c>SOLVE</c>, <c>SOLUTIONS</c> or <c>WHY</c>, and what has come of it so far.</summary>
internal sealed class SearchRecord(string command, SourceLocation location)
{
    public string Command => command;

    public SourceLocation Location => location;

    public Verdict Verdict { get; set; } = Verdict.OutOfBudget;

    /// <summary>The names in the solution, or in the first of several.</summary>
    public IEnumerable<string>? Picks { get; set; }

    public long? SolutionCount { get; set; }

    /// <summary>The sum that was minimized or maximized, and the best that it can be.</summary>
    public (long Cost, long Bound)? Objective { get; set; }

    public IReadOnlyList<StatedReason>? Reasons { get; set; }

    public long Conflicts { get; set; }
}

/// <summary>
/// The searches of a run, and its time limit. When the time is over a search gives the best that it has, and the
/// program gets a moment to show that. At any other point the program is halted at once.
/// </summary>
internal sealed class SearchLog : IDisposable
{
    /// <summary>A program may search in a loop, so only this many records of each verdict are kept.</summary>
    public const int MostKept = 1000;

    private static readonly TimeSpan Moment = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource stop;
    private readonly CancellationTokenSource halt;
    private readonly CancellationTokenRegistration alarm;
    private readonly Lock gate = new();
    private readonly long[] counts = new long[3];
    private bool isSpared;

    public SearchLog(TimeSpan? time, CancellationToken cancellation)
    {
        stop = Deadline.After(time, cancellation);
        halt = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        alarm = stop.Token.Register(() =>
        {
            lock (gate)
            {
                if (!isSpared)
                {
                    halt.Cancel();
                }
            }
        });
    }

    /// <summary>Runs a search with somewhere to report its progress.</summary>
    public Action<Action<IProgress<WorkProgress>?>> Watch { get; init; } = search => search(null);

    /// <summary>What to run the program with.</summary>
    public CancellationToken Halt => halt.Token;

    public List<SearchRecord> Records { get; } = [];

    public long Count => counts[0] + counts[1] + counts[2];

    public Verdict? LastVerdict { get; private set; }

    public long CountOf(Verdict verdict) => counts[(int)verdict];

    /// <summary>Runs a search, which fills its record in.</summary>
    /// <exception cref="OperationCanceledException">The time was over before it had anything to give.</exception>
    public void Run(SearchRecord record, PickProblem problem, Action<CancellationToken> search)
    {
        lock (gate)
        {
            isSpared = true;
        }

        try
        {
            Watch(progress =>
            {
                problem.Progress = progress;
                search(stop.Token);
            });
        }
        finally
        {
            (record.Conflicts, LastVerdict) = (problem.Conflicts, record.Verdict);
            if (++counts[(int)record.Verdict] <= MostKept)
            {
                Records.Add(record);
            }

            lock (gate)
            {
                isSpared = stop.IsCancellationRequested;
                if (isSpared)
                {
                    halt.CancelAfter(Moment);
                }
            }
        }
    }

    public void Dispose()
    {
        alarm.Dispose();
        stop.Dispose();
        halt.Dispose();
    }
}
