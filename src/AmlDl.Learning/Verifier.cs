using AmlDl.Core;
using AmlDl.Core.Text;
using AmlDl.Learning.Proving;
using AmlDl.Tables;

namespace AmlDl.Learning;

/// <summary>Answers questions about what a model does on every row.</summary>
internal sealed class Verifier(Classifier model, VerifyOptions options)
{
    private readonly ScoreSums sums = new(model);

    /// <param name="rules">Those of <see cref="VerifyOptions.Rules"/>, each with the name of its file.</param>
    /// <param name="progress">Gets the count of finished questions.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">
    /// A question cannot be read, does not fit the model, or is about no row.
    /// </exception>
    public ClaimResult[] Run(
        IEnumerable<(string File, IRowRules Rules)> rules,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        Claim[] claims =
        [
            .. options.Claims.Select(text => new ClaimReader(NewSpace(), text, new SourceLocation("claim")).Read()),
            .. options.ClaimFiles.SelectMany(ClaimsIn),
            .. Directions(options.Increasing, "increasing", 1),
            .. Directions(options.Decreasing, "decreasing", -1),
            .. ColumnsOf(options.Ignores).Select(each => new IgnoresClaim($"ignores {NameOf(each)}", NewSpace(), each)),
            .. rules.Select(each => new RulesClaim(each.File, sums, each.Rules)),
        ];
        var trials = Array.ConvertAll(claims, claim => new Trial(claim, options.Time, cancellation));
        if (trials.Select(trial => trial.Screen()).OfType<Diagnostic>().ToList() is [_, ..] errors)
        {
            throw new InputException(errors);
        }

        var results = new ClaimResult[claims.Length];
        var finished = 0;
        Workers.For(claims.Length, options.Threads, i =>
        {
            results[i] = trials[i].Run();
            progress?.Report(new WorkProgress("verifying", Interlocked.Increment(ref finished), claims.Length));
        }, cancellation);
        return results;
    }

    private RowSpace NewSpace() => new(sums, model.Schema);

    private List<Claim> ClaimsIn(SourceText file)
    {
        var claims =
            from line in file.Text.Split('\n').Index()
            where line.Item.TrimStart() is not ("" or ['#', ..])
            select new ClaimReader(NewSpace(), line.Item, new SourceLocation(file.Name, line.Index + 1)).Read();
        return claims.ToList() is [_, ..] all
            ? all
            : throw new InputException("found no claim, wanted one on each line", new SourceLocation(file.Name));
    }

    private string NameOf(int column) => model.InputNames[column];

    private int[] ColumnsOf(IReadOnlyList<string> names) =>
        Array.ConvertAll(
            new ColumnIndex(model.InputNames).RequireAll(names, new SourceLocation("the model")),
            column => model.Schema.Inputs[column].IsDerived
                ? throw new InputException($"'{NameOf(column)}' follows from the rules, and cannot be changed alone")
                : column);

    private IEnumerable<Claim> Directions(IReadOnlyList<string> names, string word, int sign)
    {
        foreach (var column in ColumnsOf(names))
        {
            var input = model.Schema.Inputs[column];
            var fault = input.Kind == ColumnKind.Category ? "it holds categories, which have no order"
                : model.Classes.Count is > 2 and var count
                    ? $"'{model.Target}' has {count} classes; wanted two, or a number"
                : null;
            var score = model.Classes is [_, var second] ? $" (the odds of {second})" : "";
            yield return fault is null
                ? new DirectionClaim($"{word} in {input.Name}{score}", NewSpace(), column, sign)
                : throw new InputException($"column '{input.Name}' cannot have a direction: {fault}");
        }
    }
}
