using AmlDl.Language.Evaluation;
using AmlDl.Language.Values;

namespace AmlDl.Language.Commands;

/// <summary>Every command by name, and how each one deals with families among its arguments.</summary>
internal sealed class CommandTable(Draft draft, Inputs inputs, SearchLog log, long seed, Whereabouts now, Budget budget)
{
    private const string OneConstant = "write C('a'); C('b') for two constants, or CV('v', 2) for a vector";
    private const string NamedCost = "give a cost by name, as in minimize=picks";
    private const string ListOfPicks = "put the picks in one list, as in [a, b]";

    private readonly Declarations names = draft.Declarations;
    private readonly DescriptorCommands descriptors = new(draft.Declarations, draft.Buffer, budget);
    private readonly Complements complements = new(draft.Declarations, budget);
    private readonly HashSet<string> headers = [];
    private bool hasDescriptor;

    private Queries Queries => field ??= new Queries(draft, budget);

    private Counting Counting => field ??= new Counting(draft, complements, now, budget);

    private Searches Searches => field ??= new Searches(draft, Queries, complements, log, now, budget);

    private Sampler Sampler => field ??= new Sampler(seed);

    public Function? Find(string name) => name switch
    {
        "C" => Advised(Eager("C name", a => names.DeclareConstant(a.Name(0))), OneConstant),
        "CV" => Eager("CV name length", a => names.DeclareConstants(a.Name(0), a.Integer(1))),
        "V" => Eager("V name=", a => a.Has(0) ? names.DeclareVector(a.Name(0)) : new Vector([])),
        "APP" => OnVector("APP vector component", Append, ApplyNow),
        "F" => OnVector("F name position=", Lookup, Defer),
        "M" or "S" => new MergeCommand(name, this),
        "INC" or "INCL" => TwoSided(Whole($"{name} left right", a => draft.Add(positive: true, a.All!))),
        "EXC" or "EXCL" => TwoSided(Whole($"{name} left right", a => draft.Add(positive: false, a.All!))),
        "ASSUME" => TwoSided(Eager("ASSUME left right", a => Value.Of(Queries.Assume(a[0], a[1])))),
        "ADD" => Whole("ADD duples", Accept),
        "T" => Whole("T vector index=", Iterate),
        "R" => Lazy("R vector removed", a => descriptors.Remove(a[0], a[1])),
        "CMP" or "COMP" => Whole($"{name} first second=", Complement),
        "SOME" => Eager("SOME vector probability atLeastOne= notAll=", Some),
        "N" => Eager("N field value", Number),
        "REGION" => Eager("REGION region", Region),
        "HEADER" => Eager("HEADER name", a => Value.Of(headers.Add(a.Name(0)))),
        "PARAM" => new Builtin("PARAM name default", a => inputs.Parameter(a.Name(0), a[1])),
        "INCLUDE" => new Builtin("INCLUDE path", a => inputs.Include(a.Name(0))),
        "ROWS" => Eager("ROWS path", a => inputs.Rows(a.Name(0))),
        "FACTS" => Eager("FACTS path relation", a => inputs.Facts(a.Name(0), a.Name(1))),
        "ASK" => TwoSided(Eager("ASK left right", a => Value.Of(Queries.Ask(a[0], a[1])))),
        "CLOSURE" => Eager("CLOSURE term", a => Queries.Closure(a[0])),
        "SOLVE" => Advised(new Builtin("SOLVE goal choices where= * minimize= maximize=", Solve), NamedCost),
        "SOLUTIONS" => new Builtin("SOLUTIONS goal choices limit= where=", Solutions),
        "WHY" => new Builtin("WHY goal choices where=", Why),
        "ATMOST" or "ATLEAST" or "EXACTLY" => Advised(new Builtin($"{name} k picks", Count), ListOfPicks),
        "Descriptor" => new Builtin("Descriptor", _ => Handle()),
        _ => null,
    };

    private static Builtin Advised(Builtin command, string advice)
    {
        command.Signature.AdviceOnSurplus = advice;
        return command;
    }

    private static Builtin TwoSided(Builtin command) => Advised(
        command, $"join the constants of one side with M, as in {command.Signature.Name}('a', M('b', 'c'))");

