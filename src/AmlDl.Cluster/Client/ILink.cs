using Google.Protobuf;

namespace AmlDl.Cluster.Client;

/// <summary>A client's way to a gateway.</summary>
internal interface ILink : IDisposable
{
    /// <summary>The cluster, as the user named it.</summary>
    string Name { get; }

    /// <exception cref="Protocol.TransientException">
    /// It did not work this time; the next may go to another node.
    /// </exception>
    Task<TReply> CallAsync<TReply>(IMessage request, CancellationToken cancellation)
        where TReply : class, IMessage;
}
