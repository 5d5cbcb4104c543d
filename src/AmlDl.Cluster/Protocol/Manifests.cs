using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace AmlDl.Cluster.Protocol;

/// <summary>The fixed name under which each kind of message is sent or stored. No other kind can be read.</summary>
internal static class Manifests
{
    public static IReadOnlyDictionary<string, MessageDescriptor> All { get; } =
        new Dictionary<string, MessageDescriptor>
        {
            ["accepted"] = Accepted.Descriptor,
            ["started"] = Started.Descriptor,
            ["checkpointed"] = Checkpointed.Descriptor,
            ["summarized"] = Summarized.Descriptor,
            ["stop-requested"] = StopRequested.Descriptor,
            ["ended"] = Ended.Descriptor,
            ["chunk"] = Chunk.Descriptor,
            ["poll"] = Poll.Descriptor,
            ["drop"] = Drop.Descriptor,
            ["receipt"] = Receipt.Descriptor,
            ["dismiss"] = Dismiss.Descriptor,
            ["fault"] = Fault.Descriptor,
            ["submit"] = Submit.Descriptor,
            ["watch"] = Watch.Descriptor,
            ["stop"] = Stop.Descriptor,
            ["forget"] = Forget.Descriptor,
            ["job-status"] = JobStatus.Descriptor,
            ["greet"] = Greet.Descriptor,
            ["greeting"] = Greeting.Descriptor,
            ["open-job"] = OpenJob.Descriptor,
            ["put-piece"] = PutPiece.Descriptor,
            ["get-piece"] = GetPiece.Descriptor,
            ["piece"] = Piece.Descriptor,
            ["done"] = Done.Descriptor,
            ["list-jobs"] = ListJobs.Descriptor,
            ["job-list"] = JobList.Descriptor,
            ["load"] = Load.Descriptor,
            ["loaded"] = Loaded.Descriptor,
            ["advance"] = Advance.Descriptor,
            ["advanced"] = Advanced.Descriptor,
            ["find-shortcut"] = FindShortcut.Descriptor,
            ["find-conflicts"] = FindConflicts.Descriptor,
            ["prove"] = Prove.Descriptor,
            ["findings"] = Findings.Descriptor,
            ["deal"] = Deal.Descriptor,
            ["weigh"] = Weigh.Descriptor,
            ["weighed"] = Weighed.Descriptor,
            ["grow"] = Grow.Descriptor,
            ["cross"] = Cross.Descriptor,
            ["atoms"] = Atoms.Descriptor,
            ["train"] = Train.Descriptor,
            ["ask-part"] = AskPart.Descriptor,
            ["trained"] = Trained.Descriptor,
        };

    private static readonly Dictionary<Type, string> OfType =
        All.ToDictionary(kind => kind.Value.ClrType, kind => kind.Key);

    public static string Of(object message) => OfType[message.GetType()];

    /// <exception cref="InvalidDataException">The manifest is unknown, or the bytes are no such message.</exception>
    public static IMessage Parse(string manifest, ReadOnlySpan<byte> bytes)
    {
        try
        {
            return All.TryGetValue(manifest, out var kind)
                ? kind.Parser.ParseFrom(bytes)
                : throw new InvalidDataException($"'{manifest}' is not a kind of message that this release knows");
        }
        catch (InvalidProtocolBufferException failure)
        {
            throw new InvalidDataException($"a '{manifest}' message cannot be read", failure);
        }
    }
}
