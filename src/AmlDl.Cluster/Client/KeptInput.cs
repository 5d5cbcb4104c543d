using AmlDl.Cluster.Partitions;
using AmlDl.Cluster.Protocol;
using AmlDl.Core.Embeddings;
using AmlDl.Learning;

namespace AmlDl.Cluster.Client;

/// <summary>Joins the result of a job with as much of its input in the store as it takes to show it.</summary>
internal sealed class KeptInput(IParts parts, JobRequest request, JobResult result)
{
    /// <summary>For a client that has nothing of the job.</summary>
    public JobOutcome Restore()
    {
        var shown = parts.ReadMessage<Presentation>(PartNames.Presentation);
        if (result.Learn is null)
        {
            return Solved(shown, known: null) with { Flags = shown.Flags };
        }

        var table = shown.HasTable ? Table.Read(parts.Open(PartNames.TrainTable)) : null;
        var test = shown.HasTest ? Table.Read(parts.Open(PartNames.TestTable)) : null;
        var outcome = request.Learn.Chunks.Count > 0 ? LearnedInParts(shown) : Learned(shown, table, test);
        return outcome with { Flags = shown.Flags };
    }

    /// <param name="shown">What the command printed, and its times.</param>
    /// <param name="known">The constants and origins, if this client has them, with all duples or none.</param>
    public JobOutcome Solved(Presentation shown, Embedding? known)
    {
        var stored = new StoredDuples(parts);
        var names = new Lazy<ConstantTable>(() => known?.Constants ?? stored.ReadNames());
        var origins = known?.SourceMap ?? (shown.HasOrigins ? new StoredOrigins(parts, shown.OriginsInPart) : null);
        IDupleSource duples = known?.DupleCount > 0 ? known : new Excerpt(stored, result.Check, names, origins);
        var model = result.Model?.ToResult(names.Value, stored.Layout.ConstantCount);
        return new SolvedJob(request.Title, duples, shown.Printed, result.Check.ToResult(), model)
        {
            Method = (ModelMethod)(request.Model?.Method ?? default),
            ReadTime = TimeSpan.FromSeconds(shown.ReadSeconds),
            ExpandTime = TimeSpan.FromSeconds(shown.ExpandSeconds),
        };
    }

    public JobOutcome Learned(Presentation shown, Table? table, Table? test) =>
        new LearnedJob(result.Learn.ToResult([]), TimeSpan.FromSeconds(result.Learn.Seconds))
        {
            ReadTime = TimeSpan.FromSeconds(shown.ReadSeconds),
            Measure = table is null
                ? null
                : (classifier, atoms, threads, stop) => TrainingFit.Of(classifier, table, atoms, threads, stop),
            Test = (classifier, threads, stop) => test is null ? null : classifier.Score(test, threads, stop),
        };

    public JobOutcome LearnedInParts(Presentation shown)
    {
        var header = PartHeader.FromBytes(parts.Read(PartNames.Header));
        var test = Enumerable.Range(0, shown.TestParts)
            .Select(part => Table.Read(parts.Open(PartNames.Nth(PartNames.TestTable, part))));
        return new LearnedJob(result.Learn.ToResult(header.Shape.Name), TimeSpan.FromSeconds(result.Learn.Seconds))
        {
            ReadTime = TimeSpan.FromSeconds(shown.ReadSeconds),
            Measure = (classifier, atoms, threads, stop) =>
                new PartTraining(header, FitsOf(header, atoms, threads), Aml.ReadRules)
                    .Measure(classifier, atoms, stop),
            Test = (classifier, threads, stop) =>
                shown.TestParts == 0 ? null : classifier.ScoreStretches(test, threads, stop),
        };
    }

    // The nodes have counted the rows of the atoms that were to be shown. For others, the parts must come here.
    private PartRunner FitsOf(PartHeader header, int shownAtoms, int threads) => shownAtoms == request.Learn.ShownAtoms
        ? (_, _) => result.Learn.Fits.Select(fit => fit.ToByteArray())
        : (bytes, stop) => request.Learn.Chunks.Select(
            (_, part) => StoredRows.Answer(parts, header, request.Learn.Ask(part, bytes), threads, stop));
}
