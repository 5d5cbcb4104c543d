using Google.Protobuf;

namespace AmlDl.Cluster.Protocol;

/// <summary>An exception on its way to another process.</summary>
internal sealed partial class Fault
{
    private const string NoMemory = "the job needs more memory than a node has";

    public bool IsLackOfMemory => Message == NoMemory;

    public static Fault Of(Exception exception)
    {
        var (kind, message) = (exception is AggregateException ? exception.GetBaseException() : exception) switch
        {
            InputException known => (Types.Kind.Input, known.Diagnostics[0].Message),
            LimitException known => (Types.Kind.Limit, known.Diagnostics[0].Message),
            UnavailableException known => (Types.Kind.Unavailable, known.Diagnostics[0].Message),
            TransientException => (Types.Kind.Transient, exception.Message),
            OutOfMemoryException => (Types.Kind.Limit, NoMemory),
            InvalidDataException or InvalidProtocolBufferException =>
                (Types.Kind.Unavailable, $"the job's data is damaged: {exception.Message}"),
            _ => (Types.Kind.Unavailable, $"a fault in a node ({exception.GetType().Name}): {exception.Message}"),
        };
        return new Fault { Kind = kind, Message = message };
    }

    public Exception ToException() => Kind switch
    {
        Types.Kind.Input => new InputException(Message),
        Types.Kind.Limit => new LimitException(Message),
        Types.Kind.Transient => new TransientException(Message),
        _ => new UnavailableException(Message),
    };
}

/// <summary>The store or a peer does not answer now, and may later.</summary>
internal sealed class TransientException(string message, Exception? cause = null) : Exception(message, cause);
