using Google.Protobuf;

namespace AmlDl.Cluster.Calls;

/// <summary>
/// What a <see cref="CallActor"/> does with whole requests. Several may be under way at once, and any may come again,
/// so an answer must not depend on what was asked before.
/// </summary>
internal interface IService
{
    Task<IMessage> AnswerAsync(IMessage request, CancellationToken cancellation);

    static InvalidDataException Unexpected(IMessage request) =>
        new($"{request.Descriptor.Name} went to the wrong entity");
}
