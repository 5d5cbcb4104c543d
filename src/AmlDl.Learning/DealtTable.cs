namespace AmlDl.Learning;

/// <summary>What learning in parts needs beside the parts.</summary>
/// <param name="Header">The table as a whole.</param>
/// <param name="Options">How to learn, with the rules for this table.</param>
/// <param name="Test">The rows to test on, if there are any.</param>
internal sealed record DealtTable(PartHeader Header, LearnOptions Options, StoredTestRows? Test) : IDisposable
{
    public void Dispose() => Test?.Dispose();
}
