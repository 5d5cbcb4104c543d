using AmlDl.Core.Text;
using AmlDl.Tml.Evaluation;
using AmlDl.Tml.Storage;
using AmlDl.Tml.Syntax;

namespace AmlDl.Tml.Specialization;

/// <summary>
/// Replaces a rule by rules that read no fixed relation and hold at exactly the same steps: one for each way to meet
/// its fixed atoms, with whatever is then constant worked out.
/// </summary>
internal sealed class Unfolder(Knowledge knowledge)
{
    /// <summary>Past this, a rule is better served by an index on the relation than by a copy for each tuple.</summary>
    public const int MostLiterals = 100_000;

    private readonly Database facts = knowledge.Facts;
    private readonly TupleSorter sorter = new(knowledge.Facts.Values);

    /// <exception cref="LimitException">The rules would have more than <see cref="MostLiterals"/> literals.</exception>
    public List<Rule> Unfold(Rule rule)
    {
        var unfolded = new List<Rule>();
        var size = 0L;
        var pending = new Stack<Rule>(Instances(rule).Reverse());
        while (pending.TryPop(out var next))
        {
            facts.Cancellation.ThrowIfCancellationRequested();
            if (Rewrite(next) is not { } replacements)
            {
                unfolded.Add(next);
                size += next.Heads.Length + next.Body.Length;
                CheckSize(size);
                continue;
            }

            foreach (var replacement in replacements.Reverse())
            {
                pending.Push(replacement);
            }
        }

        return unfolded;
    }

    private static void CheckSize(long literals)
    {
        if (literals > MostLiterals)
        {
            throw new LimitException($"unfolding this rule takes more than {Phrase.Number(MostLiterals)} literals");
        }
    }

    private static T Substitute<T>(T literal, string variable, Value value)
        where T : Literal =>
        (T)((Literal)literal with
        {
            Terms = Array.ConvertAll(literal.Terms, term => term.Variable == variable ? Term.Of(value) : term),
        });

    private static Rule Substitute(Rule rule, string variable, Value value) => rule with
    {
        Heads = Array.ConvertAll(rule.Heads, head => Substitute(head, variable, value)),
        Body = Array.ConvertAll(rule.Body, literal => Substitute(literal, variable, value)),
    };

    private static Rule Replace(Rule rule, int position, IEnumerable<Literal> literals) =>
        rule with { Body = [.. rule.Body[..position], .. literals, .. rule.Body[(position + 1)..]] };

    private static Comparison Test(string variable, Comparator comparator, Term other) =>
        new(comparator, [Term.Named(variable), other]);

    private bool IsFixed(Literal literal) => literal is Atom atom && knowledge.Fixed.Contains(atom.Relation);

    /// <summary>Joins the positive fixed atoms, with the tests that need no more than they bind.</summary>
    private IEnumerable<Rule> Instances(Rule rule)
    {
        var bound = rule.Body
            .Where(literal => IsFixed(literal) && literal is Atom { IsNegated: false })
            .SelectMany(literal => literal.Variables)
            .ToHashSet();
        var isDecided = rule.Body.ToLookup(literal =>
            (IsFixed(literal) || literal is Comparison or Arithmetic) && literal.Variables.All(bound.Contains));
        var rest = rule with { Body = [.. isDecided[false]] };
        var needed = Array.FindAll(rest.Variables, bound.Contains);
        return Solve([.. isDecided[true]], needed).Select(values =>
            needed.Zip(values).Aggregate(rest, (instance, pair) => Substitute(instance, pair.First, pair.Second)));
    }

    private Value[][] Solve(Literal[] goals, string[] variables)
    {
        var found = new TupleSet(variables.Length);
        Planner.Plan(new Query(goals, Array.ConvertAll(variables, Term.Named)), facts).Run((tuples, count) =>
        {
            found.AddRange(tuples, count);
            CheckSize(found.Count);
        });
        var sorted = sorter.Sort(found);
        return [.. Enumerable.Range(0, sorted.Count).Select(row => facts.Values.ValuesOf(sorted[row]))];
    }

