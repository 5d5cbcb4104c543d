using AmlDl.Language.Syntax;
using AmlDl.Language.Values;

namespace AmlDl.Language.Evaluation;

/// <summary>
/// Turns syntax into closures, with variables resolved to slots beforehand. A closure sets the program's position
/// just before it does something that can fail, so that values and commands can throw without knowing where they are.
/// </summary>
internal sealed partial class Compiler(
    Globals globals, Budget budget, Whereabouts now, long fileStart, Action<object> free)
{
    private Scope? scope;

    // The steps of the nodes compiled so far. A block pays for its own nodes each time that it runs.
    private long cost;
    private bool leavesLoop;

    public Step Block(List<Statement> statements)
    {
        var outerCost = cost;
        cost = 1;
        nesting++;
        var steps = Each(statements, Compile);
        var checksStack = nesting-- % LevelsBetweenChecks == 0;
        var ownCost = cost;
        cost = outerCost;
        return frame =>
        {
            if (checksStack)
            {
                Budget.CheckStack();
            }

            budget.Spend(ownCost);
            foreach (var step in steps)
            {
                if (step(frame) is var flow and not Flow.Next)
                {
                    return flow;
                }
            }

            return Flow.Next;
        };
    }

    private static Step Run(Action<Frame> action) => frame =>
    {
        action(frame);
        return Flow.Next;
    };

    private Step Compile(Statement statement)
    {
        var at = now.Position = fileStart + statement.Offset;
        Budget.CheckStack();
        cost++;
        return statement switch
        {
            Statement.Effect effect => Effect(effect.Value),
            Statement.Lifetime lifetime => Lifetime(lifetime, at),
            Statement.Assignment assignment => Assignment(assignment),
            Statement.Update update => Update(update),
            Statement.Branch branch => Branches(branch),
            Statement.Loop loop => Loop(loop, at),
            Statement.Definition definition => Definition(definition),
            Statement.Assertion assertion => Assertion(assertion, at),
            Statement.Deletion deletion => Deletion(Target(deletion.Target)),
            Statement.Jump jump => Jump(jump),
            _ => Outer((Statement.Outer)statement),
        };
    }

    private Step Effect(Expression expression)
    {
        // A word alone does nothing, so it is a mistake unless it means something.
        var value = expression is Expression.Name ? Defined(expression) : Compile(expression);
        return frame =>
        {
            value(frame);
            return Flow.Next;
        };
    }

    private Step Lifetime(Statement.Lifetime lifetime, long at)
    {
        var value = Compile(lifetime.Value);
        return Run(frame =>
        {
            var subject = value(frame);
            now.Position = at;
            subject = Value.TextOf(subject) is { } name ? globals.Declared(name) : subject;
            if (lifetime.Frees)
            {
                free(subject);
            }
        });
    }

    private static Step Deletion(Store store) => Run(frame => store(frame, null));

    private Step Assignment(Statement.Assignment assignment)
    {
        var value = Compile(assignment.Value);
        var stores = Each(assignment.Targets, Target);
        return frame =>
        {
            var result = value(frame);
            foreach (var store in stores)
            {
                store(frame, result);
            }

            return Flow.Next;
        };
    }

    private Step Update(Statement.Update update)
    {
        var operation = Operators.Named(update.Change.Operator);
        var operand = Compile(update.Change.Operand);
        var at = fileStart + update.Change.Offset;
        object Changed(object old, Frame frame)
        {
            var change = operand(frame);
            now.Position = at;
            return Operators.ApplyInPlace(operation, old, change, budget);
        }

        if (update.Target is not Expression.Subscript subscript)
        {
            var (load, store) = (Compile(update.Target), Target(update.Target));
            return Run(frame => store(frame, Changed(load(frame), frame)));
        }

        var (owner, key) = (Compile(subscript.Owner), Compile(subscript.Key));
        cost += 4;
        return Run(frame =>
        {
            var (container, index) = (owner(frame), key(frame));
            now.Position = fileStart + subscript.Offset;
            Indexing.Set(container, index, Changed(Indexing.Get(container, index, budget), frame), budget);
        });
    }

    private Step Branches(Statement.Branch first)
    {
        List<Statement.Branch> branches = [first, .. first.Alternatives];
        var tests = Each(branches, branch => branch.Condition is null ? _ => true : Test(branch.Condition));
        var bodies = Each(branches, branch => Block(branch.Body));
        return frame =>
        {
            for (var i = 0; i < tests.Length; i++)
            {
                if (tests[i](frame))
                {
                    return bodies[i](frame);
                }
            }

            return Flow.Next;
        };
    }

    private Step Loop(Statement.Loop loop, long at)
    {
        var source = Defined(loop.Source);
        var turn = LoopVariables(loop.Target);
        var outerLeaves = leavesLoop;
        leavesLoop = false;
        var body = Block(loop.Body);
        var runsToEnd = !leavesLoop;
        leavesLoop |= outerLeaves;
        var otherwise = Block(loop.Alternatives is [var only] ? only.Body : []);
        return frame =>
        {
            var items = source(frame);
            var outer = now.LoopNames.Count;
            now.Position = at;
            budget.Foresee(runsToEnd && items is IntegerRange range ? (double)range.Length * StepsPerTurn : 0);
            foreach (var item in Iteration.Over(items, budget))
            {
                turn.Assign(frame, item);
                turn.Bind(frame);
                var flow = body(frame);
                now.Unbind(outer);
                now.Position = at;
                if (flow is Flow.Break or Flow.Return)
                {
                    return flow == Flow.Break ? Flow.Next : flow;
                }
            }

            return otherwise(frame);
        };
    }

    private Step Jump(Statement.Jump jump)
    {
        leavesLoop |= jump.Keyword is "break" or "return";
        if (jump.Keyword != "return")
        {
            var flow = jump.Keyword == "break" ? Flow.Break : jump.Keyword == "continue" ? Flow.Continue : Flow.Next;
            return _ => flow;
        }

        var value = Compile(jump.Value ?? new Expression.Literal(jump.Offset, null));
        return frame =>
        {
            frame.Result = value(frame);
            return Flow.Return;
        };
    }

    private Step Outer(Statement.Outer outer)
    {
        foreach (var name in outer.Names)
        {
            if (!outer.IsGlobal && scope?.TryFind(name.Text, out _, out _) != true)
            {
                throw new InputException($"no enclosing function has a variable '{name.Text}'");
            }
        }

        return _ => Flow.Next;
    }

    private Step Assertion(Statement.Assertion assertion, long at)
    {
        var holds = Test(assertion.Condition);
        var message = assertion.Message is null ? null : Compile(assertion.Message);
        return Run(frame =>
        {
            if (!holds(frame))
            {
                var reason = message is null ? "" : ": " + Printer.Str(message(frame), budget);
                now.Position = at;
                throw new InputException("the assertion fails" + reason);
            }
        });
    }

    private Step Definition(Statement.Definition definition)
    {
        var function = Function(definition.Name, definition.Parameters, definition.Body);
        var store = Variable(definition.Name);
        return Run(frame => store(frame, function(frame)));
    }

    private Code Function(string name, IReadOnlyList<Parameter> parameters, List<Statement> body)
    {
        var spellings = Each(
            parameters, parameter => parameter.Stars + parameter.Name + (parameter.Default is null ? "" : "="));
        var signature = new Signature(name, spellings);
        var named = new List<Parameter>(parameters).FindAll(parameter => parameter.Name.Length > 0);
        var defaults = Each(named, parameter => parameter.Default is null ? null : Compile(parameter.Default));
        var own = scope = new Scope(scope);
        Array.ForEach(signature.Names, own.Declare);
        own.Declare(body);
        var routine = new Routine(signature, own.Count, Block(body));
        scope = own.Parent;
        cost += 8;
        return frame => new UserFunction(routine, Each(defaults, value => value?.Invoke(frame)), frame, budget, now);
    }

    private static TResult[] Each<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> convert)
    {
        var results = new TResult[items.Count];
        for (var i = 0; i < results.Length; i++)
        {
            results[i] = convert(items[i]);
        }

        return results;
    }
}
