using AmlDl.Core.Embeddings;
using AmlDl.Core.Files;
using Google.Protobuf;

namespace AmlDl.Cluster.Protocol;

internal sealed partial class CheckOutcome
{
    public CheckResult ToResult()
    {
        var proofs = Sets.Join(Proofs);
        return new CheckResult(
            [.. Conflicts.Select((duple, i) => new Conflict(duple, i < proofs.Count ? proofs[i].ToArray() : null))],
            TimeSpan.FromSeconds(CheckSeconds),
            TimeSpan.FromSeconds(ExplainSeconds));
    }
}

internal sealed partial class ModelOutcome
{
    public static ModelOutcome Of(ModelResult result, IEnumerable<Sets> atoms, StopReason end, TimeSpan time) => new()
    {
        Atoms = { atoms },
        Ending = (Ending)end,
        Rounds = result.Rounds,
        Unsatisfied = result.UnsatisfiedCount,
        Dropped = result.DroppedCount,
        Seconds = time.TotalSeconds,
    };

    public ModelResult ToResult(Embedding embedding) => ToResult(embedding.Constants, embedding.ConstantCount);

    public ModelResult ToResult(ConstantTable constants, int constantCount)
    {
        var model = new Model(constants, constantCount, Sets.Join(Atoms, constantCount));
        return new ModelResult(model, (StopReason)Ending)
        {
            Rounds = Rounds,
            UnsatisfiedCount = Unsatisfied,
            DroppedCount = Dropped,
            Elapsed = TimeSpan.FromSeconds(Seconds),
        };
    }
}

internal sealed partial class ModelRequest
{
    public static ModelRequest Of(ModelOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Rounds ?? 1, 1, nameof(options));
        var request = new ModelRequest
        {
            Method = (Method)options.Method,
            Seed = options.Seed,
            Continues = options.From is not null,
            MaxAtoms = options.Limits.MaxAtoms,
            MaxSteps = options.Limits.MaxSteps,
        };
        if (options.Rounds is { } rounds)
        {
            request.Rounds = rounds;
        }

        if (options.Time is { } time)
        {
            request.Seconds = time.TotalSeconds;
        }

        return request;
    }

    public ModelOptions ToOptions(Model? from) => new()
    {
        Method = (ModelMethod)Method,
        Rounds = HasRounds ? Rounds : null,
        Time = HasSeconds ? TimeSpan.FromSeconds(Seconds) : null,
        Seed = Seed,
        From = from,
        Limits = new Limits { MaxAtoms = MaxAtoms, MaxSteps = MaxSteps },
    };
}

internal sealed partial class LearnRequest
{
    public static LearnRequest Of(TimeSpan? time) => time is { } limit ? new() { Seconds = limit.TotalSeconds } : new();

    public AskPart Ask(int part, byte[] request) =>
        new() { Part = part, Chunks = Chunks[part], Request = UnsafeByteOperations.UnsafeWrap(request) };
}

internal sealed partial class LearnOutcome
{
    public static LearnOutcome Of(LearnResult result, TimeSpan elapsed) => new()
    {
        Classifier = UnsafeByteOperations.UnsafeWrap(result.Classifier.ToBytes()),
        Ending = (Ending)result.Stopped,
        Seconds = elapsed.TotalSeconds,
        Warnings =
        {
            result.Warnings.Select(
                warning => new Types.Warning { Message = warning.Message, Line = warning.Location?.Line ?? 0 }),
        },
    };

    /// <summary>The result, with the warnings that it carries about <paramref name="file"/>.</summary>
    public LearnResult ToResult(string file) =>
        ToResult([.. Warnings.Select(warning => Diagnostic.Warning(warning.Message, new(file, warning.Line)))]);

    public LearnResult ToResult(IReadOnlyList<Diagnostic> warnings) =>
        new(
            Aml.LoadClassifier(new InputFile("the job's result", new MemoryStream(Classifier.ToByteArray()))),
            (StopReason)Ending,
            warnings);
}