    /// <summary>A command that takes families as they are.</summary>
    private Builtin Whole(string signature, Func<Arguments, object> body) =>
        new(signature, arguments => body(new Arguments(arguments.Signature, Prepared(arguments.All))));

    /// <summary>A command that touches one place of a vector or list, and so must not look through all of it.</summary>
    private Builtin OnVector(
        string signature, Func<Arguments, object> body, Func<Arguments, Func<Arguments, object>, object> apply) =>
        new(signature, a => apply(new Arguments(a.Signature, Prepared(a.All, from: 1)), body));

    /// <summary>A command without effects, which is applied to a member only when that member is wanted.</summary>
    private Builtin Lazy(string signature, Func<Arguments, object> body) => Whole(signature, a => Defer(a, body));

    /// <summary>
    /// A command with an effect, or one that depends on the moment. It is applied to each member at once.
    /// </summary>
    private Builtin Eager(string signature, Func<Arguments, object> body) => Whole(signature, a => ApplyNow(a, body));

    private object Defer(Arguments arguments, Func<Arguments, object> body) =>
        Family.AnyIn(arguments.All) ? DeferToMembers(arguments, body) : body(arguments);

    private Family DeferToMembers(Arguments arguments, Func<Arguments, object> body)
    {
        var operands = Array.ConvertAll(arguments.All, operand => descriptors.Frozen(names.Resolve(operand!)));
        return new Family(operands, members => body(new Arguments(arguments.Signature, members)), budget);
    }

    private object ApplyNow(Arguments arguments, Func<Arguments, object> body) =>
        Family.AnyIn(arguments.All) ? ApplyToMembers(arguments, body) : body(arguments);

    private Family ApplyToMembers(Arguments arguments, Func<Arguments, object> body)
    {
        var walk = now.Walk = new FamilyWalk(arguments.All!, budget);
        budget.CheckLength(walk.Count(budget.Limits.MaxConstants));
        var results = walk.Collect(() => body(new Arguments(arguments.Signature, walk.Current)));
        now.Walk = null;
        return results;
    }

    /// <summary>Makes lists of generators, ranges and the like, and a family of a list that holds families.</summary>
    private object[] Prepared(object?[] arguments, int from = 0)
    {
        for (var i = from; i < arguments.Length; i++)
        {
            var argument = arguments[i] ??= Value.None;
            if (argument is Generator or IntegerRange or Dict or DictView)
            {
                arguments[i] = argument = new Items(Iteration.ToList(argument, budget));
            }

            if (argument is Items items && HoldsFamily(items))
            {
                arguments[i] = new Family([.. items.List], members => new Items([.. members]), budget);
            }
        }

        return arguments!;
    }

    private bool HoldsFamily(Items items)
    {
        budget.Scan(4L * items.Count);
        return items.List.Exists(item => item is Family);
    }

    private EmbeddingHandle Handle()
    {
        if (hasDescriptor)
        {
            draft.Warnings.Add("a run has one embedding, so this Descriptor() adds to the first; run each alone");
        }

        hasDescriptor = true;
        return new EmbeddingHandle();
    }

    private object Accept(Arguments a)
    {
        if (a[0] is not (Duples or Sequence or Family))
        {
            throw a.Mismatch(0, "a duple");
        }

        static bool IsNoDuple(object item) => item is Constant or Term or string or Word or bool;
        if (a[0] is not Duples && Iteration.Over(a[0], budget).Any(IsNoDuple))
        {
            draft.Warnings.Add("ADD is given something other than duples, and states nothing; write INC or EXC");
        }

        return a[0];
    }

    private object Append(Arguments a) => descriptors.Append(a[0], a[1]);

    private object Lookup(Arguments a) =>
        a.Has(1) ? descriptors.Component(a[0], a[1])
        : names.Resolve(a[0]) is var found and (Constant or Sequence) ? found
        : throw DescriptorCommands.NotDescriptor(a[0]);

    private object Merge(object[] operands) =>
        Family.AnyIn(operands) ? MergeMembers(operands) : draft.Buffer.Merge(operands);

