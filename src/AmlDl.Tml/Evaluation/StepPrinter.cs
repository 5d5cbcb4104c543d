using AmlDl.Tml.Storage;
using AmlDl.Tml.Syntax;

namespace AmlDl.Tml.Evaluation;

/// <summary>Prints what each step changed in the relations that are shown.</summary>
internal sealed class StepPrinter(
    TextWriter output, ValueTable values, IReadOnlySet<Signature> shown, CancellationToken cancellation)
{
    private readonly FactWriter facts = new(output, values, cancellation);

    public void Print(int block, Stepper stepper)
    {
        var changed = stepper.Changed.Where(target => shown.Contains(target.Relation.Signature)).ToList();
        if (changed.Count > 0)
        {
            output.Write($"{Failure.NameStep(block, stepper.Step)}\n");
        }

        foreach (var target in changed.OrderBy(target => target.Relation.Signature, Signature.Order))
        {
            var relation = target.Relation;
            facts.Write(relation.Signature, target.Removed, "  - ");
            facts.Write(relation.Signature, relation.Tuples, "  + ", relation.Old);
        }
    }
}
