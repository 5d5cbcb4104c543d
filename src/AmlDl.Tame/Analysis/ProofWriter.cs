using AmlDl.Core.Circuits;
using AmlDl.Core.Solving;
using AmlDl.Tame.Duples;

namespace AmlDl.Tame.Analysis;

/// <summary>Spells out why the answer to some questions is no.</summary>
internal sealed class ProofWriter(RuleEncoding encoding, Decider decider, CancellationToken cancellation)
{
    private Refuter Refuter => field ??= new Refuter(encoding, cancellation);

    public List<ProofStep> Explain(IEnumerable<Question> questions)
    {
        var proof = new List<ProofStep>();
        foreach (var asked in questions.Select(question => question.Constants()))
        {
            if (asked.Contains(Circuit.False))
            {
                return [new ProofStep(0, "it, or a match beside it, comes out the same whatever the input", [])];
            }

            // A class over several cells is never true because its body is not.
            var constants = asked is [var only] && decider.Lemmas.Contains(Literal.Not(only))
                ? [((SomeCell)encoding.Circuit[only]).Body]
                : asked;
            var steps = Refuter.Refute([.. constants, .. decider.Lemmas.Except(asked.Select(Literal.Not))])
                ?? [new ProofStep(0, "the solver rules out every case, but there are too many to list", [])];
            var supposed = constants.Where(constant => constants.Length <= 2 || Refuter.Uses(steps, constant));
            var names = supposed.Select(encoding.Circuit.NameOf).DefaultIfEmpty("valid input");
            proof.Add(new ProofStep(0, $"suppose {string.Join(" and ", names)}:", []));
            proof.AddRange(decider.Lemmas.Where(lemma => Refuter.Uses(steps, lemma))
                .Select(lemma => new ProofStep(1, $"{encoding.Circuit.NameOf(lemma)}, as no cell can satisfy it", [])));
            proof.AddRange(steps.Select(step => step with { Depth = step.Depth + 1 }));
        }

        return proof;
    }
}