    /// <summary>
    /// Simpler rules that together mean the same, perhaps none; or null if the rule is as simple as it gets.
    /// </summary>
    private IEnumerable<Rule>? Rewrite(Rule rule)
    {
        var truths = Array.ConvertAll(rule.Body, Truth);
        if (truths.Any(truth => truth is not null))
        {
            var open = rule.Body.Where((_, position) => truths[position] is null);
            return truths.Contains(false) ? [] : [rule with { Body = [.. open] }];
        }

        foreach (var literal in rule.Body)
        {
            if (ForcedValue(literal) is { } value && knowledge.MayMention(value))
            {
                return [Substitute(rule, literal.Variables.First(), value)];
            }
        }

        var denial = Array.FindIndex(rule.Body, IsFixed);
        return denial < 0 ? null : SplitDenial(rule, denial);
    }

    /// <summary>Whether a literal holds, or null if that depends on its variables or on the remaining input.</summary>
    private bool? Truth(Literal literal) => literal switch
    {
        Arithmetic { Terms: [{ Variable: null } left, { Variable: null } right, var result] } arithmetic =>
            arithmetic.Apply(left.Value, right.Value) is not { } value ? false
            : result.Variable is null ? value == result.Value
            : null,
        { IsGround: false } => null,
        Comparison { Terms: [var left, var right] } comparison => comparison.Holds(left.Value, right.Value),
        Succession { Terms: [var before, var after] } succession =>
            (Neighbour(before, 1) == after.Value) != succession.IsNegated,
        Atom atom when IsFixed(atom) => knowledge.Holds(atom) != atom.IsNegated,
        _ => null,
    };

    /// <summary>The one value that a literal leaves to its one variable, if it binds that variable.</summary>
    private static Value? ForcedValue(Literal literal) => literal switch
    {
        Comparison { Comparator: Comparator.Equal, Terms: [{ Variable: null } known, _] } => known.Value,
        Comparison { Comparator: Comparator.Equal, Terms: [_, { Variable: null } known] } => known.Value,
        Arithmetic { Terms: [{ Variable: null } left, { Variable: null } right, _] } arithmetic =>
            arithmetic.Apply(left.Value, right.Value),
        Succession { IsNegated: false, Terms: [{ Variable: null } before, _] } => Neighbour(before, 1),
        Succession { IsNegated: false, Terms: [_, { Variable: null } after] } => Neighbour(after, -1),
        _ => null,
    };

    private static Value? Neighbour(Term term, int distance) =>
        term.Value is { Kind: ValueKind.Integer, Number: >= 0 and var number } && number + distance >= 0
            ? Value.Integer(number + distance)
            : null;

    /// <summary>
    /// A tuple is absent from a fixed relation if its first variable has none of the values that the relation has
    /// there, or has one of them and the rest of the tuple is absent.
    /// </summary>
    private IEnumerable<Rule> SplitDenial(Rule rule, int position)
    {
        var atom = (Atom)rule.Body[position];
        var variable = atom.Variables.First();
        var present = Array.ConvertAll(Solve([atom with { IsNegated = false }], [variable]), tuple => tuple[0]);
        var elsewhere = present.Select(value => Test(variable, Comparator.Unequal, Term.Of(value)));

        // An unbound variable that leaves the rule still asks that the universe have a value.
        var vanishing = facts.Universe.Count == 0 ? atom.Variables.Distinct() : [];
        var exists = vanishing.Select(name => Test(name, Comparator.Equal, Term.Named(name)));
        yield return Replace(rule, position, elsewhere.Concat(exists));
        if (atom.Variables.All(name => name == variable))
        {
            yield break;
        }

        // Substitution or '=' would bind an unbound variable, and let arithmetic on it reach outside the universe.
        var isUnbound = rule.UnboundVariables().Contains(variable);
        foreach (var value in present)
        {
            Literal[] pinned =
            [
                Test(variable, Comparator.AtLeast, Term.Of(value)),
                Test(variable, Comparator.AtMost, Term.Of(value)),
                Substitute(atom, variable, value),
            ];
            yield return isUnbound ? Replace(rule, position, pinned) : Substitute(rule, variable, value);
        }
    }
}
