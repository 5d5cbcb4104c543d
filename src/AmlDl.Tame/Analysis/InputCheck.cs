using AmlDl.Core.Circuits;
using AmlDl.Core.Solving;
using AmlDl.Tame.Duples;
using AmlDl.Tame.Evaluation;
using AmlDl.Tame.Rules;

namespace AmlDl.Tame.Analysis;

/// <summary>
/// Says why a given input is not valid, by closure from what its cells say. One thread may use it at a time.
/// </summary>
/// <param name="encoding">From <see cref="RuleEncoding.ForData"/>.</param>
/// <param name="cancellation">Ends a proof with an exception.</param>
internal sealed class InputCheck(RuleEncoding encoding, CancellationToken cancellation)
{
    private readonly Refuter refuter = new(encoding, cancellation);

    /// <summary>A finding for each terminating classification that holds; the first few have proofs.</summary>
    public AnalysisResult Check(Evaluator result, int explain)
    {
        var findings = new List<Finding>();
        foreach (var cause in result.Terminated)
        {
            var (row, column) = result[cause].Indexes().First(cell => result[cause][cell.Row, cell.Column] == 1);
            findings.Add(new Finding(FindingKind.Invalid, [cause], cause.Place)
            {
                Cell = cause.Rank == 0 ? "" : cause.Rank == 1 ? $"[{row}]" : $"[{row}][{column}]",
                Proof = findings.Count < explain ? Prove(cause, result, row, column) : null,
            });
        }

        return new AnalysisResult(findings, []);
    }

    private List<ProofStep> Prove(Classification cause, Evaluator result, int row, int column)
    {
        // No duple knows of other cells, or of one that an input lacks: there the evaluator's word is taken.
        var facts = encoding.Facts(result, row, column);
        var joining = encoding.Rules.Order.Where(classification => classification.JoinsCells);
        facts.AddRange(joining.Select(some => Said(encoding[some], result[some][row, column] == 1)));
        var steps = refuter.Derive(encoding[cause], [.. facts]);
        if (steps is null)
        {
            const string Reason = "the inputs differ in length, and a match is false in a cell that its input lacks";
            return [new ProofStep(0, Reason, [], new DupleOrigin(cause.Place.Location, cause.Place.Application))];
        }

        var used = facts.Where(fact => fact != Circuit.True && refuter.Uses(steps, fact)).ToList();
        var names = string.Join(" and ", used.Select(encoding.Circuit.NameOf));
        return used.Count == 0 ? steps : [new ProofStep(0, $"the input has {names}", []), .. steps];
    }

    private static int Said(int constant, bool holds) => holds ? constant : Literal.Not(constant);
}
