using System.Runtime.ExceptionServices;
using AmlDl.Core.Embeddings;
using AmlDl.Core.Text;
using AmlDl.Language.Evaluation;

namespace AmlDl.Language;

/// <summary>Runs an AML-DL program to get its embedding.</summary>
internal static class Expander
{
    // Enough for thousands of nested calls, well past the default limit. Pages are used only when reached.
    private const int StackBytes = 16 << 20;

    /// <exception cref="InputException">The program has syntax errors, all of which are given, or it fails.</exception>
    /// <exception cref="LimitException">It passes a limit.</exception>
    public static Expansion Expand(SourceText source, ExpansionSettings settings, CancellationToken cancellation)
    {
        Expansion? expansion = null;
        ExceptionDispatchInfo? failure = null;

        // With a thread of its own, the depth that a program can reach does not depend on the caller's stack.
        var thread = new Thread(Run, StackBytes) { IsBackground = true, Name = "AML-DL" };
        thread.Start();
        thread.Join();
        failure?.Throw();
        return expansion!;

        void Run()
        {
            try
            {
                using var own = settings.Searches is null ? new SearchLog(null, cancellation) : null;
                expansion = new Interpreter(settings, settings.Searches ?? own!, cancellation).Expand(source);
            }
            catch (Exception thrown)
            {
                failure = ExceptionDispatchInfo.Capture(thrown);
            }
        }
    }
}

/// <summary>What a program is run with.</summary>
internal sealed record ExpansionSettings
{
    /// <summary>The program's file, which relative paths start from. Null stands for the current folder.</summary>
    public string? Path { get; init; }

    /// <summary>The values of <c>--set</c>, as typed.</summary>
    public IReadOnlyDictionary<string, string> Parameters { get; init; } = new Dictionary<string, string>();

    /// <summary>The text of <c>--call</c>, to run after the program.</summary>
    public string? Call { get; init; }

    public long Seed { get; init; }

    public Limits Limits { get; init; } = Limits.Default;

    /// <summary>Serves <c>ROWS</c> and <c>FACTS</c>, which fail without it.</summary>
    public IDataFiles? DataFiles { get; init; }

    /// <summary>Takes each line as it is printed, without its line ending, on the interpreter's thread.</summary>
    public Action<string>? Print { get; init; }

    /// <summary>Takes the duples, which the embedding then lacks unless the program has asked about them.</summary>
    public DupleOutlet? Outlet { get; init; }

    /// <summary>Limits the time of the searches, and keeps what came of them.</summary>
    public SearchLog? Searches { get; init; }
}

/// <summary>What a program made: its embedding, any warnings about it, and the constants that it searched.</summary>
internal sealed record Expansion(Embedding Embedding, IReadOnlyList<Diagnostic> Warnings, bool[] IsSearched);
