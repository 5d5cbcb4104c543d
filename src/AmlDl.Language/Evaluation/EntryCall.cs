using AmlDl.Core.Text;
using AmlDl.Language.Commands;
using AmlDl.Language.Syntax;
using AmlDl.Language.Values;

namespace AmlDl.Language.Evaluation;

/// <summary>The text of <c>--call</c>: a call to make once the file has run, and any statements before it.</summary>
internal sealed class EntryCall
{
    private readonly List<Statement> statements;

    /// <exception cref="InputException">The text is malformed, or does not end in a call.</exception>
    public EntryCall(string text, SourceFiles files, Budget budget)
    {
        var source = new SourceText("--call", text);
        var context = new ParseContext(source, budget.Limits);
        Unit = new Unit(files.Add(source, path: null), IsMain: false);
        statements = new ProgramReader(context, budget.Cancellation).ReadAll();
        if (statements is not [.., Statement.Effect { Value: Expression.Call call }])
        {
            var offset = statements is [.., var last] ? last.Offset : 0;
            throw context.Error("found no call, wanted a function with its arguments, such as 'embedding(9)'", offset);
        }

        statements[^1] = new Statement.Jump(call.Offset, "return", call);
    }

    public Unit Unit { get; }

    public void Run(Compiler compiler, Draft draft)
    {
        var frame = new Frame([], null);
        compiler.Block(statements)(frame);
        if (frame.Result is Dict { IsSet: false } result)
        {
            Compare(result, "positiveDuples", draft.PositiveCount, draft.Warnings);
            Compare(result, "negativeDuples", draft.NegativeCount, draft.Warnings);
        }
    }

    /// <summary>Open-AML-Engine's programs use the duples returned, so those must be the ones stated.</summary>
    private void Compare(Dict result, string key, int stated, Warnings warnings)
    {
        if (result.Find(key) is Sequence returned && returned.Count != stated)
        {
            warnings.Add(
                $"the call returns {Phrase.Number(returned.Count)} as '{key}' and states {Phrase.Number(stated)}; "
                + "only what INC, EXC and ASSUME state is in the embedding",
                Unit.File.Start + statements[^1].Offset);
        }
    }
}
