namespace AmlDl.Cluster.Protocol;

internal sealed partial class Checkpointed
{
    /// <summary>Whether this is a snapshot that leaves nothing of use in <paramref name="other"/>.</summary>
    public bool Replaces(Checkpointed other) =>
        IsSnapshot && other.FirstStep >= FirstStep && other.LastStep <= LastStep;
}
