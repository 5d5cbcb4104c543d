using System.Runtime.InteropServices;
using AmlDl.Core.Embeddings;
using AmlDl.Tml.Evaluation;
using AmlDl.Tml.Storage;
using AmlDl.Tml.Syntax;

namespace AmlDl.Tml.Grounding;

/// <summary>
/// Turns a program without negation into an embedding: <c>fact ≤ db</c> for each given fact, and <c>heads ≤ body</c>
/// for each instance of a rule whose body holds at its block's fixed point.
/// </summary>
internal sealed class Grounder
{
    /// <summary>The constant above every given fact. No fact has this name, for theirs all end in a bracket.</summary>
    public const string Root = "db";

    private readonly DupleOutlet? outlet;
    private readonly EmbeddingBuilder builder;
    private readonly GroundingMap map;
    private readonly TupleSorter sorter;
    private readonly int[] root;

    // For each relation, the constant of each row, or 0 while it has none. Nothing is deleted, so rows never move.
    private readonly Dictionary<Relation, int[]> constants = [];

    private Grounder(ValueTable values, Limits limits, DupleOutlet? outlet)
    {
        this.outlet = outlet;
        builder = new EmbeddingBuilder(limits, outlet);
        map = new GroundingMap(values, outlet);
        sorter = new TupleSorter(values);
        root = [builder.Constant(Root)];
    }

    /// <exception cref="InputException">The program negates, deletes or counts, or its run ends early.</exception>
    public static Embedding Ground(
        ParsedProgram program,
        TmlOptions options,
        DupleOutlet? outlet,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        RefuseNegation(program);
        var grounder = new Grounder(program.Values, options.Limits, outlet);
        var evaluator = new Evaluator(program, options, cancellation)
        {
            Progress = progress,
            AfterBlock = grounder.AddBlock,
        };
        var outcome = evaluator.Run();
        if (((outcome.Failure as Contradiction)?.Rule ?? outcome.HaltedBy) is { } rule)
        {
            throw new InputException(
                $"found that this rule derives the built-in {(outcome.HaltedBy is null ? "false" : "halt")}, wanted a "
                + "program that reaches its fixed point, for only that has an embedding; 'run' shows how it ends",
                rule.Location);
        }

        return grounder.builder.Finish(grounder.map);
    }

    private static void RefuseNegation(ParsedProgram program)
    {
        foreach (var rule in program.RulesAndPatterns)
        {
            if (rule.Counts)
            {
                throw new InputException(
                    "found the built-in count, wanted a program without it, for only that has an embedding; "
                    + "FACTS(path, relation) brings any program's result into AML-DL",
                    rule.Location);
            }

            if (rule.Atoms.FirstOrDefault(atom => atom.IsNegated) is { } atom)
            {
                throw new InputException(
                    $"found the {(rule.Heads.Contains(atom) ? "deletion" : "negation")} {atom}, wanted a program "
                    + "without negation or deletion, for only that has an embedding; "
                    + "FACTS(path, relation) brings any program's result into AML-DL",
                    rule.Source.Locate(atom.Offset));
            }
        }
    }

    private void AddBlock(Block block, Database database)
    {
        if (database.Count >= database.Limits.MaxConstants)
        {
            throw LimitException.Passed("constants", database.Limits.MaxConstants, "--max-constants");
        }

        foreach (var table in block.Facts)
        {
            map.StartFacts(builder.DupleCount, table);
            for (var row = 0; row < table.Count; row++)
            {
                database.Cancellation.ThrowIfCancellationRequested();
                builder.Add(positive: true, [ConstantOf(database, table.Relation, table[row])], root);
            }
        }

        foreach (var rule in block.Patterns.Concat(block.Rules).Where(rule => rule.Heads.Length > 0))
        {
            try
            {
                AddRule(rule, database);
            }
            catch (LimitException limit)
            {
                throw limit.At(rule.Location);
            }
        }
    }

    private void AddRule(Rule rule, Database database)
    {
        var variables = rule.Variables;
        var instances = Instances(rule, variables, database);
        map.StartRule(builder.DupleCount, rule, variables, (int)instances.Count);

        Atom[] atoms = [.. rule.Atoms];
        var templates = Array.ConvertAll(atoms, atom => new Template(atom, variables, database.Values));
        var members = new int[atoms.Length];
        var heads = rule.Heads.Length;
        instances.ForEach(instance =>
        {
            database.Cancellation.ThrowIfCancellationRequested();
            map.AddInstance(instance);
            for (var i = 0; i < atoms.Length; i++)
            {
                members[i] = ConstantOf(database, atoms[i].Relation, templates[i].Fill(instance));
            }

            builder.Add(positive: true, members.AsSpan(0, heads), atoms.Length > heads ? members.AsSpan(heads) : root);
        });
    }

    /// <summary>The values of the variables in each way that the body holds.</summary>
    private InstanceSorter Instances(Rule rule, string[] variables, Database database)
    {
        var found = new InstanceSorter(variables.Length, sorter, outlet);
        var query = new Query(Query.GoalsOf(rule, database.Universe), Array.ConvertAll(variables, Term.Named));
        var members = rule.Atoms.LongCount();
        Planner.Plan(query, database).Run((tuples, count) =>
        {
            found.AddRange(tuples, count);
            builder.CheckRoom(found.Count, found.Count * members);
        });
        return found;
    }

    private int ConstantOf(Database database, Signature signature, ReadOnlySpan<int> tuple)
    {
        var relation = database[signature];
        ref var known = ref CollectionsMarshal.GetValueRefOrAddDefault(constants, relation, out _);
        known ??= [];
        SetList.Grow(ref known, relation.Tuples.Rows);
        ref var constant = ref known[relation.Tuples.Find(tuple)];
        if (constant == 0)
        {
            constant = builder.Constant(signature.Spell(database.Values.ValuesOf(tuple)));
            map.AddConstant(builder.DupleCount);
        }

        return constant;
    }

    /// <summary>An atom, ready to take the values of an instance.</summary>
    private sealed class Template(Atom atom, string[] variables, ValueTable values)
    {
        private readonly int[] columns = Array.ConvertAll(atom.Terms, term => Array.IndexOf(variables, term.Variable));
        private readonly int[] tuple = Array.ConvertAll(atom.Terms, term => values.IdOf(term.Value));

        public ReadOnlySpan<int> Fill(ReadOnlySpan<int> instance)
        {
            for (var i = 0; i < tuple.Length; i++)
            {
                tuple[i] = columns[i] < 0 ? tuple[i] : instance[columns[i]];
            }

            return tuple;
        }
    }
}
