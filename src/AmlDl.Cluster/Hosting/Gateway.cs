using AmlDl.Cluster.Calls;
using AmlDl.Cluster.Jobs;
using AmlDl.Cluster.Protocol;
using AmlDl.Cluster.Storage;
using Google.Protobuf;

namespace AmlDl.Cluster.Hosting;

/// <summary>
/// What a client talks to. Every node has one, and it keeps nothing, so a client may turn to any other.
/// </summary>
internal sealed class Gateway(Store store, JobAsker ask, Func<Greeting> describe, long maxJobBytes) : IService
{
    public const string Name = "gateway";

    public async Task<IMessage> AnswerAsync(IMessage request, CancellationToken cancellation) => request switch
    {
        Greet greet => Answer(greet),
        OpenJob open => Open(open),
        PutPiece put => Put(put),
        GetPiece get => store.Get(get.Job, get.Part, get.Index),
        Submit submit => await ask(submit.Job, submit, cancellation),
        Watch watch => await ask(watch.Job, watch, cancellation),
        Stop stop => await ask(stop.Job, stop, cancellation),
        ListJobs list => await ListAsync(list, cancellation),
        _ => throw IService.Unexpected(request),
    };

    private Greeting Answer(Greet greet)
    {
        var greeting = describe();
        greeting.StoreId = store.Id;
        try
        {
            if (greet.ProbesStore)
            {
                store.Probe();
            }
        }
        catch (TransientException failure)
        {
            greeting.StoreFailure = failure.Message;
        }

        return greeting;
    }

    private Done Open(OpenJob open)
    {
        if (open.Bytes > maxJobBytes)
        {
            throw LimitException.Passed(
                $"bytes in a job (this one has {open.Bytes})", maxJobBytes, "--max-job-bytes on the nodes");
        }

        store.Enlist(JobIds.Checked(open.Job), DateTimeOffset.UtcNow);
        return new Done();
    }

    private Done Put(PutPiece put)
    {
        store.Put(JobIds.Checked(put.Job), put.Part, put.Index, put.Piece.Checked(put.Job, put.Part, put.Index));
        return new Done();
    }

    private async Task<JobList> ListAsync(ListJobs list, CancellationToken cancellation)
    {
        var jobs = await Task.WhenAll(
            store.Latest(list.Most).Select(job => ask(job, new Watch { Job = job }, cancellation)));
        return new JobList { Jobs = { jobs.Where(job => job.State != JobState.Unknown) } };
    }
}
