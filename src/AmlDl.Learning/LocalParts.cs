using AmlDl.Core;
using AmlDl.Learning.Parts;

namespace AmlDl.Learning;

/// <summary>The parts of a table in a temporary file, of which one at a time is in memory.</summary>
/// <param name="readRules">Reads the rules that come with a request.</param>
/// <param name="threads">Threads to use; 0 for every core.</param>
internal sealed class LocalParts(RulesReader readRules, int threads) : IDisposable
{
    private readonly TemporaryFile file = new();
    private readonly List<(int Part, (long, int) Place)> chunks = [];

    /// <summary>Keeps a chunk from the <see cref="PartDealer"/>.</summary>
    public void Add(int part, byte[] chunk) => chunks.Add((part, file.Append(chunk)));

    /// <inheritdoc cref="PartRunner"/>
    public IEnumerable<byte[]> Ask(
        PartHeader header, byte[] request, IProgress<WorkProgress>? progress, CancellationToken cancellation) =>
        Enumerable.Range(0, header.Parts).Select(part =>
        {
            cancellation.ThrowIfCancellationRequested();

            // Left to itself, the collector keeps the last part until the next one is loaded beside it.
            Garbage.Collect();
            var own = chunks.Where(chunk => chunk.Part == part).Select(chunk => file.Read(chunk.Place));
            var named = new NamedProgress($"part {part + 1} of {header.Parts}", progress);
            return new TablePart(header, part, own, readRules).Answer(request, threads, named, cancellation);
        });

    public void Dispose() => file.Dispose();

    private sealed class NamedProgress(string name, IProgress<WorkProgress>? progress) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value) => progress?.Report(value with { Stage = $"{name}, {value.Stage}" });
    }
}
