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
        Submit submit => await SubmitAsync(submit, cancellation),
        Watch watch => await ask(watch.Job, watch, cancellation),
        Stop stop => await ask(stop.Job, stop, cancellation),
        ListJobs list => await ListAsync(list, cancellation),
        _ => throw IService.Unexpected(request),
    };

    private Greeting Answer(Greet greet)
    {
        var greeting = describe();
        if (greet.PlansJob && !greeting.IsReady)
        {
            throw new TransientException("the node is not a member of a cluster");
        }

        greeting.StoreId = store.Id;
        try
        {
            if (greet.ProbesStore)
            {
                store.Probe(Piece.MostBytes);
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
        CheckSize(open.Bytes);
        JobIds.Checked(open.Job);
        if (!open.IsRenewal)
        {
            store.Jobs.Enlist(open.Job, DateTimeOffset.UtcNow);
        }

        return store.Jobs.Renew(open.Job) ? new Done() : throw Store.GivenUp(open.Job);
    }

    private Done Put(PutPiece put)
    {
        CheckSize(put.Bytes);
        store.Put(JobIds.Checked(put.Job), put.Part, put.Index, put.Piece.Checked(put.Job, put.Part, put.Index));
        return new Done();
    }

    private void CheckSize(long bytes)
    {
        if (bytes > maxJobBytes)
        {
            throw LimitException.Passed(
                $"bytes in a job (this one has {bytes} or more)", maxJobBytes, "--max-job-bytes on the nodes");
        }
    }

    private async Task<JobStatus> SubmitAsync(Submit submit, CancellationToken cancellation)
    {
        var status = await ask(submit.Job, submit, cancellation);
        return status.State == JobState.Unknown ? throw Store.GivenUp(submit.Job) : status;
    }

    private async Task<JobList> ListAsync(ListJobs list, CancellationToken cancellation)
    {
        var jobs = await Task.WhenAll(
            store.Jobs.Latest(list.Most).Select(job => ask(job, new Watch { Job = job }, cancellation)));
        return new JobList { Jobs = { jobs.Where(job => job.State != JobState.Unknown) } };
    }
}
