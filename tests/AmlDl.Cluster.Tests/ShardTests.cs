using Akka.Actor;
using AmlDl.Cluster.Calls;
using AmlDl.Cluster.Hosting;
using AmlDl.Cluster.Shards;
using AmlDl.Core.Bits;
using AmlDl.Core.Files;
using AmlDl.Learning;
using AmlDl.Learning.Training;
using Google.Protobuf;

namespace AmlDl.Cluster.Tests;

/// <summary>Each kind of shard as an actor, asked the same things twice and in another order.</summary>
public sealed class ShardTests : ActorTest
{
    [Fact]
    public async Task A_theory_shard_keeps_a_flight_and_tells_only_what_is_new_and_wanted_outside()
    {
        using var cluster = new RoughCluster(Sys, faultRate: 0);
        var chain = Samples.Chain(8);
        var job = Submission.Of("check", chain, 2, 0, null);
        Assert.Single((await cluster.ResultAsync(job)).Check.Conflicts);
        var theory = Start(cluster, EntityKind.Theory, job, 0);

        // This partition goes from c0 to c4, and only c4 is in the other too.
        var first = StepOf(0, "c2", lane: 300);
        first.Asked = Sets.Of([chain.Find("c3")]);
        Assert.Equal(["c3 in 300", "c4 in 300"], await TellAsync(first));
        Assert.Equal(["c3 in 1", "c4 in 1"], await TellAsync(StepOf(1, "c0", lane: 1)));
        Assert.Equal(["c3 in 1", "c4 in 1"], await TellAsync(StepOf(1, "c0", lane: 1)));
        Assert.Equal(["lost"], await TellAsync(first));
        Assert.Equal(["lost"], await TellAsync(StepOf(3, "c0", lane: 2)));
        Assert.Empty(await TellAsync(StepOf(2, "c0", lane: 300)));

        Advance StepOf(int step, string constant, int lane)
        {
            var rows = new Rows.Builder();
            rows.Add(chain.Find(constant), Row.Of(lane));
            return new Advance { Flight = 7, Step = step, Rows = rows.Build(), MostRows = 100 };
        }

        async Task<List<string>> TellAsync(Advance step)
        {
            var answer = await theory.CallAsync<Advanced>(step, default);
            List<string> news = answer.IsLost ? ["lost"] : [];
            foreach (var (constant, row) in answer.News ?? new Rows())
            {
                news.AddRange(Enumerable.Range(0, Row.Lanes).Where(lane => row.Has(lane))
                    .Select(lane => $"{chain.NameOf(constant)} in {lane}"));
            }

            return news;
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task Conflicts_are_found_and_proved_in_any_order(int partitions)
    {
        using var cluster = new RoughCluster(Sys);
        var chain = Samples.Chain(6);
        var job = partitions == 1
            ? Submission.Of("check", chain, 1, 0, null)
            : Submission.Scattered(chain, partitions, 0);
        await cluster.ResultAsync(job);
        var shard = Start(cluster, partitions == 1 ? EntityKind.Learner : EntityKind.Check, job, 9);

        var answers = await AskInEveryOrderAsync<Findings>(
            shard, new Prove { Duples = { 6 }, Sources = { 0 } }, new FindConflicts { Shares = 1 });
        Assert.Equal([0, 1, 2, 3, 4, 5], answers[0].Proofs.Unpack()[0].ToArray());
        Assert.Equal([0, 1, 2, 3, 4, 5], answers[0].Steps.Positions);
        Assert.Equal([6], answers[1].Conflicts);
    }

    [Fact]
    public async Task A_learner_gives_the_local_result_for_an_item_whatever_it_did_before()
    {
        using var cluster = new RoughCluster(Sys);
        var data = Preparation.Prepare(Samples.Table(200), new LearnOptions(), default);
        var job = Submission.Of(PreparedRows.Read(new MemoryStream(BinaryParts.ToBytes(data.Write))), time: null);
        cluster.Accept(job);
        var learner = Start(cluster, EntityKind.Learner, job, 0);
        byte[][] items = [new Booster(data).Item(0), new Booster(data).Item(4)];

        var answers = await AskInEveryOrderAsync<Trained>(
            learner, [.. items.Select(item => new Train { Item = ByteString.CopyFrom(item) })]);
        Assert.Equal(
            items.Select(item => SpreadTraining.RunItem(data, item, default)),
            answers.Select(answer => answer.Result.ToByteArray()));
    }

    /// <summary>
    /// The answers to the requests, which must be the same when they are asked again, backwards and all at once.
    /// </summary>
    private static async Task<TReply[]> AskInEveryOrderAsync<TReply>(Caller shard, params IMessage[] requests)
        where TReply : class, IMessage
    {
        List<TReply> first = [];
        foreach (var request in requests)
        {
            first.Add(await shard.CallAsync<TReply>(request, default));
        }

        var again = await Task.WhenAll(
            Enumerable.Reverse(requests).Select(request => shard.CallAsync<TReply>(request, default)));
        Assert.Equal(first.Select(Content), Enumerable.Reverse(again).Select(Content));
        return [.. first];

        static IMessage Content(TReply reply) =>
            reply is Findings findings ? new Findings(findings) { Traffic = null } : reply;
    }

    private Caller Start(RoughCluster cluster, EntityKind kind, Submission submission, int number)
    {
        var service = Regions.ServiceOf(new EntityId(kind, submission.Job, number), cluster.Workplace);
        return new Caller(ActorOf(Props.Create(() => new CallActor(service, "here"))), "the shard", Eventually.Limit);
    }
}
