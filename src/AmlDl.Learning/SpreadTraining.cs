using AmlDl.Core;
using AmlDl.Core.Text;
using AmlDl.Learning.Cards;
using AmlDl.Learning.Training;

namespace AmlDl.Learning;

/// <summary>Training whose items travel as bytes to <see cref="RunItem"/>, in this process or in others.</summary>
internal sealed class SpreadTraining(TrainingData data, ITraining training)
{
    public SpreadTraining(TrainingData data)
        : this(data, data.Settings.Card is null ? new Booster(data) : new CardTraining(data))
    {
    }

    /// <summary>The number of items in the coming round.</summary>
    public int ItemCount => training.ItemCount;

    /// <summary>Does an item on the calling thread. The result depends on nothing but the item and the rows.</summary>
    public static byte[] RunItem(TrainingData data, byte[] item, CancellationToken cancellation) =>
        data.Settings.Card is null || data.Settings.Teaches
            ? WorkItem.FromBytes(item).Run(data, cancellation).ToBytes()
            : CardItem.FromBytes(item).Run(data, cancellation).ToBytes();

    /// <summary>An item of the coming round. Several threads may ask at once.</summary>
    public byte[] Item(int index) => training.Item(index);

    /// <summary>Ends the coming round with the results of its items, in their order.</summary>
    public void Complete(IEnumerable<byte[]> results)
    {
        var all = results.ToList();
        ArgumentOutOfRangeException.ThrowIfNotEqual(all.Count, ItemCount, nameof(results));
        training.Complete(all);
    }

    /// <summary>Runs rounds until no more are wanted, the time is up, or the work is cancelled.</summary>
    /// <param name="runRound">Has every item of the coming round done, and gives the results in order.</param>
    /// <param name="time">The time after which no round starts.</param>
    /// <param name="progress">Told of each round.</param>
    /// <param name="cancellation">Ends training with the rounds so far.</param>
    public StopReason Run(
        Func<CancellationToken, IEnumerable<byte[]>> runRound,
        TimeSpan? time,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        using var deadline = Deadline.After(time < TimeSpan.Zero ? TimeSpan.Zero : time, cancellation);
        try
        {
            while (training.Stopped is null)
            {
                // The first round is short, and without it there would be no model to speak of.
                var stop = training.Curve.Count == 0 ? cancellation : deadline.Token;
                stop.ThrowIfCancellationRequested();
                Complete(runRound(stop));
                progress?.Report(ProgressAt(training.Curve[^1]));
            }

            return training.Stopped.Value;
        }
        catch (OperationCanceledException) when (deadline.IsCancellationRequested)
        {
            return cancellation.IsCancellationRequested ? StopReason.Interrupted : StopReason.Time;
        }
    }

    /// <summary>The same with every item done in this process.</summary>
    public StopReason RunHere(TimeSpan? time, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        data.Encode(data.Threads, cancellation);
        return Run(RunRound, time, progress, cancellation);

        byte[][] RunRound(CancellationToken stop)
        {
            var results = new byte[ItemCount][];
            Workers.For(results.Length, data.Threads, item => results[item] = RunItem(data, Item(item), stop), stop);
            return results;
        }
    }

    public Classifier ToClassifier() => training.ToClassifier();

    private WorkProgress ProgressAt(RoundSummary latest)
    {
        var detail = Phrase.Count(latest.AtomCount, "atom");
        if (latest.Accuracy >= 0)
        {
            var measure = data.IsRegression ? "held-out variance explained" : "held-out rows right";
            detail += $", {Phrase.Percent(latest.Accuracy)} of {measure}";
        }

        return new WorkProgress("rounds", latest.Round, training.MostRounds, detail);
    }
}