    private Family MergeMembers(object[] operands)
    {
        // What does not vary is merged once.
        var steady = draft.Buffer.Merge(Array.FindAll(operands, operand => operand is not Family));
        var families = Array.FindAll(operands, operand => operand is Family);
        object[] parts = steady.Count > 0 ? [.. families, steady] : families;
        return new Family(parts, members => draft.Buffer.Merge(members), budget)
        {
            IsMerge = true,
        };
    }

    private Iterator Iterate(Arguments a)
    {
        var variable = a[1] as IndexVariable;
        (a[1] as Word)?.IsIndex = true;
        var label = Value.TextOf(a[1]) ?? (a[1] is long or IndexVariable || !a.Has(1)
            ? "index " + Printer.Digits(variable?.Index ?? a.Integer(1, 0))
            : throw a.Mismatch(1, "an integer or an unbound word"));
        object source = a[0] is Family
            ? new Family([a[0]], members => descriptors.Components(members[0]), budget)
            : descriptors.Components(a[0]);
        return new Iterator(source, label, budget) { Variable = variable?.Name };
    }

    private object Complement(Arguments arguments) => !arguments.Has(1)
        ? Defer(arguments, a => complements.Replace(a[0]))
        : ApplyNow(arguments, a =>
        {
            complements.Declare(a[0], a[1]);
            return Value.None;
        });

    private Sequence Some(Arguments a)
    {
        bool Flag(int index) =>
            a.Integer(index, 0) is 0 or 1 ? a.Flag(index) : throw a.Mismatch(index, "True, False, 1 or 0");
        var components = descriptors.Components(a[0]);
        budget.Spend(16 + (4L * components.Count));
        var kept = descriptors.Keep(components, Sampler.Dropped(components.Count, a.Number(1), Flag(2), Flag(3)));
        return kept is Term term ? new Vector(names.Table, term.Ids) : kept;
    }

    private Term Number(Arguments a)
    {
        var number = Value.IsNumber(a[1], out _) ? a[1] : throw a.Mismatch(1, "a number");
        return (draft.Fields ??= new NumericFields(names, budget)).TermOf(a.Name(0), number, now.Position);
    }

    private object Region(Arguments a)
    {
        draft.Region = a.Integer(0) is >= 0 and <= int.MaxValue and var region
            ? (int)region
            : throw a.Mismatch(0, Draft.Regions);
        return Value.None;
    }

    /// <summary>Picks as other commands would take them, but a dict keeps its weights.</summary>
    private Arguments WithPicks(Arguments a, int index)
    {
        a.All[index] = a[index] is Dict { IsSet: false } ? a[index] : Prepared([a[index]])[0];
        return a;
    }

    private object Count(Arguments a) => ApplyNow(WithPicks(a, 1), Counting.Count);

    /// <summary>Only the first arguments of a search may be families. Counts and costs are for all members.</summary>
    private object Search(Arguments a, int count, Func<Arguments, object> body) =>
        ApplyNow(new Arguments(a.Signature, Prepared(a.All[..count])), body);

    private object Solve(Arguments a)
    {
        if (a.Has(3) && a.Has(4))
        {
            throw new Blame(null, Parameter: "maximize").For("found both minimize and maximize, wanted one of them");
        }

        var (counts, index) = (Counting.Where(a, 2), a.Has(4) ? 4 : 3);
        var cost = a.Has(index) ? Counting.Picks(WithPicks(a, index), index) : null;
        return Search(a, 2, member => Searches.Solve(member, counts, cost, maximizes: index == 4));
    }

    private object Solutions(Arguments a)
    {
        var counts = Counting.Where(a, 3);
        return Search(a, 3, member => Searches.Solutions(member, counts, LimitOf(member)));

        static long LimitOf(Arguments member) => member.Has(2) ? member.Count(2) : long.MaxValue;
    }

    private object Why(Arguments a)
    {
        var counts = Counting.Where(a, 2);
        return Search(a, 2, member => Searches.Why(member, counts));
    }

    /// <summary>The commonest command takes its arguments as they come, without gathering them into a tuple.</summary>
    private sealed class MergeCommand(string name, CommandTable table) : Function(new Signature(name, ["*descriptors"]))
    {
        public override object Call(object[] positional, Dict? named = null) => named is { Count: > 0 }
            ? throw new InputException($"{Signature.Name} takes no named arguments")
            : table.Merge(table.Prepared(positional));
    }
}
