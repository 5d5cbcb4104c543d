using System.CommandLine;
using System.Diagnostics;
using AmlDl.Cli.Embeddings;
using AmlDl.Cli.Frame;
using AmlDl.Cli.Learning;
using AmlDl.Core.Embeddings;
using AmlDl.Core.Files;

namespace AmlDl.Cli.Tml;

/// <summary>A TML program. <c>run</c> computes its fixed point, and the other commands work on its grounding.</summary>
internal sealed class TmlKind : FileKind
{
    public override string Name => "tml";

    public override string Title => "TML programs";

    public override IEnumerable<Option> OptionsFor(string command) => command switch
    {
        "run" => (Option[])[TmlFlags.Facts, .. TableFlags.Layout, TmlFlags.Show, Flags.Trace, TmlFlags.OnConflict],
        "check" => [TmlFlags.Facts, .. TableFlags.Layout, .. EmbeddingJobs.Options],
        _ => [TmlFlags.Facts, .. TableFlags.Layout],
    };

    public override LoadedEmbedding Load(Invocation invocation, InputFile file) => Load(invocation, file, null);

    public override LoadedEmbedding Load(Invocation invocation, InputFile file, DupleOutlet? outlet)
    {
        var clock = Stopwatch.StartNew();
        var program = TmlInput.ReadWhole(invocation, file);
        var readTime = clock.Elapsed;
        var embedding = TmlInput.WithProgress(invocation, program, Ground);
        return new LoadedEmbedding(embedding, readTime, clock.Elapsed - readTime);

        Embedding Ground(IProgress<WorkProgress>? progress, CancellationToken cancellation) =>
            program.Ground(outlet, progress, cancellation);
    }

    public override ExitCode Run(Invocation invocation, InputFile file) => FixedPointReport.Run(invocation, file);
}
