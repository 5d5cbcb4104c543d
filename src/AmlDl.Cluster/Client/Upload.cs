using AmlDl.Cluster.Calls;
using AmlDl.Cluster.Protocol;

namespace AmlDl.Cluster.Client;

/// <summary>
/// A job on its way into the store. Its lease is renewed in the background until this is disposed of, however long no
/// piece comes. If it has not been submitted by then, the cluster soon deletes it. Any number of threads may use it.
/// </summary>
internal sealed class Upload : IDisposable
{
    private readonly CancellationTokenSource over = new();
    private readonly ClusterClient client;
    private long bytes;

    /// <param name="client">The way to the cluster.</param>
    /// <param name="job">The job's id.</param>
    /// <param name="knownBytes">As much of its size as is known, so that one too large is refused at once.</param>
    /// <param name="cancellation">Gives up opening it.</param>
    /// <exception cref="LimitException">It is too large.</exception>
    public Upload(ClusterClient client, string job, long knownBytes, CancellationToken cancellation)
    {
        this.client = client;
        Job = job;
        client.Call<Done>(new OpenJob { Job = job, Bytes = knownBytes }, cancellation);
        var token = over.Token;
        _ = Task.Run(() => RenewAsync(token), token);
    }

    public string Job { get; }

    /// <summary>The bytes of the pieces that are stored or on their way.</summary>
    public long Bytes => Interlocked.Read(ref bytes);

    /// <exception cref="LimitException">With this piece the job is too large.</exception>
    /// <exception cref="UnavailableException">The cluster does not answer, or has given the upload up.</exception>
    public Task PutAsync(string part, int index, Piece piece, CancellationToken cancellation)
    {
        var total = Interlocked.Add(ref bytes, piece.Data.Length);
        return client.CallAsync<Done>(
            new PutPiece { Job = Job, Part = part, Index = index, Piece = piece, Bytes = total }, cancellation);
    }

    /// <summary>Makes it a job, once every piece is stored. From then on it does not need this client.</summary>
    /// <exception cref="UnavailableException">The cluster does not answer, or has given the upload up.</exception>
    public void Submit(JobRequest request)
    {
        request.UploadedBytes = Bytes;

        // Interrupted here, the caller would not know whether the job runs.
        client.Call<JobStatus>(new Submit { Job = Job, Request = request }, CancellationToken.None);
    }

    public void Dispose()
    {
        over.Cancel();
        over.Dispose();
    }

    private async Task RenewAsync(CancellationToken cancellation)
    {
        while (await Pause.ForAsync(client.RenewalInterval, cancellation))
        {
            // If this fails for good, so will the next piece or the submission, and they tell the user.
            Task renewal =
                client.CallAsync<Done>(new OpenJob { Job = Job, Bytes = Bytes, IsRenewal = true }, cancellation);
            await renewal.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
