using System.Collections.Concurrent;
using AmlDl.Cluster.Jobs;
using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Shards;
using AmlDl.Core.Models;
using Google.Protobuf;

namespace AmlDl.Cluster.Tests;

public sealed class SnapshotTests : ActorTest
{
    private static readonly Trained Answer = new() { Result = ByteString.CopyFrom(new byte[5000]) };

    [Fact]
    public void However_a_job_is_cut_short_it_counts_every_step_once_and_keeps_little() => Seeded.ForAll(20, random =>
    {
        var (history, parts, reached) = (new JobHistory("job"), new Submission(new JobRequest()), 0);
        for (var start = 0; start < 8; start++)
        {
            var isReplayed = false;
            var ledger = new Ledger(history.Checkpoints, parts);
            ledger.WhenReplayed(() => isReplayed = true);
            Assert.Equal(start > 0 ? 0 : 2, Complete(ledger));

            // The state is the number of rounds.
            var rounds = ledger.Restore<ModelSnapshot>()?.Rounds ?? 0;
            Assert.InRange(reached - rounds, 0, 7);
            for (var end = reached + random.Next(1, 60); rounds < end; rounds++)
            {
                Assert.Equal(rounds < reached ? 0 : 2, Complete(ledger));
                Assert.Equal(rounds + 1 >= reached, isReplayed);
                ledger.Offer(() => new ModelSnapshot { Rounds = rounds + 1 });
                if (random.Next(5) == 0 || rounds == 0)
                {
                    ledger.Save(Save);
                    reached = Math.Max(reached, rounds + 1);
                }
            }

            Assert.InRange(history.Checkpoints.Count, 1, 9);
        }

        void Save(Checkpointed checkpoint, IMessage content)
        {
            parts.WritePacked(checkpoint.Part = $"{parts.Pieces.Count}", content);
            history = history.After(checkpoint);
        }
    });

    [Fact]
    public void A_checkpoint_is_read_only_when_its_turn_comes_and_one_that_fails_is_saved_later()
    {
        List<Checkpointed> saved = [];
        var parts = new Submission(new JobRequest());
        var ledger = new Ledger([], parts);
        for (var step = 0; step < 3; step++)
        {
            Complete(ledger);
            Assert.Throws<TransientException>(() => ledger.Save((_, _) => throw new TransientException("down")));
        }

        ledger.Save((steps, content) =>
        {
            parts.WritePacked(steps.Part = $"{saved.Count}", content);
            saved.Add(steps);
        });
        ledger = new Ledger(saved, parts);
        Assert.Equal(
            [(0, 1), (0, 2), (0, 3), (2, 3)], Enumerable.Range(0, 4).Select(_ => (Complete(ledger), parts.Reads)));
    }

    [Theory]
    [InlineData(ModelMethod.Grow)]
    [InlineData(ModelMethod.Sparse)]
    public async Task A_model_that_goes_on_from_snapshots_is_the_local_one(ModelMethod method)
    {
        using var cluster = new RoughCluster(Sys, faultRate: 0);
        var options = new ModelOptions { Method = method, Rounds = int.MaxValue, Seed = 3 };
        var embedding = Samples.Roomy;
        var history = cluster.Accept(Submission.Of("model", embedding, null, 0, options));
        for (var start = 0; start < 2; start++)
        {
            using var abort = new CancellationTokenSource();
            var events = new ConcurrentQueue<Checkpointed>();
            var running = cluster.RunAsync(new JobControl(history, events.Enqueue, default, abort.Token));
            Eventually.Sees(() => events, saved => saved.Any(checkpoint => checkpoint.IsSnapshot));
            await abort.CancelAsync();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running);
            history = new JobHistory(history.Job).After(
                events.Aggregate(history, (before, checkpoint) => before.After(checkpoint)).Summarize());
        }

        var steps = history.Checkpoints.Max(checkpoint => checkpoint.LastStep)
            - Assert.Single(history.Checkpoints, checkpoint => checkpoint.IsSnapshot).FirstStep;

        // A step of growing has up to eight rounds.
        options = options with { Rounds = ((int)steps + 3) * (method == ModelMethod.Grow ? 8 : 1) };
        history.Accepted.Request.Model = ModelRequest.Of(options);
        var result = cluster.ResultOf(history.Job, await cluster.RunAsync(history));
        Same.AsLocalModel(embedding, options, result.Model.ToResult(embedding));
    }

    [Fact]
    public void Packed_atoms_are_those_of_a_plain_pool_and_a_snapshot_of_them_stays() => Seeded.ForAll(50, random =>
    {
        var (packed, plain) = (new PackedAtoms(batchBytes: random.Next(1, 40)), new AtomPool());
        List<(IEnumerable<Sets> Taken, Sets Expected)> snapshots = [];
        for (var step = 0; step < 30; step++)
        {
            int[][] atoms = [.. Enumerable.Range(0, random.Next(5)).Select(_ => Draw())];
            packed.Add(Sets.Of(atoms));
            Array.ForEach(atoms, atom => plain.Add(atom));
            snapshots.Add((packed.Batches, Sets.Of(plain.Atoms)));
            Assert.Equal(plain.Atoms.Count, packed.Count);
        }

        Assert.All(snapshots, snapshot => Assert.Equal(snapshot.Expected, Sets.Of(Sets.Join(snapshot.Taken))));

        int[] Draw() => [.. random.GetItems([0, 1, 70, 9000, int.MaxValue - 1], random.Next(1, 5)).Distinct().Order()];
    });

    [Fact]
    public async Task A_checkpoint_that_fails_is_logged_and_the_job_goes_on()
    {
        using var cluster = new RoughCluster(Sys, faultRate: 0);
        using var kernels = new KernelThreads(1);
        using var stop = new CancellationTokenSource();
        var log = new ConcurrentQueue<LogEntry>();
        var options = new ModelOptions { Rounds = int.MaxValue };
        var history = cluster.Accept(
            Submission.Of("model", Samples.Roomy, null, 0, options));
        cluster.Store.Database.Execute(
            """
            CREATE TRIGGER no_room BEFORE INSERT ON amldl_pieces WHEN NEW.part LIKE 'checkpoint%'
            BEGIN SELECT RAISE(FAIL, 'disk is full'); END
            """);
        var workplace = new Workplace("here", cluster.Store, kernels, cluster) { Log = log.Enqueue };
        var control = new JobControl(history, _ => { }, stop.Token, default);
        var running = Task.Run(new JobRun(workplace, control).RunAsync);
        Eventually.Sees(() => log, entries => !entries.IsEmpty && control.Progress.Stage == "rounds");
        await stop.CancelAsync();

        Assert.NotEmpty((await running).ResultPart);
        Assert.Equal(("checkpoint-failed", history.Job), (log.First().Event, log.First().Job));
        Assert.Contains("disk is full", log.First().Message, StringComparison.Ordinal);
    }

    /// <summary>Does a step of two pieces, and counts those that had no answer.</summary>
    private static int Complete(Ledger ledger)
    {
        var step = ledger.Begin<Trained>(2);
        Array.ForEach(step.Missing, piece => step.Enter(piece, Answer));
        return step.Missing.Length;
    }
}
